import type { BaseGrid } from '../axis/base-grid';
import { type GivenShape, readShape } from '../geometry/custom';
import type { BaseShape } from '../geometry/shape';
import type { Coverage } from '../masks/coverage';
import type { Mask } from '../masks/mask';
import { reportCoarseCells, reportCoverage } from '../masks/report';
import { type Bounds, isFiniteRange } from '../support/bounds';
import {
  type AtPoint,
  ofPlace,
  type OfPlace,
  ofTimeAndPlace,
  type OfTimeAndPlace,
} from '../support/callbacks';
import { refuse, showPlace, vector } from '../support/checks';
import { createPoint, type Vector } from '../support/vector';
import type { Edge } from '../walls/edge';
import { fluxEdge } from '../walls/flux-edge';
import { checkTogether, type Role, type Target } from '../walls/penalty';
import { Freedom, type FreeOptions } from './freedom';
import { Path } from './path';
import type { GivenPose } from './pose';
import {
  type Condition,
  type GivenCondition,
  type Prescribed,
  readConditions,
} from './scalars/wall-condition';

/** The options of a penalty, in either dimension. */
export interface BodyOptions {
  target?: Target | OfPlace<Target>;
  targetAt?: OfTimeAndPlace<Target>;
  motion?: (t: number) => GivenPose;
  pivot?: Vector;
  shapeAt?: (t: number) => GivenShape;
  strength?: OfPlace<number>;
  scalars?: Readonly<Record<string, GivenCondition>>;
  free?: FreeOptions;
  role?: Role;
}

/** What only the library asks of a body. */
export interface Making {
  /** Its surface is wet only within this box, and it does not wrap along the axes where the box ends. */
  readonly within?: Bounds;
  /** For a scalar's copy: the body whose pose it takes, its own edge, and the value that it holds. */
  readonly leader?: Body;
  readonly edge?: Edge;
  readonly value?: Prescribed;
}

const WHO = 'PenalizedOperator';

/** A solid as its user described it. It has no place of its own: a placement gives it one. */
export class Body {
  readonly dimension: number;
  /** The shape as it was built, with a true distance. */
  readonly shape: BaseShape;
  readonly pivot: Vector;
  readonly hasPivot: boolean;
  readonly path?: Path;
  readonly freedom?: Freedom;
  readonly conditions: ReadonlyMap<string, Condition>;
  readonly target?: AtPoint<Target>;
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
  readonly within?: Bounds;
  /** Whether `within` keeps it from wrapping where its shape would. */
  readonly isCut: boolean;
  private readonly edge: Edge;
  private readonly strength?: AtPoint<number>;
  private readonly point = createPoint();
  private reported = false;
  private reportedCoarse = false;
  /** Whether a deforming shape is a level set, and not a distance. Its first shape decides. */
  private correct?: (shape: BaseShape) => BaseShape;

  constructor(
    readonly grid: BaseGrid,
    readonly mask: Mask,
    private readonly options: BodyOptions,
    { leader, edge = mask.edge(grid), within, value }: Making = {},
  ) {
    const { target, targetAt, motion, pivot, shapeAt, strength, free } = options;
    const dimension = (this.dimension = mask.space.dimension);
    checkTogether(options, dimension);
    this.conditions = readConditions(WHO, dimension, options.scalars);
    this.role = options.role ?? (strength && 'sponge');
    if (this.role === 'sponge' && [...this.conditions.values()].some(({ holds }) => !holds))
      throw new TypeError(
        `${WHO}: a sponge has no surface to set a flux on. Give each of its scalars a value.`,
      );
    this.moves = (motion ?? free) !== undefined || leader?.moves === true;
    this.deforms = shapeAt !== undefined;
    this.varies = (shapeAt ?? targetAt) !== undefined || value?.varies === true;
    this.changes = this.moves || this.varies;
    this.isShaped = value ? value.constant === undefined : typeof (target ?? targetAt) === 'function';
    this.target = this.isShaped && value ? value.at : this.readTarget(value?.constant ?? target, targetAt);
    this.strength = strength && ofPlace(strength, dimension);
    this.leader = leader;
    this.within = within;
    this.isCut = (within ?? []).some(
      (range, axis) => isFiniteRange(range) && isFiniteRange(mask.shape.bounds[axis]),
    );

    this.edge = edge;
    this.hasPivot = pivot !== undefined;
    this.shape = this.deforms ? mask.shape : mask.shapeOn(grid);
    if (this.moves) this.shape = mask.space.cover(grid, edge).forMotion(this.shape);
    if (free !== undefined) this.freedom = new Freedom(this.shape, grid, free);
    this.pivot = vector(WHO, 'pivot', this.freedom?.centroid ?? pivot ?? mask.shape.traits.center, dimension);
    if (motion) this.path = new Path(motion, mask.shape.name, mask.eta, grid.periods);
  }

