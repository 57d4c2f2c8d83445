import { partsOf } from '../../geometry/parts';
import { ballOf } from '../../geometry/shape';
import {
  type Bounds,
  Grid,
  MaskFunction,
  type MaskOptions,
  PenalizedOperator,
  recommend,
  SpectralNS2D,
  type State,
  type Zone,
} from '../../index';
import { enclose, isFiniteRange } from '../../support/bounds';
import { brief, listOf, nonNegative, positive, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { EVERYWHERE, toShape } from '../geometry/shape';
import { edgeZones } from './corners';
import type { FullBody, StreamOptions, StudyBody } from './options';
import { reachOf } from '../../studies/reach';
import { CONFINED, isSlender, reportTooCoarse, type Sides, spacingFor, transientSpacing } from './resolution';
import { type Obstacle, type Purpose, wakeZone } from './wake';

const { ceil, max, min } = Math;

/** A flow that is ready to solve. Its first penalties are the study's bodies. */
export interface Rig {
  readonly flow: SpectralNS2D;
  /** The velocity with no body in the way. */
  undisturbed(this: void, y: number): Vector;
  /** Where the scalars must settle before a run is over. */
  readonly watched: Bounds;
  /** Only in a channel. */
  readonly walls?: PenalizedOperator;
  pressureDrop?(state: State): number;
}

/** In cells: how far the fine ones reach beyond a slender body. The flow round an edge needs them further out than that round a bluff body. */
const EDGE_MARGIN = 3;

/** In cells: the layer `sqrt(nu eta)` of a steady solve, by the geometric mean of the cells at a body and at its edges. Seepage then falls with the grid's own error. */
const STEADY_LAYER = 0.05;

/** In cells: the width of a steady channel's masks. With the usual 2, where the nodes fall moves a small lift three times as much. */
const CHANNEL_MASK = 2.5;

/** In a run eta is as small as costs a few more stages. These are shares of the eta that suits RK4. */
const ETA_SHARES = { still: 0.2, moving: 0.4, transient: 0.6 };

/** With finer edges, this share of the cells gives a better lift than all of them without. */
const SPARED = 0.7;

/** A piece of a shape that is this many times smaller than its largest is a speck. */
const SPECK = 20;

/** The bodies and scales of a study in a stream, and the resolution that suits them. */
export class Setup implements Obstacle {
  readonly nu: number;
  readonly speed: number;
  readonly length: number;
  /** Per `length`, in a run and in a steady solve. */
  readonly cells: number;
  readonly steadyCells: number;
  readonly region: Bounds;
  readonly size: number;
  readonly height: number;
  /** How many separate pieces the bodies have. */
  readonly pieces: number;
  readonly isSlender: boolean;
  /** The finer cells at edges, for a spacing of 1 elsewhere. */
  private readonly edges: readonly Zone[];
  readonly moves: boolean;
  readonly bodies: readonly FullBody[];

  /**
   * @param channel - Its inlet, outlet, floor and ceiling. What lies beyond its walls is no part of a body.
   * @param forLift - Whether a run, too, has finer cells at edges. It pays for them with a shorter wake, and fewer cells along a slender body.
   */
  constructor(
    readonly who: string,
    bodies: StudyBody | readonly StudyBody[],
    readonly options: StreamOptions,
    private readonly channel?: Bounds,
    private readonly forLift = false,
  ) {
    [this.nu, this.speed, this.length] = (['nu', 'speed', 'length'] as const).map((name) =>
      positive(who, name, options[name]),
    );
    this.bodies = listOf(bodies).map((body) =>
      typeof body === 'object' && body !== null && 'shape' in body ? body : { shape: body },
    );
    if (this.bodies.length === 0 && !channel) refuse(who, 'the bodies', 'one or more', bodies);
    this.moves = this.bodies.some(
      ({ motion, shapeAt, targetAt, free }) => motion ?? shapeAt ?? targetAt ?? free,
    );
    this.region = this.findRegion();

    const gap = channel ? channel[1][1] - channel[1][0] : 0;
    const pieces = this.bodies.length > 0 ? this.bodies.flatMap((body) => this.piecesOf(body)) : [[gap, gap]];
    this.size = pieces.reduce((most, sides) => max(most, ...sides), 0);
    this.height = pieces.reduce((most, [, height]) => max(most, height), 0);
    this.pieces = pieces.length;
    this.isSlender = pieces.some(isSlender);
    const diffusivity = this.leastDiffusivity();
    const needed =
      this.length /
      pieces.reduce((least, sides) => min(least, spacingFor(sides, this.speed, diffusivity)), Infinity);
    // The pieces of one shape are measured to about a thousandth.
    this.cells = positive(
      who,
      'cells',
      options.cells ?? ceil(needed * (pieces.length > this.bodies.length ? 1 - 2e-3 : 1) - 1e-9),
    );
    const isConfined = channel && this.bodies.length > 0;
    this.steadyCells =
      options.cells ?? max(this.cells, isConfined ? ceil((CONFINED * this.length) / this.size - 0.05) : 0);
    const shapes = this.bodies.map(({ shape }) => toShape(who, shape));
    this.edges = this.moves ? [] : edgeZones(shapes, this.region, this.length / needed);
    if (this.bodies.length > 0)
      reportTooCoarse(who, this.cells, needed, (this.cells * this.size) / this.length, this.reynolds);
  }

  /** Of the largest piece. */
  get reynolds(): number {
    return (this.speed * this.size) / this.nu;
  }

  get wakeWidth(): number {
    return this.forLift ? max(this.height, this.size / 4) : this.size;
  }

  /** The time in which the stream passes it. */
  get time(): number {
    return this.size / this.speed;
  }

  cellsFor(purpose: Purpose): number {
    if (purpose === 'steady') return this.steadyCells;
    return this.forLift && this.isSlender ? ceil(SPARED * this.cells) : this.cells;
  }

  /** The same problem in a fluid this many times as viscous, on the grid that suits it. */
  thickened(factor: number): Setup {
    const { who, bodies, options, channel } = this;
    const scalars = Object.entries(options.scalars ?? {}).map(
      ([name, scalar]) => [name, { ...scalar, diffusivity: factor * scalar.diffusivity }] as const,
    );
    return new Setup(
      who,
      bodies,
      { ...options, nu: factor * this.nu, scalars: Object.fromEntries(scalars), cells: undefined, log() {} },
      channel,
    );
  }

  spacing(purpose: Purpose): number {
    const fine = this.length / this.cellsFor(purpose);
    // A coarse mask cannot carry a light body.
    const isLight = this.bodies.some(({ free }) => free && free.density < 1);
    return purpose === 'transient' && !isLight ? transientSpacing(fine, this.size, this.reynolds) : fine;
  }

  /** The bodies, and the wake behind them. */
  zones(purpose: Purpose): Zone[] {
    const spacing = this.spacing(purpose);
    const margin = this.isSlender ? EDGE_MARGIN * spacing : 0;
    const near = { bounds: this.region.map(([low, high]) => [low - margin, high + margin]), spacing };
    return this.bodies.length > 0
      ? [near, wakeZone(this, purpose, spacing), ...this.edgesFor(purpose)]
      : [near];
  }

  grid(bounds: Bounds, zones: Zone[], growth: number): Grid {
    try {
      return Grid.graded({ bounds, periodic: true, zones, growth });
    } catch (cause) {
      throw new RangeError(
        `${this.who}: Re ${brief(this.reynolds)} at ${this.cells} cells per length needs more nodes than a graded grid can have. ` +
          'Lower the Reynolds number or cells, or bring the bodies closer together.',
        { cause },
      );
    }
  }

  wall(grid: Grid, purpose: Purpose): MaskOptions {
    const { nu, speed, size, moves } = this;
    const spacing = this.spacing(purpose);
    const share = ETA_SHARES[purpose === 'transient' ? purpose : moves ? 'moving' : 'still'];
    const eta =
      purpose === 'steady'
        ? (STEADY_LAYER ** 2 *
            spacing *
            this.edgesFor(purpose).reduce((least, zone) => min(least, zone.spacing as number), spacing)) /
          nu
        : share * recommend(grid, { nu, speed, length: size }).eta;
    return {
      nu,
      eta,
      profile: 'matched',
      cells: purpose === 'steady' && this.channel ? CHANNEL_MASK : undefined,
    };
  }

  penalties(grid: Grid, purpose: Purpose): PenalizedOperator[] {
    const wall = this.wall(grid, purpose);
    const [low, high] = grid.bounds[1];
    return this.bodies.map(({ shape, ...options }) => {
      // A body that is sunk in one of a channel's walls must not come back through the other.
      const [bottom, top] = toShape(this.who, shape).bounds[1];
      const mayLeave = bottom < low || top > high || options.motion || options.shapeAt;
      const within = this.channel && mayLeave ? [EVERYWHERE[0], [low, high]] : undefined;
      return new PenalizedOperator(grid, new MaskFunction(shape, wall), options, within);
    });
  }

  private edgesFor(purpose: Purpose): Zone[] {
    const edges = purpose === 'steady' || this.forLift ? this.edges : [];
    return edges.map(({ bounds, spacing }) => ({
      bounds,
      spacing: (spacing as number) * this.spacing(purpose),
    }));
  }

  /** An empty channel has its fine cells at the inlet. */
  private findRegion(): Bounds {
    const { who, options, bodies, channel } = this;
    if (channel && bodies.length === 0 && !options.region)
      return [[channel[0][0], channel[0][0]], channel[1]];
    const region =
      options.region ?? enclose(bodies.map((body) => reachOf(who, body, this.length / this.speed)));
    if (
      region.length !== 2 ||
      !region.every(([low, high]) => nonNegative(who, 'each side of region', high - low) >= 0)
    )
      refuse(who, 'region', '[[xLow, xHigh], [yLow, yHigh]]', region);
    if (!channel) return region;
    const [[[left, right], [bottom, top]], [[start, end], [floor, ceiling]]] = [region, channel];
    if (!(start < left && right < end && floor < top && bottom < ceiling))
      refuse(who, 'bounds', 'a channel that holds the bodies between its inlet and its outlet', channel);
    return [region[0], [max(bottom, floor), min(top, ceiling)]];
  }

  /** The sides of each connected piece of a body, so that a union, a drawing or a picture counts as the list of its pieces. */
  private piecesOf({ shape }: FullBody): Sides[] {
    const solid = toShape(this.who, shape);
    const box = solid.bounds.map((range, axis) => {
      const [low, high] = isFiniteRange(range)
        ? (axis === 1 && this.channel?.[1]) || range
        : this.region[axis];
      return [max(range[0], low), min(range[1], high)];
    });
    const parts = ballOf(solid) ? [] : partsOf(solid, box);
    const boxes = parts.length > 1 ? parts.map(({ bounds }) => bounds) : [box];
    const pieces = boxes.map((each) =>
      each.map(([low, high], axis) => min(max(high - low, 0), this.region[axis][1] - this.region[axis][0])),
    );
    // A speck in a picture must not set the resolution.
    const largest = pieces.reduce((most, sides) => max(most, ...sides), 0);
    return pieces.filter((sides) => max(...sides) >= largest / SPECK);
  }

  private leastDiffusivity(): number {
    const scalars = Object.entries(this.options.scalars ?? {});
    return min(
      this.nu,
      ...scalars.map(([name, scalar]) =>
        positive(this.who, `the diffusivity of ${name}`, scalar?.diffusivity),
      ),
    );
  }
}
