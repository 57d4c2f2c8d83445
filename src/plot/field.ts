import { checkGrid, type Grid } from '../2d/grid/grid';
import type { Bounds } from '../support/bounds';
import { checkOptions, flag, integer, listOf, pair, refuse, show } from '../support/checks';
import { checkField, type Field, packedValues } from '../support/field';
import type { Range } from '../support/vector';
import { type ColorMap, ColorScale } from './colors';
import { blankOut, fieldImage } from './field-image';
import { type Outlined, outlines, shapesIn } from './outlines';
import { rasterize } from './raster';
import { boxLines, createPixels, type Pixels, type Scene } from './scene';
import { streamlines } from './streamlines';
import { encodePng, sceneToSvg } from './svg';
import { linearTicks } from './ticks';

const { max, min, round } = Math;

export interface RenderOptions {
  /** In PNG and pixels, Latin and Greek letters only; SVG takes any text. */
  title?: string;
  /** Default: diverging and centred on zero if the field has both signs, otherwise sequential. */
  colors?: ColorMap;
  /** The values at the ends of the colour bar. Default: the field's own. Fix it for the frames of an animation. */
  range?: Range;
  /** Surfaces to outline: `flow.penalties`, or masks, or shapes. */
  bodies?: Outlined | readonly Outlined[];
  /** Solids to outline and leave blank, as the values inside them mean nothing. They do not count towards the default range. */
  solids?: Outlined | readonly Outlined[];
  /** A stream function to draw streamlines of, such as `flow.streamFunction(state)`, and how many. Default 24. */
  streamlines?: Field;
  streamlineCount?: number;
  /** The time at which to draw moving bodies. */
  t?: number;
  /** The part of the box to show. Default: all of it, less the coarsest cells of a graded grid. */
  view?: Bounds;
  /** Pixels along the longer side of the field, from 16 to 8192. Default 640. */
  size?: number;
  /** False leaves out the axes, the title and the colour bar. Default true. */
  frame?: boolean;
}

const MARGIN = { left: 64, top: 40, right: 104, bottom: 36 };
const BAR = { gap: 16, width: 16, leastHeight: 120 };
const FONT = 13;

/** A 2D field as a PNG file: y up, true aspect, with a colour bar. NaN and infinity are magenta. */
export function renderPng(grid: Grid, field: Field, options: RenderOptions = {}): Uint8Array<ArrayBuffer> {
  return encodePng(rasterize(compose('renderPng', grid, field, options)));
}

/** The picture of {@link renderPng} as SVG, with its text and outlines as vectors. */
export function renderSvg(grid: Grid, field: Field, options: RenderOptions = {}): string {
  return sceneToSvg(compose('renderSvg', grid, field, options));
}

/** The pixels of {@link renderPng}, for a canvas or for {@link toGif}. */
export function renderPixels(grid: Grid, field: Field, options: RenderOptions = {}): Pixels {
  return rasterize(compose('renderPixels', grid, field, options));
}

