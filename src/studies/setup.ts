import { spacingAt } from '../axis/axis';
import type { BaseGrid, GradedGridOptions, GridOptions, MadeAxes } from '../axis/base-grid';
import type { Zone } from '../axis/graded-axis';
import type { BodyOptions } from '../bodies/body';
import type { Flow } from '../flow/flow';
import { readShape } from '../geometry/custom';
import type { BaseShape } from '../geometry/shape';
import { type Bounds, enclose, middleOf, sidesOf } from '../support/bounds';
import { brief, letters, listOf, nonNegative, positive, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import { explained, forPrograms, option } from '../support/wording';
import type { State } from '../time/equation';
import type { SteadyOptions } from '../time/steady';
import type { MaskOptions } from '../walls/base-mask';
import { reachOf } from './reach';

/** What a grid is for: a steady solve, the test of that flow's stability, a run, or the transient before that run. */
export type Purpose = 'steady' | 'stability' | 'run' | 'transient';

/** A shape with the options of its penalty. */
export type FullBody<Shape extends BaseShape = BaseShape> = { shape: Shape } & BodyOptions;

/** The options that streams have in either dimension. */
export interface BaseStreamOptions {
  nu: number;
  speed: number;
  length: number;
  cells?: number;
  region?: Bounds;
  scalars?: Readonly<Record<string, { diffusivity: number }>>;
  threads?: number;
  log?: (line: string) => void;
}

/** A flow that is ready to solve. Its first penalties are the study's bodies. */
export interface Apparatus<F extends Flow = Flow> {
  readonly flow: F;
  /** The axes along which it is taken to be symmetric. */
  readonly mirrors: readonly number[];
  /** The speed along x with no body in the way. */
  undisturbed(this: void, y: number): number;
  /** For each scalar: its mean and its spread, where they must settle before a run is over. */
  scalarMoments?(state: State): number[][];
  /** Only in a channel. */
  readonly walls?: F['penalties'][number];
  pressureDrop?(state: State): number;
}

/** The bodies and scales of a study in a stream. Each dimension adds the resolution, the box and the masks that suit them. */
export abstract class BaseSetup<
  F extends Flow = Flow,
  Options extends BaseStreamOptions = BaseStreamOptions,
> {
  readonly nu: number;
  readonly speed: number;
  readonly length: number;
  readonly bodies: readonly FullBody[];
  readonly moves: boolean;
  /** A box that the bodies never leave. */
  abstract readonly region: Bounds;
  /** The length that sets the boundary layer of the largest piece, and the width that the wavelength of its vortices goes by. */
  abstract readonly size: number;
  abstract readonly wakeWidth: number;
  /** How many pieces the bodies have. */
  abstract readonly pieces: number;
  /** What a force along each axis, and then a torque, is divided by to give its coefficient. */
  abstract readonly units: Vector;
  abstract readonly steadyOptions: SteadyOptions;
  /** The widths, in cells, that a release has given to the masks of this study's steady flow. */
  readonly maskWidths: readonly number[] = [2];

  protected constructor(
    readonly who: string,
    readonly dimension: number,
    bodies: unknown,
    readonly options: Options,
  ) {
    [this.nu, this.speed, this.length] = (['nu', 'speed', 'length'] as const).map((name) =>
      positive(who, name, options[name]),
    );
    this.bodies = listOf(bodies).map((body) => {
      const full = (
        typeof body === 'object' && body !== null && 'shape' in body ? body : { shape: body }
      ) as FullBody;
      return { ...full, shape: readShape(who, full.shape, dimension) };
    });
    this.moves = this.bodies.some(
      ({ motion, shapeAt, targetAt, free }) => motion ?? shapeAt ?? targetAt ?? free,
    );
  }

  /** Per `length`, at the bodies. */
  abstract cellsFor(purpose: Purpose): number;
  abstract spacing(purpose: Purpose): number;
  /** @param box - That of another grid, to share. */
  abstract gridFor(purpose: Purpose, box?: Bounds): F['grid'];
  /** A grid that a checkpoint describes. */
  abstract storedGrid(options: GridOptions, axes: MadeAxes): F['grid'];
  abstract wall(grid: BaseGrid, purpose: Purpose): MaskOptions;
  /** The eta that the releases which stored none gave to a run on some grid. */
  abstract earlierRunEta(grid: BaseGrid): number;
  /** Puts the bodies and the stream on any grid that the study has had. */
  abstract assemble(
    grid: F['grid'],
    wall: MaskOptions,
    purpose: Purpose,
    mirrors: readonly number[],
  ): Apparatus<F>;
  /** The same bodies with other options. */
  protected abstract with(options: Options): BaseSetup<F, Options>;

  mirrors(_purpose: Purpose): readonly number[] {
    return [];
  }

  build(purpose: Purpose, box?: Bounds, mirrors = this.mirrors(purpose)): Apparatus<F> {
    const grid = this.gridFor(purpose, box);
    return this.assemble(grid, this.wall(grid, purpose), purpose, mirrors);
  }

  /** Of the largest piece. */
  get reynolds(): number {
    return (this.speed * this.size) / this.nu;
  }

  /** How a message names the Reynolds number, which is by `length`. */
  get named(): string {
    return `Re ${brief((this.speed * this.length) / this.nu)}`;
  }

  /** In which the stream passes the largest piece. */
  get time(): number {
    return this.size / this.speed;
  }

  /** The same problem in a fluid this many times as viscous, on the grid that suits it. */
  thickened(factor: number): BaseSetup<F, Options> {
    const { options } = this;
    const scalars = Object.entries(options.scalars ?? {}).map(
      ([name, scalar]) => [name, { ...scalar, diffusivity: factor * scalar.diffusivity }] as const,
    );
    return this.with({
      ...options,
      ...(options.scalars && { scalars: Object.fromEntries(scalars) }),
      nu: factor * this.nu,
      // A user's own cells may be all that the machine has room for.
      cells: this.dimension === 3 ? options.cells : undefined,
      log() {},
    });
  }

  /** The same problem with the cells that some grid has at the bodies. */
  withCellsOf({ axes }: BaseGrid): BaseSetup<F, Options> {
    const cells = this.length / spacingAt(axes[0], middleOf(this.region)[0]);
    return this.with({ ...this.options, cells: Math.floor(cells + 0.05), log() {} });
  }

  /** The region that was given, or else the reach of the bodies. */
  protected readRegion(): Bounds {
    const {
      who,
      options: { region },
      dimension,
    } = this;
    if (region === undefined)
      return enclose(this.bodies.map((body) => reachOf(who, body, this.length / this.speed)));
    if (region?.length !== dimension)
      refuse(who, 'region', `one [low, high] for each of ${letters(dimension)}`, region);
    for (const side of sidesOf(region)) nonNegative(who, 'each side of region', side);
    return region;
  }

  /** Makes a graded grid, or says in the study's own terms why it cannot. */
  protected graded<Grid>(
    kind: { graded(options: GradedGridOptions): Grid },
    bounds: Bounds,
    zones: Zone[],
    growth: number,
  ): Grid {
    try {
      return kind.graded({ bounds, periodic: true, zones, growth });
    } catch (cause) {
      throw explained(
        new RangeError(
          `${this.who}: ${this.named} at ${this.cellsFor('run')} cells per length needs more nodes than a graded grid can have. ` +
            `Lower the Reynolds number or ${option('cells')}, or bring the bodies closer together. ${forPrograms("Check that length is in the shape's own unit.")}`,
          { cause },
        ),
      );
    }
  }
}

/** The coarsest spacing on which a wake still sheds at about the right frequency. Transients and tests of stability are run there. */
export function coarseSpacing({ size, reynolds }: BaseSetup, fine: number, leastCells: number): number {
  return Math.max(fine, Math.min(2.5 * fine, size / Math.max(leastCells, 1.2 * Math.sqrt(reynolds))));
}

/** The box of an open stream, which has room upstream for an inlet. */
export function openBox(region: Bounds, reach: number): Bounds {
  return middleOf(region).map((middle, axis) => [middle - (axis === 0 ? 2 : 1) * reach, middle + reach]);
}

/** How far such a box reaches. */
export function reachIn({ axes }: BaseGrid): number {
  return axes[0].length / 3;
}

/** The zone behind the bodies, given how far it reaches behind them and to their sides. */
export function zoneBehind(region: Bounds, behind: number, aside: number, spacing: number): Zone {
  return {
    bounds: region.map(([low, high], axis) =>
      axis === 0 ? [high, high + behind] : [low - aside, high + aside],
    ),
    spacing,
  };
}
