import {
  type Bounds,
  Grid,
  MaskFunction,
  PenalizedOperator,
  type PenaltyOptions,
  recommend,
  type ScalarOptions,
  type ShapeLike,
  type SpectralNS2D,
  type State,
  type Vector,
  type Zone,
} from '../../index';
import { brief, checkOptions, listOf, nonNegative, positive, refuse } from '../../support/checks';
import { warn } from '../../support/warnings';
import { enclose, toShape } from '../geometry/shape';

const { ceil, max, min, sqrt } = Math;

/** A shape, or a shape with any of the options of `PenalizedOperator`, such as a `motion`. */
export type StudyBody = ShapeLike | ({ shape: ShapeLike } & PenaltyOptions);

export interface StreamOptions {
  /** The kinematic viscosity, and the speed of the stream, which runs along +x. */
  nu: number;
  speed: number;
  /** The length that coefficients and the Strouhal number refer to, such as a diameter or a chord. */
  length: number;
  /** Cells per `length` at the bodies. Default: enough for the drag of a bluff body to 2 %. */
  cells?: number;
  /** A box that the bodies never leave. Default: found from their shapes and motions; a free body gets 0.7 of its size each way. */
  region?: Bounds;
  /** What the stream carries, as for `SpectralNS2D`. Each body gives its own conditions. */
  scalars?: Readonly<Record<string, ScalarOptions>>;
  /** The value of each scalar in the stream that comes in. Default: its `reference`. */
  inflow?: PenaltyOptions['scalars'];
  threads?: number;
  /** Receives the line that says which resolution was chosen. Default `console.log`. */
  log?: (line: string) => void;
}

export const STREAM_OPTIONS = [
  'nu',
  'speed',
  'length',
  'cells',
  'region',
  'scalars',
  'inflow',
  'threads',
  'log',
];

/** What a grid is for: a steady solve, a run, or the transient before that run. */
export type Purpose = 'steady' | 'run' | 'transient';

/** A flow that is ready to solve. Its first penalties are the study's bodies. */
export interface Rig {
  readonly flow: SpectralNS2D;
  /** The velocity with no body in the way. */
  undisturbed(this: void, y: number): Vector;
  pressureDrop?(state: State): number;
}

/** Cells across a body for each `sqrt(Re)`, at which its drag is about 1.5 % out; and the least for a bluff and a slender body. */
const [CELLS_PER_ROOT, BLUFF, SLENDER] = [2.8, 16, 40];

/** A motion is followed for this many times `length / speed` to find its reach. */
const HORIZON = 200;

/** The bodies and scales of a study in a stream, and the resolution that suits them. */
export class Setup {
  readonly nu: number;
  readonly speed: number;
  readonly length: number;
  readonly cells: number;
  readonly region: Bounds;
  /** The longest side of any body, and their height across the stream. */
  readonly size: number;
  readonly height: number;
  readonly isSlender: boolean;
  readonly moves: boolean;
  readonly bodies: readonly ({ shape: ShapeLike } & PenaltyOptions)[];

  constructor(
    readonly who: string,
    bodies: StudyBody | readonly StudyBody[],
    readonly options: StreamOptions,
    known: readonly string[],
  ) {
    checkOptions(who, options, known);
    [this.nu, this.speed, this.length] = (['nu', 'speed', 'length'] as const).map((name) =>
      positive(who, name, options[name]),
    );
    this.bodies = listOf(bodies).map((body) =>
      typeof body === 'object' && body !== null && 'shape' in body ? body : { shape: body },
    );
    if (this.bodies.length === 0) refuse(who, 'the bodies', 'one or more', bodies);
    this.moves = this.bodies.some(
      ({ motion, shapeAt, targetAt, free }) => motion ?? shapeAt ?? targetAt ?? free,
    );
    this.region = options.region ?? enclose(this.bodies.map((body) => this.reachOf(body)));
    if (
      this.region.length !== 2 ||
      !this.region.every(([low, high]) => nonNegative(who, 'each side of region', high - low) >= 0)
    )
      refuse(who, 'region', '[[xLow, xHigh], [yLow, yHigh]]', this.region);

    const sides = this.bodies.map(({ shape }) =>
      toShape(who, shape).bounds.map(([low, high], axis) =>
        min(high - low, this.region[axis][1] - this.region[axis][0]),
      ),
    );
    this.size = max(...sides.flat());
    this.height = max(...sides.map(([, height]) => height));
    const isSlender = (each: number[]): boolean => min(...each) < max(...each) / 3;
    this.isSlender = sides.some(isSlender);
    const slowest = min(
      this.nu,
      ...Object.entries(options.scalars ?? {}).map(([name, scalar]) =>
        positive(who, `the diffusivity of ${name}`, scalar?.diffusivity),
      ),
    );
    const needed = max(
      ...sides.map((each) => {
        const size = max(...each);
        return (
          (max(isSlender(each) ? SLENDER : BLUFF, CELLS_PER_ROOT * sqrt((this.speed * size) / slowest)) *
            this.length) /
          size
        );
      }),
    );
    this.cells = positive(who, 'cells', options.cells ?? ceil(needed - 1e-9));
    const error =
      1.5 * ((CELLS_PER_ROOT * sqrt(this.reynolds) * this.length) / (this.size * this.cells)) ** 3;
    if (error > 10 || this.cells < needed / 3) {
      warn(
        'under-resolved',
        `${who}: ${this.cells} cells per length are too few for these bodies at Re ${brief(this.reynolds)}. Expect the drag to be ${error > 50 ? 'wholly wrong' : `${brief(max(error, 10))} % out`}. Use ${ceil(needed)} or more.`,
      );
    }
  }

