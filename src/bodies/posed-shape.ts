import { type AffineMap, rotationMatrix } from '../geometry/affine';
import { ballOf, type BaseShape, makeShape } from '../geometry/shape';
import { createPoint } from '../support/vector';
import { angularPart, type Rigid } from './pose';

/** A shape that is carried rigidly to any pose, without making a new one. */
export class PosedShape {
  /** Where `moveTo` last put it. */
  readonly shape: BaseShape;
  private readonly bounds: number[][];
  /** The parts of an unbounded union, which wrap across periodic edges one by one. */
  private readonly members: PosedShape[];
  private readonly angle = createPoint();

  /** @param map - From the shape as it was built. It turns about the pivot, and `moveTo` changes it. */
  constructor(
    private readonly original: BaseShape,
    readonly map: AffineMap,
  ) {
    const { name, bounds, traits } = original;
    const distance = map.pulledBack(original);
    const radius = ballOf(original)?.radius;
    this.bounds = bounds.map((range) => [...range]);
    this.members = traits.members?.map((member) => new PosedShape(member, map)) ?? [];
    this.shape = makeShape(name, this.bounds, distance, {
      ...traits,
      members: traits.members && this.members.map(({ shape }) => shape),
      ball: radius ? { distance, center: createPoint(), radius } : undefined,
    });
  }

  /** @param position - The offset and the angle. */
  moveTo(position: Rigid): BaseShape {
    const { map, angle } = this;
    for (let axis = 0; axis < this.bounds.length; axis++) map.to[axis] = map.from[axis] + position[axis];
    angularPart(position, angle);
    rotationMatrix(angle[0], angle[1], angle[2], map.turn);
    return this.follow();
  }

  private follow(): BaseShape {
    const { map, original, shape, members } = this;
    map.imageOf(original.bounds, this.bounds);
    for (let k = 0; k < members.length; k++) members[k].follow();
    const from = original.traits.ball;
    const to = shape.traits.ball;
    for (let axis = 0; from && to && axis < 3; axis++) to.center[axis] = map.imageAlong(axis, from.center);
    return shape;
  }
}
