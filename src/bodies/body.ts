import { checkTogether, type Role, type Target } from '../walls/penalty';
import { pair, refuse } from '../support/checks';
import type { Vector } from '../support/vector';
import type { Edge } from '../walls/edge';
import { fluxEdge } from '../walls/flux-edge';
import { inferBounds, trueDistance } from '../2d/geometry/measure';
import { removeSeams } from '../2d/geometry/seams';
import { type Bounds, EVERYWHERE, type Shape, type ShapeLike, toShape } from '../2d/geometry/shape';
import { isFiniteRange } from '../support/bounds';
import { checkGrid, type Grid, periodsOf } from '../2d/grid/grid';
import { Coverage } from '../2d/masks/coverage';
import type { MaskFunction } from '../2d/masks/mask-function';
import { reportCoarseCells, reportCoverage } from '../masks/report';
import { Freedom, type FreeOptions } from './freedom';
import { Path } from './path';
import { Placement } from './placement';
import { type Pose, readPose, refusePose } from './pose';
import { type Condition, readConditions, type WallCondition } from './scalars/wall-condition';

/** Functions of time are called out of order, and a little ahead of the present, so within a step they must depend on time alone. */
export interface PenaltyOptions {
  /**
   * u_s: a constant, or a function of position. Default 0. It is used wherever the mask is not zero, which is a
   * little beyond the surface. Across a periodic edge, positions continue from the solid's own side.
   */
  target?: Target | ((x: number, y: number) => Target);
  /** A target that changes with time. */
  targetAt?: (t: number, x: number, y: number) => Target;
  /** Moves the solid rigidly, and gives it the velocity of that motion. */
  motion?: (t: number) => Pose;
  /** The point that a motion turns about and that torque is taken about. Default: the middle of the shape. */
  pivot?: Vector;
  /** A deforming solid, in place of the mask's own shape. Give its velocity as `targetAt`. */
  shapeAt?: (t: number) => ShapeLike;
  /** Weakens the penalty by a factor from 0 to 1, for a sponge or a porous bed. */
  strength?: (x: number, y: number) => number;
  /** What it does to each of a flow's scalars, by name. A solid insulates any that are not listed. */
  scalars?: Readonly<Record<string, WallCondition>>;
  /** Lets the fluid move it. Its pivot is then its centroid. */
  free?: FreeOptions;
  /**
   * What it is. Left out, a body with a `strength` is a sponge, one whose eta is ten times the least in its flow and whose layer
   * is a cell thick is porous, and any other is solid.
   */
  role?: Role;
}

/** What only the library asks of a body. */
export interface Making {
  /** Its surface is wet only within this box, and it does not wrap along the axes where the box ends. */
  readonly within?: Bounds;
  /** For a scalar's copy: the body whose pose it takes, and its own edge. */
  readonly leader?: Body;
  readonly edge?: Edge;
}

const WHO = 'PenalizedOperator';

/** A solid as its user described it. It has no place of its own: a {@link Placement} gives it one. */
export class Body {
  /** The shape as it was built, with a true distance. */
  readonly shape: Shape;
  readonly pivot: Vector;
  readonly hasPivot: boolean;
  readonly path?: Path<Pose>;
  readonly freedom?: Freedom;
  readonly conditions: ReadonlyMap<string, Condition>;
  readonly target?: (t: number, x: number, y: number) => Target;
  /** Whether it moves rigidly; has a new shape at each time; has a shape or a target that depends on time; or any of those. */
  readonly moves: boolean;
  readonly deforms: boolean;
  readonly varies: boolean;
  readonly changes: boolean;
  /** Whether its target may differ from point to point. */
  readonly isShaped: boolean;
  /** Undefined if it is left to the flow to tell a solid from a porous bed. */
  readonly role?: Role;
  readonly leader?: Body;
  readonly within: Bounds;
  /** Whether `within` keeps it from wrapping where its shape would. */
  readonly isCut: boolean;
  private readonly edge: Edge;
  /** The one placement of a body that never changes. */
  private readonly still?: Placement;
  private reported = false;
  private reportedCoarse = false;
  /** Whether a deforming shape is a level set, and not a distance. Its first shape decides. */
  private correct?: (shape: Shape) => Shape;

