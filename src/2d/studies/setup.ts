import { recommend } from '../../advice/recommend';
import type { BaseGrid, GridOptions, MadeAxes } from '../../axis/base-grid';
import type { Zone } from '../../axis/graded-axis';
import { partsOf } from '../../geometry/parts';
import { ballOf } from '../../geometry/shape';
import { type Apparatus, BaseSetup, coarseSpacing, type FullBody, type Purpose } from '../../studies/setup';
import { type Bounds, contains, isFiniteRange } from '../../support/bounds';
import { positive, refuse } from '../../support/checks';
import { dot } from '../../support/dense';
import type { Field } from '../../support/field';
import type { Vector } from '../../support/vector';
import type { State } from '../../time/equation';
import type { MaskOptions } from '../../walls/base-mask';
import type { PenaltyOptions } from '../bodies/options';
import { PenalizedOperator } from '../bodies/penalized-operator';
import { SpectralNS2D } from '../flow/spectral-ns2d';
import { EVERYWHERE } from '../geometry/shape';
import { Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { cornerZones } from './corners';
import type { StreamOptions, StudyBody } from './options';
import { CONFINED, isSlender, reportTooCoarse, type Sides, spacingFor } from './resolution';
import { type Obstacle, wakeZone } from './wake';

const { ceil, max, min } = Math;

/** What stands round the bodies: an open stream, or a channel. */
export interface Surroundings {
  /** A channel's inlet, outlet, floor and ceiling. What lies beyond its walls is no part of a body. */
  readonly channel?: Bounds;
  /** @param box - That of another grid, to share. */
  grid(setup: Setup, purpose: Purpose, box?: Bounds): Grid;
  assemble(setup: Setup, grid: Grid, wall: MaskOptions, purpose: Purpose): Apparatus<SpectralNS2D>;
}

/** In cells: how far the fine ones reach beyond a slender body. The flow round an edge needs them further out than that round a bluff body. */
const TIP_MARGIN = 3;

/** In cells: the layer `sqrt(nu eta)` of a steady solve, by the geometric mean of the cells at a body and at its corners. Seepage then falls with the grid's own error. */
const STEADY_LAYER = 0.05;

/** In cells: the width of a steady channel's masks. With the usual 2, where the nodes fall moves a small lift three times as much. */
const CHANNEL_MASK = 2.5;

/** In a run eta is as small as costs a few more stages. These are fractions of the eta that suits RK4. */
const ETA_FRACTIONS = { still: 0.2, moving: 0.4, coarse: 0.6 };

/** With finer corners, this fraction of the cells gives a better lift than all of them without. */
const SPARED = 0.7;

/** A piece of a shape that is this many times smaller than its largest is a speck. */
const SPECK = 20;

/** The bodies and scales of a study in a stream, and the resolution that suits them. */
export class Setup extends BaseSetup<SpectralNS2D, StreamOptions> implements Obstacle {
  readonly steadyOptions = { tolerance: 3e-3 };
  readonly units: Vector;
  override readonly maskWidths: readonly number[];
  /** Per `length`, in a run and in a steady solve. */
  readonly cells: number;
  readonly steadyCells: number;
  readonly region: Bounds;
  readonly size: number;
  readonly height: number;

  readonly pieces: number;
  readonly isSlender: boolean;
  /** The finer cells at corners, for a spacing of 1 elsewhere. */
  private readonly corners: readonly Zone[];
  private readonly channel?: Bounds;

  /** @param forLift - Whether a run, too, has finer cells at corners. It pays for them with a shorter wake, and fewer cells along a slender body. */
  constructor(
    who: string,
    bodies: StudyBody | readonly StudyBody[],
    options: StreamOptions,
    private readonly surroundings: Surroundings,
    private readonly forLift = false,
  ) {
    super(who, 2, bodies, options);
    const channel = (this.channel = surroundings.channel);
    if (this.bodies.length === 0 && !channel) refuse(who, 'the bodies', 'one or more', bodies);
    this.region = this.findRegion();
    this.units = [1, 1, this.length].map((arm) => (this.speed ** 2 * this.length * arm) / 2);
    this.maskWidths = channel ? [CHANNEL_MASK, 2] : [2];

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
    const shapes = this.bodies.map(({ shape }) => shape);
    this.corners = this.moves ? [] : cornerZones(shapes, this.region, this.length / needed);
    if (this.bodies.length > 0)
      reportTooCoarse(who, this.cells, needed, (this.cells * this.size) / this.length, this.reynolds);
  }

  get wakeWidth(): number {
    return max(this.height, this.size / 4);
  }

  get streetWidth(): number {
    return this.forLift ? this.wakeWidth : this.size;
  }

  cellsFor(purpose: Purpose): number {
    if (purpose === 'steady') return this.steadyCells;
    return this.forLift && this.isSlender ? ceil(SPARED * this.cells) : this.cells;
  }

  spacing(purpose: Purpose): number {
    const fine = this.length / this.cellsFor(purpose);
    // A coarse mask cannot carry a light body.
    const isLight = this.bodies.some(({ free }) => free && free.density < 1);
    if (purpose === 'stability') return coarseSpacing(this, this.spacing('steady'), this.isSlender ? 20 : 12);
    return purpose === 'transient' && !isLight ? coarseSpacing(this, fine, 12) : fine;
  }

  /** The bodies, and the wake behind them. */
  zones(purpose: Purpose): Zone[] {
    const spacing = this.spacing(purpose);
    const margin = this.isSlender ? TIP_MARGIN * spacing : 0;
    const near = { bounds: this.region.map(([low, high]) => [low - margin, high + margin]), spacing };
    return this.bodies.length > 0
      ? [near, wakeZone(this, purpose, spacing), ...this.cornersFor(purpose)]
      : [near];
  }

  gridFor(purpose: Purpose, box?: Bounds): Grid {
    return this.surroundings.grid(this, purpose, box);
  }

  grid(bounds: Bounds, zones: Zone[], growth: number): Grid {
    return this.graded(Grid, bounds, zones, growth);
  }

  storedGrid(options: GridOptions, axes: MadeAxes): Grid {
    return new Grid(options, axes);
  }

  assemble(grid: Grid, wall: MaskOptions, purpose: Purpose): Apparatus<SpectralNS2D> {
    return this.surroundings.assemble(this, grid, wall, purpose);
  }

  earlierRunEta(grid: BaseGrid): number {
    const { nu, speed, size } = this;
    return (this.moves ? 0.4 : 0.2) * recommend(grid, { nu, speed, length: size }).eta;
  }

  wall(grid: BaseGrid, purpose: Purpose): MaskOptions {
    const { nu, speed, size, moves } = this;
    const spacing = this.spacing(purpose);
    const fraction = ETA_FRACTIONS[purpose !== 'run' ? 'coarse' : moves ? 'moving' : 'still'];
    const eta =
      purpose === 'steady'
        ? (STEADY_LAYER ** 2 *
            spacing *
            this.cornersFor(purpose).reduce((least, zone) => min(least, zone.spacing as number), spacing)) /
          nu
        : fraction * recommend(grid, { nu, speed, length: size }).eta;
    return {
      nu,
      eta,
      profile: 'matched',
      cells: purpose === 'steady' && this.channel ? CHANNEL_MASK : undefined,
    };
  }

  /** The flow of the bodies and of whatever else stands in the box. Its scalars must settle within `watched`. */
  flowWith(
    grid: Grid,
    wall: MaskOptions,
    others: PenalizedOperator[],
    meanSpeed: number,
    watched: Bounds,
  ): Omit<Apparatus<SpectralNS2D>, 'undisturbed'> {
    const {
      nu,
      options: { scalars, threads },
    } = this;
    const penalties = [...this.bodies.map((body) => this.penaltyOf(body, grid, wall)), ...others];
    const flow = new SpectralNS2D(grid, { nu, penalties, scalars, meanFlow: [meanSpeed, 0], threads });
    const scalarMoments = (state: State): number[][] =>
      Object.keys(scalars ?? {}).map((name) => momentsIn(watched, grid, flow.scalar(state, name)));
    return { flow, mirrors: [], scalarMoments };
  }

  protected with(options: StreamOptions): Setup {
    return new Setup(this.who, this.bodies as StudyBody[], options, this.surroundings);
  }

  /** A body that is sunk in one of a channel's walls must not come back through the other. */
  private penaltyOf({ shape, ...options }: FullBody, grid: Grid, wall: MaskOptions): PenalizedOperator {
    const [[low, high], [bottom, top]] = [grid.bounds[1], shape.bounds[1]];
    const mayLeave = bottom < low || top > high || options.motion || options.shapeAt;
    const within = this.channel && mayLeave ? [EVERYWHERE[0], [low, high]] : undefined;
    return new PenalizedOperator(grid, new MaskFunction(shape, wall), options as PenaltyOptions, within);
  }

  private cornersFor(purpose: Purpose): Zone[] {
    const corners = purpose === 'steady' || (this.forLift && purpose !== 'stability') ? this.corners : [];
    return corners.map(({ bounds, spacing }) => ({
      bounds,
      spacing: (spacing as number) * this.spacing(purpose),
    }));
  }

  /** An empty channel has its fine cells at the inlet. */
  private findRegion(): Bounds {
    const { who, options, bodies, channel } = this;
    if (channel && bodies.length === 0 && !options.region)
      return [[channel[0][0], channel[0][0]], channel[1]];
    const region = this.readRegion();
    if (!channel) return region;
    const [[[left, right], [bottom, top]], [[start, end], [floor, ceiling]]] = [region, channel];
    if (!(start < left && right < end && floor < top && bottom < ceiling))
      refuse(who, 'bounds', 'a channel that holds the bodies between its inlet and its outlet', channel);
    return [region[0], [max(bottom, floor), min(top, ceiling)]];
  }

  /** The sides of each connected piece of a body, so that a union, a drawing or a picture counts as the list of its pieces. */
  private piecesOf({ shape: solid }: FullBody): Sides[] {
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

/** The mean of a field over a box, and its root mean square about that. */
function momentsIn(box: Bounds, grid: Grid, { data }: Field): number[] {
  const weights = grid.region((x, y) => contains(box, [x, y])).data;
  const total = weights.reduce((a, b) => a + b);
  const mean = dot(data, weights) / total;
  return [
    mean,
    Math.sqrt(data.reduce((sum, value, node) => sum + weights[node] * (value - mean) ** 2, 0) / total),
  ];
}
