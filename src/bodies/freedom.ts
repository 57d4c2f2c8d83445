import type { BaseGrid } from '../axis/base-grid';
import { momentsOf } from '../geometry/integrate';
import type { BaseShape } from '../geometry/shape';
import { isFiniteRange } from '../support/bounds';
import { checkOptions, finite, isList, nonNegative, oneOf, pair, positive, refuse } from '../support/checks';
import type { Vector } from '../support/vector';

/** One of the three ways in which a rigid body can move. */
export type DegreeOfFreedom = 'x' | 'y' | 'angle';

const DIRECTIONS: readonly DegreeOfFreedom[] = ['x', 'y', 'angle'];

/** A rigid body that the fluid moves. Forces and torques are per unit depth and per unit density of the fluid. */
export interface FreeOptions {
  /** Over the fluid's. A mask has a least density that it can carry, about 0.45 for a disc 24 cells across. */
  density: number;
  /** The body feels its weight less its buoyancy. The fluid's own weight is left out, as it moves nothing. */
  gravity?: Vector;
  /** Springs to the place where the shape was built, and dampers. */
  stiffness?: Partial<Record<DegreeOfFreedom, number>>;
  damping?: Partial<Record<DegreeOfFreedom, number>>;
  /** The directions in which it is held. */
  fixed?: readonly DegreeOfFreedom[];
  /** Of the body's excess of mass over the fluid's, in a new state. Default none. */
  velocity?: Vector;
  angularVelocity?: number;
}

const WHO = 'PenalizedOperator free';

/** What a free body is, apart from where it is. Each list has one number for each {@link DegreeOfFreedom}. */
export class Freedom {
  readonly density: number;
  readonly centroid: Vector;
  /** The area, twice, and its polar moment: the inertia of the fluid that the body stands in for. */
  readonly volume: readonly number[];
  /** The body's own inertia less that. */
  readonly excess: readonly number[];
  readonly weight: readonly number[];
  readonly stiffness: readonly number[];
  readonly damping: readonly number[];
  readonly isFree: readonly boolean[];
  readonly start: readonly number[];

  constructor(shape: BaseShape, grid: BaseGrid, options: FreeOptions) {
    if (grid.dimension !== 2) throw new RangeError(`${WHO}: needs a 2D grid, but got ${grid.toString()}.`);
    checkOptions(WHO, options, [
      'density',
      'gravity',
      'stiffness',
      'damping',
      'fixed',
      'velocity',
      'angularVelocity',
    ]);
    this.density = positive(WHO, 'density', options.density);
    if (!shape.bounds.every(isFiniteRange))
      throw new RangeError(
        `${WHO}: ${shape.name} is unbounded, so it has no mass or centroid. Free a bounded shape, or give this one bounds.`,
      );
    const {
      volume: area,
      centroid,
      spread,
    } = momentsOf(shape, Math.min(...grid.spacing, shape.traits.size / 128) / 2);
    if (!(area > 0))
      throw new RangeError(`${WHO}: ${shape.name} has no area, and so no mass. Give it a thickness.`);
    this.centroid = centroid;
    this.volume = [area, area, area * (spread[0][0] + spread[1][1])];
    this.excess = this.volume.map((each) => (this.density - 1) * each);
    this.weight = [...pair(WHO, 'gravity', options.gravity ?? [0, 0]).map((g) => g * this.excess[0]), 0];
    [this.stiffness, this.damping] = (['stiffness', 'damping'] as const).map((name) => {
      checkOptions(`${WHO} ${name}`, options[name] ?? {}, DIRECTIONS);
      return DIRECTIONS.map((direction) =>
        nonNegative(WHO, `${name}.${direction}`, options[name]?.[direction] ?? 0),
      );
    });
    const { fixed = [] } = options;
    if (!isList(fixed)) refuse(WHO, 'fixed', "a list such as ['x', 'angle']", fixed);
    for (const direction of fixed) oneOf(WHO, 'each of fixed', direction, DIRECTIONS);
    this.isFree = DIRECTIONS.map((direction) => !fixed.includes(direction));
    this.start = [
      ...pair(WHO, 'velocity', options.velocity ?? [0, 0]),
      finite(WHO, 'angularVelocity', options.angularVelocity ?? 0),
    ];
  }
}