  constructor(
    readonly grid: Grid,
    readonly mask: MaskFunction,
    private readonly options: PenaltyOptions,
    { leader, edge = mask.edge(grid), within = EVERYWHERE }: Making = {},
  ) {
    const { target, targetAt, motion, pivot, shapeAt, strength, free } = options;
    checkTogether(options, ['x', 'y']);
    this.conditions = readConditions(WHO, options.scalars);
    this.role = options.role ?? (strength && 'sponge');
    if (this.role === 'sponge' && [...this.conditions.values()].some(({ holds }) => !holds))
      throw new TypeError(
        `${WHO}: a sponge has no surface to set a flux on. Give each of its scalars a value.`,
      );
    this.moves = (motion ?? free) !== undefined || leader?.moves === true;
    this.deforms = shapeAt !== undefined;
    this.varies = (shapeAt ?? targetAt) !== undefined;
    this.changes = this.moves || this.varies;
    this.isShaped = typeof (target ?? targetAt) === 'function';
    this.leader = leader;
    this.within = within;
    this.isCut = within.some((range, axis) => isFiniteRange(range) && isFiniteRange(mask.shape.bounds[axis]));
    if (typeof target === 'function') this.target = (_, x, y) => target(x, y);
    else if (target !== undefined) {
      const constant = Number.isFinite(target)
        ? target
        : pair(WHO, 'a constant target, if not a finite number,', target);
      if (constant !== 0 || this.moves) this.target = () => constant;
    } else this.target = targetAt;

    this.edge = edge;
    this.hasPivot = pivot !== undefined;
    this.shape = this.deforms ? mask.shape : mask.shapeOn(grid);
    if (this.moves) {
      const { spacing, reach } = new Coverage(grid, this.edge);
      this.shape = removeSeams(inferBounds(this.shape, grid.bounds, periodsOf(grid)), spacing, reach);
    }
    if (free !== undefined)
      this.freedom = new Freedom(this.shape, Math.min(...checkGrid(`${WHO} free`, grid, 2).spacing), free);
    this.pivot = pair(WHO, 'pivot', this.freedom?.centroid ?? pivot ?? mask.shape.traits.center);
    if (motion)
      this.path = new Path(
        { angles: 1, read: readPose, refuse: refusePose },
        motion,
        mask.shape.name,
        mask.eta,
        periodsOf(grid),
      );
    if (!this.changes) this.still = this.createPlacement();
  }

  /** The same solid as one scalar sees it: with a mask for its diffusivity if it holds a value, and otherwise with the edge of a flux. */
  forScalar(diffusivity: number, { holds, value }: Condition): Body {
    const { shapeAt, strength } = this.options;
    const common = {
      shapeAt,
      strength,
      pivot: this.pivot,
      role: this.role === 'sponge' ? this.role : strength ? 'porous' : 'solid',
    } as const;
    const making = { leader: this, within: this.within };
    if (!holds || !value)
      return new Body(this.grid, this.mask, { ...common, target: 0 }, { ...making, edge: fluxEdge() });
    const target = value.varies
      ? { targetAt: value.at }
      : { target: value.constant ?? ((x: number, y: number) => value.at(0, x, y)) };
    const mask = this.mask.withDiffusivity(diffusivity);
    return new Body(
      this.grid,
      mask,
      { ...common, ...target },
      {
        ...making,
        edge: { ...mask.edge(this.grid), blocksThinParts: false },
      },
    );
  }

  createPlacement(): Placement {
    const periods = periodsOf(this.grid).map((period, axis) =>
      this.isCut && isFiniteRange(this.within[axis]) ? 0 : period,
    );
    return this.still ?? new Placement(this, new Coverage(this.grid, this.edge, periods));
  }

  shapeAt(t: number): Shape {
    const shape = toShape('shapeAt', this.options.shapeAt ? this.options.shapeAt(t) : this.shape);
    return (this.correct ??= trueDistance(
      shape,
      this.grid.axes.map(({ nodes }) => nodes),
    ))(shape);
  }

  /** Lays the mask over the body's shape, wherever that now is. */
  cover(coverage: Coverage, shape: Shape): void {
    coverage.scan(shape);
    // A sponge or a bed may fill the whole box.
    const isSoft = this.role === 'sponge' || this.role === 'porous';
    if (!this.reported && !this.leader && !(isSoft && coverage.count > 0)) reportCoverage(coverage, shape);
    this.reported = true;
    this.reportedCoarse ||=
      this.role === 'sponge' || this.leader !== undefined || reportCoarseCells(coverage);
    const { strength } = this.options;
    for (let k = 0; strength && k < coverage.count; k++) {
      const factor = strength(coverage.x(k), coverage.y(k));
      if (!(factor >= 0 && factor <= 1))
        refuse(WHO, `the strength at (${coverage.x(k)}, ${coverage.y(k)})`, 'from 0 to 1', factor);
      coverage.chi[k] *= factor;
    }
  }
}