  /** The same solid as one scalar sees it: with a mask for its diffusivity if it holds a value, and otherwise with the edge of a flux. */
  forScalar(diffusivity: number, { holds, value }: Condition): Body {
    const { grid, within } = this;
    const { shapeAt, strength } = this.options;
    const role = this.role === 'sponge' ? this.role : strength ? 'porous' : 'solid';
    const options = { shapeAt, strength, pivot: this.pivot, role, target: 0 } as const;
    if (!holds || !value)
      return new Body(grid, this.mask, options, { leader: this, within, edge: fluxEdge() });
    const mask = this.mask.like(this.mask.shape, diffusivity);
    const edge = { ...mask.edge(grid), blocksThinParts: false };
    return new Body(grid, mask, options, { leader: this, within, edge, value });
  }

  createCoverage(): Coverage {
    const { grid, within, isCut } = this;
    const periods = grid.periods.map((period, axis) =>
      within && isCut && isFiniteRange(within[axis]) ? 0 : period,
    );
    return this.mask.space.cover(grid, this.edge, periods);
  }

  shapeAt(t: number): BaseShape {
    const shape = readShape(
      'shapeAt',
      this.options.shapeAt ? this.options.shapeAt(t) : this.shape,
      this.dimension,
    );
    this.correct ??= this.mask.space.correction(shape, this.grid);
    return this.correct(shape);
  }

  /** Lays the mask over the body's shape, wherever that now is. */
  cover(coverage: Coverage, shape: BaseShape): void {
    coverage.scan(shape);
    // A sponge or a bed may fill the whole box.
    const isSoft = this.role === 'sponge' || this.role === 'porous';
    if (!this.reported && !this.leader && !(isSoft && coverage.count > 0)) reportCoverage(coverage, shape);
    this.reported = true;
    this.reportedCoarse ||=
      this.role === 'sponge' || this.leader !== undefined || reportCoarseCells(coverage);
    if (this.strength) this.weaken(coverage, this.strength);
  }

  private readTarget(
    target: BodyOptions['target'],
    targetAt: BodyOptions['targetAt'],
  ): AtPoint<Target> | undefined {
    const { dimension } = this;
    if (target === undefined) return targetAt && ofTimeAndPlace(targetAt, dimension);
    if (typeof target === 'function') return ofPlace(target, dimension);
    const constant = Number.isFinite(target)
      ? target
      : vector(WHO, 'a constant target, if not a finite number,', target, dimension);
    return constant !== 0 || this.moves ? () => constant : undefined;
  }

  private weaken(coverage: Coverage, strength: AtPoint<number>): void {
    const { point } = this;
    for (let k = 0; k < coverage.count; k++) {
      const factor = strength(0, coverage.placeAt(k, point));
      if (!(factor >= 0 && factor <= 1))
        refuse(WHO, `the strength at ${showPlace(point, this.dimension)}`, 'from 0 to 1', factor);
      coverage.chi[k] *= factor;
      if (coverage.hasThinParts && this.edge.blocksThinParts) coverage.across[k] *= factor;
    }
  }
}