function compose(who: string, grid: Grid, field: Field, options: RenderOptions): Scene {
  checkGrid(who, grid, 2);
  checkField(who, 'the field', field, grid.shape);
  checkOptions(who, options, [
    'title',
    'colors',
    'range',
    'bodies',
    'solids',
    'streamlines',
    'streamlineCount',
    't',
    'view',
    'size',
    'frame',
  ]);
  const view = checkView(who, grid, options.view);
  const spans = view.map(([low, high]) => high - low);
  const size = integer(who, 'size', options.size ?? 640, 16, 8192);
  const [width, height] = spans.map((span) => max(round((size * span) / max(...spans)), 1));

  const values = packedValues(field);
  const [bodies, solids] = [options.bodies, options.solids].map((items) =>
    shapesIn(who, grid, listOf(items ?? []), view, options.t),
  );
  const isSolid = (x: number, y: number): boolean => solids.some(({ distance }) => distance(x, y) < 0);
  const hidden = solids.length > 0 ? grid.region(isSolid).data : undefined;
  const scale = new ColorScale(
    who,
    hidden ? values.filter((_, node) => !hidden[node]) : values,
    options.colors,
    options.range,
  );
  const pixels = fieldImage(grid, values, view, width, height, scale);
  if (hidden) blankOut(pixels, view, isSolid);
  const psi = options.streamlines;
  if (psi !== undefined) checkField(who, 'streamlines', psi, grid.shape);
  const lines = outlines([...bodies, ...solids], view, width).concat(
    psi
      ? streamlines(
          grid,
          packedValues(psi),
          view,
          width,
          integer(who, 'streamlineCount', options.streamlineCount ?? 24, 1, 500),
        )
      : [],
  );
  if (!flag(who, 'frame', options.frame ?? true))
    return { width, height, images: [{ x: 0, y: 0, pixels }], lines, labels: [] };

  const { left, top } = MARGIN;
  const barHeight = max(height, BAR.leastHeight);
  const scene: Scene = {
    width: left + width + MARGIN.right,
    height: top + barHeight + MARGIN.bottom,
    images: [{ x: left, y: top, pixels }],
    lines: lines.map((value, k) => value + (k % 2 ? top : left)),
    labels: [],
  };
  const title = String(options.title ?? '');
  if (title !== '') {
    scene.labels.push({
      text: title,
      x: scene.width / 2,
      y: top / 2,
      size: min(16, (1.7 * scene.width) / title.length),
      anchor: 'middle',
    });
  }
  addAxes(scene, view, width, height);
  addColorBar(scene, scale, left + width + BAR.gap, barHeight);
  return scene;
}

/** Cells this many times the finest hold nothing to see, and can make up nearly all of a graded box. */
const COARSE = 32;

function fineRange({ axes, bounds, spacing }: Grid, axis: number): Range {
  const { nodes, widths, map } = axes[axis];
  const fine = nodes.filter((_, i) => widths[i] < COARSE * spacing[axis]);
  return map && fine.length < nodes.length ? [fine[0], fine[fine.length - 1]] : bounds[axis];
}

function checkView(who: string, grid: Grid, view?: Bounds): Bounds {
  const [x, y] = grid.bounds.map(([least, most], axis): Range => {
    const [low, high] = pair(who, `view[${axis}]`, view ? view[axis] : fineRange(grid, axis));
    if (!(least <= low && low < high && high <= most))
      refuse(who, 'view', `a part of the box ${show(grid.bounds)}`, view);
    return [low, high];
  });
  return [x, y];
}

function addAxes({ lines, labels }: Scene, view: Bounds, width: number, height: number): void {
  const { left, top } = MARGIN;
  lines.push(...boxLines(left - 0.5, top - 0.5, width + 1, height + 1));
  for (const { fraction, text } of linearTicks(view[0], max(width / 90, 2))) {
    const x = left + fraction * width;
    lines.push(x, top + height, x, top + height + 5);
    labels.push({ text, x, y: top + height + 17, size: FONT, anchor: 'middle' });
  }
  for (const { fraction, text } of linearTicks(view[1], max(height / 70, 2))) {
    const y = top + (1 - fraction) * height;
    lines.push(left - 5, y, left, y);
    labels.push({ text, x: left - 8, y, size: FONT, anchor: 'end' });
  }
}

function addColorBar({ images, lines, labels }: Scene, scale: ColorScale, x: number, height: number): void {
  const [low, high] = scale.range;
  const bar = createPixels(BAR.width, height);
  for (let pixel = 0; pixel < BAR.width * height; pixel++) {
    scale.paint(high - ((high - low) * (Math.floor(pixel / BAR.width) + 0.5)) / height, bar.data, 4 * pixel);
  }
  images.push({ x, y: MARGIN.top, pixels: bar });
  lines.push(...boxLines(x - 0.5, MARGIN.top - 0.5, BAR.width + 1, height + 1));
  for (const { fraction, text } of linearTicks(scale.range, max(height / 60, 4))) {
    const y = MARGIN.top + (1 - fraction) * height;
    lines.push(x + BAR.width, y, x + BAR.width + 4, y);
    labels.push({ text, x: x + BAR.width + 7, y, size: FONT, anchor: 'start' });
  }
}
