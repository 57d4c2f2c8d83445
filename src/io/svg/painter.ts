import { EVERYWHERE } from '../../2d/geometry/shape';
import { type Bounds, boxAround, enclose } from '../../support/bounds';
import type { Vector } from '../../support/vector';
import { WHO } from './document';
import { applied } from './elements';
import { type Clip, type Figure, stretchOf } from './figures';
import { chained } from './hairlines';
import type { Tone } from './paint';
import { flatten, type Line, toleranceFor } from './path';
import { type Region, Regions } from './regions';
import { areaOf, strokeOf } from './stroke';

/** A stroke is a hairline up to this fraction of the drawing's size. A CAD program's are far less, and a wall that is meant is more. */
const HAIRLINE = 0.035;

/** Ends this near to each other meet, as a fraction of that size, however thin their lines. */
const LEAST_GAP = 1e-3;

const isInk = (tone: Tone): boolean => tone === 'dark' || tone === 'middle';
const widthOf = ({ strokeWidth, matrix }: Figure): number => strokeWidth * stretchOf(matrix);
const isDashed = ({ style }: Figure): boolean => /[1-9]/.test(style['stroke-dasharray'] ?? '');
const holds = (outer: Bounds, inner: Bounds): boolean =>
  outer.every(([low, high], axis) => low <= inner[axis][0] && high >= inner[axis][1]);

/** Paints figures one over another, and keeps what ends up dark. */
export class Painter {
  private readonly tolerance: number;
  private readonly regions: Regions;
  private readonly size: number;
  private readonly boxes: Map<Figure, Bounds>;
  private readonly clips = new Map<Clip, Region>();
  private readonly painted = new Set<Figure>();
  private darks?: Figure[];
  private solid: Region = [];
  /** Paint of one kind is applied together, as each union costs all that is there. */
  private pending: Region[] = [];
  private isErasing = false;

  constructor(
    private readonly figures: readonly Figure[],
    private readonly skipped: Set<string>,
  ) {
    const placed = figures.map(({ pieces, matrix }) =>
      pieces.map((piece) => piece.map((point) => applied(matrix, point))),
    );
    this.tolerance = toleranceFor(WHO, [
      ...placed.flat(),
      [placed[0][0][0].map((place) => place + widthOf(figures[0]))],
    ]);
    this.boxes = new Map(
      figures.map((figure, k) => [figure, enclose(placed[k].flat().map((point) => boxAround(point)))]),
    );
    const boxOf = (some: readonly Figure[], reach: number): Bounds =>
      enclose(
        some.map((figure) =>
          this.boxOf(figure).map(([low, high]) => [
            low - reach * widthOf(figure),
            high + reach * widthOf(figure),
          ]),
        ),
      );
    this.regions = new Regions(boxOf(figures, 10));
    this.size = Math.max(
      ...boxOf(
        figures.filter(({ fill, stroke }) => isInk(fill) || isInk(stroke)),
        0,
      ).map(([low, high]) => high - low),
    );
  }

  /** The outlines of what is dark on the page. If nothing is, what is light stands for it, or else what is closed. */
  rings(page: Bounds): Vector[][] {
    const { figures, regions } = this;
    const hairlines = figures.filter((figure) => this.isHairline(figure));
    for (const figure of figures) {
      const layers = [(): void => this.fill(figure), (): void => this.stroke(figure)];
      for (const layer of figure.style['paint-order']?.trim().startsWith('stroke')
        ? layers.reverse()
        : layers)
        layer();
      this.painted.add(figure);
      if (figure === hairlines.at(-1)) this.outline(hairlines);
    }
    this.flush();
    if (this.size === -Infinity) {
      const light = figures.filter(({ fill }) => fill === 'light');
      const closed = figures.flatMap((figure) =>
        this.linesOf(figure)
          .filter(({ isClosed }) => isClosed)
          .map(({ points }) => regions.filled([points])),
      );
      this.solid =
        light.length > 0 ? regions.join(light.map((figure) => this.areaOf(figure))) : regions.nested(closed);
    }
    return regions.rings(regions.meet(this.solid, regions.box(page)));
  }

  private boxOf(figure: Figure): Bounds {
    return this.boxes.get(figure) as Bounds;
  }

  private isHairline(figure: Figure): boolean {
    return isInk(figure.stroke) && widthOf(figure) <= HAIRLINE * this.size;
  }

  private fill(figure: Figure): void {
    if (figure.fill !== 'none') this.paint(this.areaOf(figure), this.erases(figure, figure.fill));
  }

