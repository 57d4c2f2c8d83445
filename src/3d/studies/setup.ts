import type { Zone } from '../../axis/graded-axis';
import { makeShape } from '../../geometry/shape';
import { type Bounds, enclose, middleOf } from '../../support/bounds';
import { brief, listOf, positive, refuse } from '../../support/checks';
import { warn } from '../../support/warnings';
import { checkOptions3D, type PenaltyOptions } from '../bodies/options';
import { PenalizedOperator } from '../bodies/penalized-operator';
import { SpectralNS3D } from '../flow/spectral-ns3d';
import { union } from '../geometry/combine';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { isSymmetric, shadowOf } from './survey';

const { ceil, exp, max, min, PI, sqrt } = Math;

/** A shape, or a shape with any of the options of `PenalizedOperator`, such as a `target`. */
export type StudyBody = ShapeLike | ({ shape: ShapeLike } & PenaltyOptions);

export interface StreamOptions {
  /** The kinematic viscosity, and the speed of the stream, which runs along +x. */
  nu: number;
  speed: number;
  /** The length that the Reynolds and Strouhal numbers and `cells` refer to. */
  length: number;
  /** The area that coefficients refer to. Default: the bodies' shadow along the stream. */
  area?: number;
  /** Cells per `length` at the bodies. Default: enough for a steady drag to 2 %. */
  cells?: number;
  /** A box that the bodies never leave. It is needed if one has a `motion`. */
  region?: Bounds;
  /** The mirror planes to use. Default: for `steady()` those that the bodies have, and for `run()` none. */
  mirrors?: readonly ('y' | 'z')[];
  threads?: number;
  /** Receives the line that gives the grid, the memory and the time to expect. Default `console.log`. */
  log?: (line: string) => void;
}

export type Purpose = 'steady' | 'run';

export const WHO = 'windTunnel';

/** Cells across a body: for each `sqrt(Re)`, and at least. A slender one has edges, and needs more. */
const [CELLS_PER_ROOT, BLUFF, SLENDER] = [2.1, 14, 24];

/** The box reaches this many sizes of the bodies, or viscous lengths. A 3D disturbance dies away quickly, so cells may grow fast. */
const [REACH, GROWTH] = [25, 0.35];

/** In cells: the layer `sqrt(nu eta)` of a steady solve. Less would leak less, and cost more products. A slender body has little behind its surface to stop a leak. */
const STEADY_LAYER = { bluff: 0.1, slender: 0.05 };

/** In a run, this share of the eta that suits RK4 costs only a few more stages. */
const ETA_SHARE = 0.2;

/** In sizes of the body: how far a wake is resolved behind it and to its sides. */
const WAKES = { steady: { behind: 1.5, aside: 0 }, run: { behind: 6, aside: 0.4 } };

/** The bodies and scales of a 3D stream, and the flows that suit them. */
export class Setup {
  readonly who = WHO;
  readonly nu: number;
  readonly speed: number;
  readonly length: number;
  readonly area: number;
  readonly cells: number;
  readonly moves: boolean;
  readonly region: Bounds;
  /** What sets the boundary layer: the middle one of a body's three sides, so a wing's chord or a rod's diameter. */
  readonly size: number;
  readonly bodies: readonly ({ shape: Shape } & PenaltyOptions)[];
  private readonly isSlender: boolean;
  private readonly whole: Shape;

  constructor(
    bodies: StudyBody | readonly StudyBody[],
    readonly options: StreamOptions,
  ) {
    checkOptions3D(WHO, options, [
      'nu',
      'speed',
      'length',
      'area',
      'cells',
      'region',
      'mirrors',
      'threads',
      'log',
    ]);
    [this.nu, this.speed, this.length] = (['nu', 'speed', 'length'] as const).map((name) =>
      positive(WHO, name, options[name]),
    );
    this.bodies = listOf(bodies).map((body) =>
      typeof body === 'object' && body !== null && 'shape' in body
        ? { ...body, shape: toShape(WHO, body.shape) }
        : { shape: toShape(WHO, body) },
    );
    if (this.bodies.length === 0) refuse(WHO, 'the bodies', 'one or more', bodies);
    for (const body of this.bodies) checkOptions3D(WHO, body, Object.keys(body));
    this.whole = union(this.bodies.map(({ shape }) => shape));
    if (!this.whole.bounds.flat().every(Number.isFinite))
      throw new RangeError(
        `${WHO}: ${this.whole.name} has no bounds, so the grid cannot be fitted to it. Give the shape bounds, or a length.`,
      );
    this.moves = this.bodies.some(({ motion, targetAt }) => motion ?? targetAt);
    if (this.bodies.some(({ motion }) => motion) && !options.region)
      throw new TypeError(`${WHO}: a body has a motion, so give the region that it never leaves.`);
    if (options.region && options.region.length !== 3)
      refuse(WHO, 'region', 'one [low, high] for each of x, y and z', options.region);
    this.region = enclose([this.whole.bounds, options.region ?? this.whole.bounds], 3);

    const sides = this.bodies.map(({ shape }) =>
      shape.bounds.map(([low, high]) => high - low).sort((a, b) => a - b),
    );
    this.size = max(...sides.map(([, middle]) => middle));
    const isSlender = ([least, middle]: number[]): boolean => least < middle / 3;
    this.isSlender = sides.some(isSlender);
    const spacings = sides.map(
      ([least, middle]) =>
        middle /
        max(
          isSlender([least, middle]) ? SLENDER : BLUFF,
          CELLS_PER_ROOT * sqrt((this.speed * middle) / this.nu),
        ),
    );
    const needed = ceil(this.length / min(...spacings) - 1e-2);
    this.cells = positive(WHO, 'cells', options.cells ?? max(needed, 1));
    if (this.cells < 0.6 * needed)
      warn(
        'under-resolved',
        `${WHO}: ${this.cells} cells per length are too few for these bodies at Re ${brief(this.reynolds)}. Expect the drag to be 10 % or more out. Use ${needed} or more.`,
      );
    this.area = options.area === undefined ? shadowOf(this.whole) : positive(WHO, 'area', options.area);
    if (!(this.area > 1e-4 * this.size ** 2))
      throw new RangeError(
        `${WHO}: the bodies cast no shadow along the stream. Give the area that coefficients should refer to.`,
      );
  }