  /** Of the largest body. */
  get reynolds(): number {
    return (this.speed * this.size) / this.nu;
  }

  /** The time in which the stream passes the largest body. */
  get time(): number {
    return this.size / this.speed;
  }

  spacing(purpose: Purpose): number {
    const fine = this.length / this.cells;
    const isLight = this.bodies.some(({ free }) => free && free.density < 1);
    return purpose === 'transient' && !isLight
      ? max(fine, min(2.5 * fine, this.size / max(12, 1.2 * sqrt(this.reynolds))))
      : fine;
  }

  /** The bodies, and a wake behind them: as long as the bubble if it is steady, and long enough to hold a street of vortices if not. */
  zones(purpose: Purpose): Zone[] {
    const { region, size, height, reynolds } = this;
    const h = this.spacing(purpose);
    const [[, back], [bottom, top]] = region;
    const steady = purpose === 'steady';
    const behind = steady
      ? min(size + (0.05 * reynolds * height * height) / size, 30 * size)
      : (purpose === 'run' ? 13.5 : 8) * size;
    const aside = steady ? height / 4 : (purpose === 'run' ? 1.25 : 0.75) * size;
    const spacing = max(
      h,
      size * min(0.25, (steady ? 2.5 : 2) / sqrt(reynolds)) * (purpose === 'transient' ? 1.25 : 1),
    );
    // The flow round an edge needs fine cells further out than that round a bluff body.
    const margin = this.isSlender ? 3 * h : 0;
    return [
      { bounds: region.map(([low, high]) => [low - margin, high + margin]), spacing: h },
      {
        bounds: [
          [back, back + behind],
          [bottom - aside, top + aside],
        ],
        spacing,
      },
    ];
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

  /** Seepage falls with the grid's own error. In a run, eta is as small as costs a few more stages. */
  wall(grid: Grid, purpose: Purpose): { nu: number; eta: number; profile: 'matched' } {
    const { nu, speed, size, moves } = this;
    const forSteps =
      (purpose === 'transient' ? 0.6 : moves ? 0.4 : 0.2) * recommend(grid, { nu, speed, length: size }).eta;
    return {
      nu,
      eta: purpose === 'steady' ? (0.05 * this.spacing(purpose)) ** 2 / nu : forSteps,
      profile: 'matched',
    };
  }

  penalties(grid: Grid, purpose: Purpose): PenalizedOperator[] {
    const wall = this.wall(grid, purpose);
    return this.bodies.map(
      ({ shape, ...options }) => new PenalizedOperator(grid, new MaskFunction(shape, wall), options),
    );
  }

  private reachOf({ shape, motion, shapeAt, pivot, free }: Setup['bodies'][number]): Bounds {
    const { bounds, name } = toShape(this.who, shape);
    if (!bounds.flat().every(Number.isFinite))
      throw new RangeError(
        `${this.who}: ${name} has no bounds, so the grid cannot be fitted to it. Give the shape bounds, or give the study a region.`,
      );
    const [px, py] = pivot ?? bounds.map(([low, high]) => (low + high) / 2);
    const boxAt = (t: number): Bounds => {
      if (shapeAt) return toShape(this.who, shapeAt(t)).bounds;
      const { offset = [0, 0], angle = 0 } = motion?.(t) ?? {};
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const corners = bounds[0].flatMap((x) =>
        bounds[1].map((y) => [px + c * (x - px) - s * (y - py), py + s * (x - px) + c * (y - py)]),
      );
      return enclose(
        corners.map((corner) => corner.map((at, axis) => [at + offset[axis], at + offset[axis]])),
      );
    };
    if (free) {
      const size = max(...bounds.map(([low, high]) => high - low));
      const room = (['x', 'y'] as const).map((axis) => (free.fixed?.includes(axis) ? 0 : 0.7 * size));
      const turns = !free.fixed?.includes('angle');
      return bounds.map(([low, high], axis) =>
        [-1, 1].map((side) => (low + high) / 2 + side * (room[axis] + (turns ? size : high - low) / 2)),
      );
    }
    if (!motion && !shapeAt) return bounds;
    const times = Array.from(
      { length: 4000 },
      (_, k) => ((k + ((k * k * Math.SQRT2) % 1)) * HORIZON * this.length) / (4000 * this.speed),
    );
    const [early, all] = [times.slice(0, 2000), times].map((span) => enclose(span.map(boxAt)));
    if (!all.every(([low, high], axis) => high - low <= 1.2 * (early[axis][1] - early[axis][0])))
      throw new RangeError(
        `${this.who}: ${name} keeps moving away. Take the speed of its drift off the stream's instead, or give the study a region.`,
      );
    return all;
  }
}
