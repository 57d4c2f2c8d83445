import type { BaseGrid, GridOptions, MadeAxes } from '../../axis/base-grid';
import { unionOf } from '../../geometry/combine';
import { type BaseShape, isBounded, makeShape } from '../../geometry/shape';
import {
  type Apparatus,
  BaseSetup,
  coarseSpacing,
  openBox,
  type Purpose,
  reachIn,
  zoneBehind,
} from '../../studies/setup';
import { bisect } from '../../support/bisect';
import { type Bounds, enclose, everywhere, sidesOf } from '../../support/bounds';
import { isList, oneOf, positive, refuse } from '../../support/checks';
import { sizeOf } from '../../support/field';
import type { Vector } from '../../support/vector';
import { warn } from '../../support/warnings';
import type { MaskOptions } from '../../walls/base-mask';
import { checkOptions3D, type PenaltyOptions } from '../bodies/options';
import { PenalizedOperator } from '../bodies/penalized-operator';
import { SpectralNS3D } from '../flow/spectral-ns3d';
import type { ShapeLike } from '../geometry/shape';
import { Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { frontalArea } from './frontal-area';
import { isSymmetric, middleOfThree, type Piece, piecesOf } from './pieces';

const { ceil, exp, max, min, PI, sqrt } = Math;

/** A shape, or a shape with any of the options of `PenalizedOperator`, such as a `target`. */
export type StudyBody = ShapeLike | ({ shape: ShapeLike } & PenaltyOptions);

export interface StreamOptions {
  /** The kinematic viscosity, and the speed of the stream, which runs along +x. */
  nu: number;
  speed: number;
  /** The length that the Reynolds and Strouhal numbers and `cells` refer to. */
  length: number;
  /** The area that coefficients refer to. Default: the bodies' frontal area. */
  area?: number;
  /** Cells per `length` at the bodies. Default: enough for a steady drag to 2 %. */
  cells?: number;
  /** A box that the bodies never leave. Default: found from their shapes and motions. */
  region?: Bounds;
  /** The mirror planes to use. Default: for `steady()` those that the bodies have, and for `run()` none. */
  mirrors?: readonly ('y' | 'z')[];
  threads?: number;
  /** Receives the line that gives the grid, the memory and the time to expect. Default `console.log`. */
  log?: (line: string) => void;
}

export const WHO = 'windTunnel';

/** Cells across a body: for each `sqrt(Re)`, and at least. A slender one has edges, and needs more. */
const [CELLS_PER_ROOT, BLUFF, SLENDER] = [2.1, 14, 24];

/** The box reaches this many sizes of the bodies, or viscous lengths. A 3D disturbance dies away quickly, so cells may grow fast. */
const [REACH, GROWTH] = [25, 0.35];

/** In sizes of the bodies: the most that it reaches. In creeping flow the box then adds 0.1 % to the drag. */
const FARTHEST = 1000;

/** About how many nodes an axis has outside the fine zone. */
const GRADED_NODES = 40;

/** In cells: the layer `sqrt(nu eta)` of a steady solve. Less would leak less, and cost more products. A slender body has little behind its surface to stop a leak. */
const STEADY_LAYER = { bluff: 0.1, slender: 0.05 };

/** In a run, this fraction of the eta that suits RK4 costs only a few more stages. */
const ETA_FRACTION = 0.2;

/** In sizes of the body: how far a wake is resolved behind it and to its sides. */
const WAKES = {
  steady: { behind: 1.5, aside: 0 },
  run: { behind: 6, aside: 0.4 },
  stability: { behind: 3, aside: 0.25 },
};

/** The default cells are held to about this many nodes, unless the bodies' boxes alone ask for more. */
const MOST_NODES = 2 ** 22;

/** The bodies and scales of a 3D stream, and the flows that suit them. */
export class Setup extends BaseSetup<SpectralNS3D, StreamOptions> {
  readonly steadyOptions = { tolerance: 0.2, maxEvaluations: 10000 };
  readonly region: Bounds;
  readonly size: number;
  readonly wakeWidth: number;
  readonly pieces: number;
  readonly cells: number;
  readonly area: number;
  readonly units: Vector;
  private readonly all: readonly Piece[];

  constructor(bodies: StudyBody | readonly StudyBody[], options: StreamOptions) {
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
    super(WHO, 3, bodies, options);
    if (this.bodies.length === 0) refuse(WHO, 'the bodies', 'one or more', bodies);
    for (const body of this.bodies) checkOptions3D(WHO, body, Object.keys(body));
    const bounded = this.bodies.map(({ shape }) => shape).filter(isBounded);
    this.region = enclose([this.readRegion(), ...bounded.map(({ bounds }) => bounds)]);
    // A ground or a wall without end sets no scale.
    this.all = (bounded.length > 0 ? bounded : this.bodies.map(({ shape }) => shape)).flatMap((shape) =>
      piecesOf(shape, this.region),
    );
    this.pieces = this.all.length;
    this.size = this.wakeWidth = this.all.reduce((most, { size }) => max(most, size), 0);
    this.cells = this.chooseCells(bounded);
    this.area = positive(WHO, 'area', options.area ?? this.findArea(bounded));
    this.units = [0, 1, 2, 3, 4, 5].map((k) => (this.speed ** 2 * this.area * (k < 3 ? 1 : this.length)) / 2);
  }

  cellsFor(): number {
    return this.cells;
  }

  spacing(purpose: Purpose): number {
    const fine = this.length / this.cells;
    return purpose === 'stability' ? coarseSpacing(this, fine, 8) : fine;
  }

  override mirrors(purpose: Purpose): readonly number[] {
    const { mirrors, region } = this.options;
    if (mirrors !== undefined && !isList(mirrors))
      refuse(WHO, 'mirrors', "a list of axes, such as ['y', 'z']", mirrors);
    if (mirrors) return mirrors.map((name) => 'xyz'.indexOf(oneOf(WHO, 'each mirror', name, ['y', 'z'])));
    const isPlain = this.bodies.every((body) =>
      Object.keys(body).every((key) => key === 'shape' || key === 'pivot'),
    );
    if (purpose !== 'steady' || region || !isPlain) return [];
    const whole = unionOf(this.bodies.map(({ shape }) => shape));
    return [1, 2].filter((axis) => isSymmetric(whole, this.all, axis, this.spacing(purpose)));
  }

  gridFor(purpose: Purpose): Grid {
    const { size, region, nu, speed } = this;
    const [spacing, extent] = [this.spacing(purpose), max(...sidesOf(region))];
    const { behind, aside } = WAKES[purpose === 'transient' ? 'run' : purpose];
    const wake = zoneBehind(
      region,
      behind * size,
      aside * size,
      max(spacing, size * min(0.25, 2 / sqrt(this.reynolds))),
    );
    const reach =
      purpose === 'stability'
        ? extent + 6 * size
        : min(REACH * max(extent, (2 * nu) / speed), FARTHEST * extent);
    return this.graded(
      Grid,
      openBox(region, reach),
      [{ bounds: region, spacing }, wake],
      purpose === 'stability' ? 0.4 : GROWTH,
    );
  }

  storedGrid(options: GridOptions, axes: MadeAxes): Grid {
    return new Grid(options, axes);
  }

  wall(_: BaseGrid, purpose: Purpose): MaskOptions {
    const { nu } = this;
    const spacing = this.spacing(purpose);
    const layer = STEADY_LAYER[this.all.some(({ isSlender }) => isSlender) ? 'slender' : 'bluff'] * spacing;
    return {
      nu,
      eta:
        purpose === 'steady'
          ? layer ** 2 / nu
          : (purpose === 'stability' ? 3 : 1) * ETA_FRACTION * this.stepTime(spacing),
      profile: 'matched',
    };
  }

  /** A grid's cells are a little finer than was asked for. */
  earlierRunEta({ spacing }: BaseGrid): number {
    const [has, { cells = NaN }] = [this.length / max(...spacing), this.options];
    return (
      0.2 * this.stepTime(this.length / (Math.abs(has / cells - 1) < 0.02 ? cells : Math.floor(has + 0.05)))
    );
  }

  assemble(grid: Grid, wall: MaskOptions, _: Purpose, mirrors: readonly number[]): Apparatus<SpectralNS3D> {
    const { nu, speed } = this;
    const solids = this.bodies.map(
      ({ shape, ...options }) =>
        new PenalizedOperator(grid, new MaskFunction(shape, wall), options as PenaltyOptions),
    );
    const flow = new SpectralNS3D(grid, {
      nu,
      penalties: [...solids, this.sponge(grid)],
      meanFlow: [speed, 0, 0],
      mirrors: mirrors.map((axis) => (axis === 1 ? 'y' : 'z')),
      threads: this.options.threads,
    });
    return { flow, mirrors, undisturbed: () => speed };
  }

  protected with(options: StreamOptions): Setup {
    return new Setup(this.bodies as StudyBody[], { ...options, area: this.area });
  }

  /** One over the rate of the shortest waves, for a speed of twice the stream's. */
  private stepTime(spacing: number): number {
    const cutoff = (2 * PI) / (sqrt(3) * spacing);
    return 1 / (this.nu * cutoff ** 2 + 2 * this.speed * cutoff);
  }

  private chooseCells(bounded: readonly BaseShape[]): number {
    const { length, speed, nu, options } = this;
    const cellsOf = (pieces: readonly Omit<Piece, 'outline'>[]): number =>
      pieces.reduce((most, { size, isSlender }) => {
        const across = max(isSlender ? SLENDER : BLUFF, CELLS_PER_ROOT * sqrt((speed * size) / nu));
        // A piece is measured to about a thousandth.
        return max(most, ceil((across * length * (1 - 2e-3)) / size - 1e-2));
      }, 1);
    const needed = cellsOf(this.all);
    const ofBoxes = cellsOf(
      bounded.map(({ bounds }) => ({ size: middleOfThree(sidesOf(bounds)), isSlender: false })),
    );
    const nodesAt = (cells: number): number =>
      sizeOf(sidesOf(this.region).map((side) => (side * cells) / length + GRADED_NODES));
    const affordable =
      nodesAt(needed) <= MOST_NODES
        ? needed
        : Math.floor(bisect((cells) => nodesAt(cells) <= MOST_NODES, 0, needed, 20));
    const cells = positive(WHO, 'cells', options.cells ?? max(affordable, min(ofBoxes, needed)));
    if (cells < 0.6 * needed)
      warn(
        'under-resolved',
        `${WHO}: ${cells} cells per length are too few for these bodies at ${this.named}. Expect the drag to be 10 % or more out. Use ${needed} or more.`,
      );
    return cells;
  }

  private findArea(bounded: readonly BaseShape[]): number {
    const area = bounded.length > 0 ? frontalArea(unionOf(bounded)) : 0;
    if (area > 1e-4 * this.size ** 2) return area;
    throw new RangeError(
      `${WHO}: the bodies cast no shadow along the stream, so they have no frontal area. Give the area that coefficients should refer to.`,
    );
  }

  /** A smooth layer upstream. It leaves `exp(-9)` of the wake that comes round the periodic box. */
  private sponge(grid: Grid): PenalizedOperator {
    const { nu, speed } = this;
    const [middle, width] = [grid.bounds[0][0] + 0.6 * reachIn(grid), reachIn(grid) / 4];
    const layer = makeShape(
      'inlet',
      everywhere(3).with(0, [middle - 2.3 * width, middle + 2.3 * width]),
      (x) => Math.abs(x - middle) - 2.3 * width,
    );
    const mask = new MaskFunction(layer, { nu, eta: width / (5 * speed), shift: false });
    return new PenalizedOperator(grid, mask, {
      target: [speed, 0, 0],
      strength: (x) => exp(-(((x - middle) / width) ** 2)),
    });
  }
}