  /** By `length`. */
  get reynolds(): number {
    return (this.speed * this.length) / this.nu;
  }

  /** In which the stream passes a body. */
  get time(): number {
    return this.size / this.speed;
  }

  mirrors(purpose: Purpose): readonly ('y' | 'z')[] {
    const isPlain =
      this.bodies.every((body) => Object.keys(body).every((key) => key === 'shape' || key === 'pivot')) &&
      !this.options.region;
    return (
      this.options.mirrors ??
      (['y', 'z'] as const).filter(
        (_, k) => purpose === 'steady' && isPlain && isSymmetric(this.whole, k + 1),
      )
    );
  }

  flow(purpose: Purpose, mirrors: readonly ('y' | 'z')[]): SpectralNS3D {
    const { nu, speed, region } = this;
    const spacing = this.length / this.cells;
    const reach = REACH * max(...region.map(([low, high]) => high - low), (2 * nu) / speed);
    const [x, y, z] = middleOf(region);
    const grid = this.grid(
      [
        [x - 2 * reach, x + reach],
        [y - reach, y + reach],
        [z - reach, z + reach],
      ],
      this.zones(purpose, spacing),
    );
    const cutoff = (2 * PI) / (sqrt(3) * spacing);
    const eta =
      purpose === 'steady'
        ? (STEADY_LAYER[this.isSlender ? 'slender' : 'bluff'] * spacing) ** 2 / nu
        : ETA_SHARE / (nu * cutoff ** 2 + 2 * speed * cutoff);
    const solids = this.bodies.map(
      ({ shape, ...options }) =>
        new PenalizedOperator(grid, new MaskFunction(shape, { nu, eta, profile: 'matched' }), options),
    );
    const penalties = [...solids, this.sponge(grid, x - 1.4 * reach, reach / 4)];
    return new SpectralNS3D(grid, {
      nu,
      penalties,
      meanFlow: [speed, 0, 0],
      mirrors,
      threads: this.options.threads,
    });
  }

  /** A smooth layer upstream. It leaves `exp(-9)` of the wake that comes round the periodic box. */
  private sponge(grid: Grid, middle: number, width: number): PenalizedOperator {
    const { nu, speed } = this;
    const bounds = [
      [middle - 2.3 * width, middle + 2.3 * width],
      [-Infinity, Infinity],
      [-Infinity, Infinity],
    ];
    const layer = makeShape('inlet', bounds, (x) => Math.abs(x - middle) - 2.3 * width);
    const mask = new MaskFunction(layer, { nu, eta: width / (5 * speed), shift: false });
    return new PenalizedOperator(grid, mask, {
      target: [speed, 0, 0],
      strength: (x) => exp(-(((x - middle) / width) ** 2)),
    });
  }

  private zones(purpose: Purpose, spacing: number): Zone[] {
    const { size, region } = this;
    const { behind, aside } = WAKES[purpose];
    const wake = region.map(([low, high], axis) =>
      axis === 0 ? [high, high + behind * size] : [low - aside * size, high + aside * size],
    );
    const coarse = size * min(0.25, 2 / sqrt((this.speed * size) / this.nu));
    return [
      { bounds: region, spacing },
      { bounds: wake, spacing: max(spacing, coarse) },
    ];
  }

  private grid(bounds: Bounds, zones: Zone[]): Grid {
    try {
      return Grid.graded({ bounds, periodic: true, zones, growth: GROWTH });
    } catch (cause) {
      throw new RangeError(
        `${WHO}: Re ${brief(this.reynolds)} at ${this.cells} cells per length needs more nodes than a graded grid can have. Lower the Reynolds number or cells, and check that length is in the shape's own unit.`,
        { cause },
      );
    }
  }
}