  private stroke(figure: Figure): void {
    if (figure.stroke === 'none' || this.isHairline(figure)) return;
    if (isDashed(figure)) this.skipped.add('the gaps in a dashed stroke');
    const { pieces, matrix, strokeWidth, style } = figure;
    const tolerance = this.tolerance / stretchOf(matrix);
    const parts = flatten(pieces, tolerance).flatMap((line) => strokeOf(line, strokeWidth, style, tolerance));
    this.paint(
      this.clipped(
        this.inked(parts.map((part) => part.map((point) => applied(matrix, point)))),
        figure.clips,
      ),
      this.erases(figure, figure.stroke),
    );
  }

  /** Hairlines that close a region outline a solid, and their middle is its surface. Those that close nothing are as thin as they look. */
  private outline(hairlines: readonly Figure[]): void {
    const { regions } = this;
    if (hairlines.some((figure) => isDashed(figure) && !isInk(figure.fill)))
      this.skipped.add('dashed hairlines');
    const drawn = hairlines.filter(
      (figure) => !isDashed(figure) && !(isInk(figure.fill) && this.areaOf(figure).length > 0),
    );
    if (drawn.length === 0) return;
    const width = drawn.reduce((most, figure) => Math.max(most, widthOf(figure)), 0);
    const gap = Math.max(width, LEAST_GAP * this.size);
    const chains = chained(
      drawn.flatMap((figure) => this.linesOf(figure)),
      gap,
    );
    const isRing = ({ isClosed, points }: Line): boolean => isClosed && areaOf(points) !== 0;
    const open = chains.filter((chain) => !isRing(chain));
    const networks = regions.enclosedBy(
      open.map(({ points }) => points),
      gap,
    );
    const outlined = regions.nested([
      ...chains.filter(isRing).map(({ points }) => regions.filled([points])),
      ...networks,
    ]);
    const lines = this.inked(open.flatMap((line) => strokeOf(line, width, drawn[0].style, this.tolerance)));
    const strokes = regions.cut(lines, regions.grown(networks.flat(), gap));
    // An outline may be made of many figures, so it shows wherever any of them may.
    const windows =
      drawn.every(({ clips }) => clips.length > 0) &&
      [...new Set(drawn.map(({ clips }) => clips))].map((clips) =>
        this.clipped(regions.box(EVERYWHERE), clips),
      );
    const all = regions.join([outlined, strokes]);
    this.paint(windows ? regions.meet(all, regions.join(windows)) : all, false);
  }

  private erases(figure: Figure, tone: Tone): boolean {
    if (tone !== 'middle') return tone === 'light';
    const own = this.boxOf(figure);
    const darks = (this.darks ??= this.figures.filter(({ fill }) => fill === 'dark'));
    return darks.some(
      (other) =>
        other !== figure &&
        (this.painted.has(other) ? holds(this.boxOf(other), own) : holds(own, this.boxOf(other))),
    );
  }

  private linesOf({ pieces, matrix }: Figure): Line[] {
    return flatten(pieces, this.tolerance / stretchOf(matrix)).map(({ points, isClosed }) => ({
      points: points.map((point) => applied(matrix, point)),
      isClosed,
    }));
  }

  private areaOf(figure: Figure, rule = 'fill-rule'): Region {
    return this.clipped(
      this.regions.filled(
        this.linesOf(figure).map(({ points }) => points),
        figure.style[rule]?.trim() === 'evenodd',
      ),
      figure.clips,
    );
  }

  private inked(parts: Vector[][]): Region {
    return this.regions.filled(parts.map((part) => (areaOf(part) < 0 ? part.reverse() : part)));
  }

  private clipped(region: Region, clips: readonly Clip[]): Region {
    return clips.reduce((kept, clip) => {
      if (!this.clips.has(clip))
        this.clips.set(clip, this.regions.join(clip.map((figure) => this.areaOf(figure, 'clip-rule'))));
      return this.regions.meet(kept, this.clips.get(clip) as Region);
    }, region);
  }

  private paint(region: Region, erases: boolean): void {
    if (erases !== this.isErasing) this.flush();
    this.isErasing = erases;
    this.pending.push(region);
  }

  private flush(): void {
    const { regions, pending, solid } = this;
    if (pending.length > 0)
      this.solid = this.isErasing ? regions.cut(solid, pending.flat()) : regions.join([solid, ...pending]);
    this.pending = [];
  }
}
