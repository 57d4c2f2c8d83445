import type { Range } from '../../support/vector';
import { leastOf } from '../../geometry/least';
import {
  type Bounds,
  type DistanceFunction,
  EVERYWHERE,
  makeShape,
  meet,
  type Shape,
  type ShapeLike,
  toShape,
  type Traits,
} from './shape';
import { enclose, isFiniteRange } from '../../support/bounds';

const { max, min } = Math;

const isBounded = ({ bounds }: Shape): boolean => bounds.every(isFiniteRange);

/** The solid becomes fluid and the fluid solid: `outside(circle(...))` is a round container. */
export function outside(shape: ShapeLike): Shape {
  const { name, distance, traits } = toShape('outside', shape);
  return makeShape(`outside(${name})`, EVERYWHERE, (x, y) => -distance(x, y), {
    conservative: traits.conservative,
    seamsInside: traits.seamsOutside,
    seamsOutside: traits.seamsInside,
    center: traits.center,
    size: traits.size,
  });
}

/**
 * Solid wherever any of the shapes is. Its distance is the least of theirs, which falls short inside the solid
 * where they overlap or abut; a mask measures those places afresh, so no seam leaks.
 */
export function union(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  const members = readShapes('union', shapes);
  if (members.length === 1) return members[0];
  let least: DistanceFunction | undefined;
  const distance = (x: number, y = 0): number => (least ??= nearestOf(leavesOf(members)))(x, y);
  unions.set(distance, members);
  const apart =
    members.length < 20 && members.every((a, k) => members.slice(0, k).every((b) => areApart(a, b)));
  const bounds = enclose(members.map((member) => member.bounds));
  return makeShape('union', bounds, distance, {
    conservative: members.every(({ traits }) => traits.conservative),
    hasPlates: members.some(({ traits }) => traits.hasPlates),
    seamsInside: !apart || members.some(({ traits }) => traits.seamsInside),
    seamsOutside: members.some(({ traits }) => traits.seamsOutside),
    ...(members.every(isBounded)
      ? {}
      : {
          members: members.flatMap(
            (member) => (unions.has(member.distance) && member.traits.members) || member,
          ),
          ...middleOf(members, bounds),
        }),
  });
}

/** The members of each union, by its distance. */
const unions = /* @__PURE__ */ new WeakMap<DistanceFunction, readonly Shape[]>();

/** Unions within unions are opened, so that one built a shape at a time is as fast as one built from a list. */
function leavesOf(members: readonly Shape[]): Shape[] {
  const leaves: Shape[] = [];
  for (const stack = [...members]; stack.length > 0;) {
    const shape = stack.pop() as Shape;
    const inner = unions.get(shape.distance);
    if (inner) for (const member of inner) stack.push(member);
    else leaves.push(shape);
  }
  return leaves;
}

function nearestOf(members: readonly Shape[]): DistanceFunction {
  const bounded = members.length > 4 ? members.filter(isBounded) : [];
  const others = members.length > 4 ? members.filter((member) => !isBounded(member)) : members;
  const toBounded = bounded.length > 0 ? leastOf(bounded) : undefined;
  return (x, y) => {
    let least = toBounded ? toBounded(x, y) : Infinity;
    for (let k = 0; k < others.length; k++) least = min(least, others[k].distance(x, y));
    return least;
  };
}

/**
 * The middle of an unbounded whole, along the axes where its bounds give none. It is that of the largest container
 * among its parts, or else the mean of its unbounded parts'.
 */
function middleOf(members: readonly Shape[], bounds: Bounds): Pick<Traits, 'center' | 'size'> {
  const open = members.filter((member) => !isBounded(member)).map(({ traits }) => traits);
  const largest = max(...open.map(({ size }) => size).filter(Number.isFinite));
  const leading = largest > 0 ? open.filter(({ size }) => size === largest) : open;
  const center = bounds.map((range, axis) =>
    isFiniteRange(range)
      ? (range[0] + range[1]) / 2
      : leading.reduce((sum, traits) => sum + traits.center[axis], 0) / leading.length,
  );
  return { center, size: leading[0].size };
}

/** Solid where all of the shapes are. */
export function intersection(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return overlap('intersection', readShapes('intersection', shapes));
}

/** The first shape with the others cut out of it. */
export function difference(shape: ShapeLike, ...holes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return overlap('difference', [
    toShape('difference', shape),
    outside(union(readShapes('difference', holes))),
  ]);
}

function overlap(name: string, members: readonly Shape[]): Shape {
  const { distance, traits } = outside(union(members.map(outside)));
  const along = (axis: number): Range => {
    const low = members.reduce((most, { bounds }) => max(most, bounds[axis][0]), -Infinity);
    const high = members.reduce((least, { bounds }) => min(least, bounds[axis][1]), Infinity);
    return [low, max(low, high)];
  };
  const { conservative, seamsInside, seamsOutside } = traits;
  const bounds = [along(0), along(1)];
  const middle = bounds.every(isFiniteRange) ? {} : middleOf(members, bounds);
  return makeShape(name, bounds, distance, { conservative, seamsInside, seamsOutside, ...middle });
}

function readShapes(who: string, shapes: (ShapeLike | readonly ShapeLike[])[]): Shape[] {
  const members = shapes.flat().map((shape) => toShape(who, shape));
  if (members.length === 0) throw new RangeError(`${who}: got no shape to combine. Pass at least one.`);
  return members;
}

/** Rounding can leave a hair between shapes that are meant to abut. */
function areApart(a: Shape, b: Shape): boolean {
  const size = max(...[a.bounds, b.bounds].flat(2).filter(Number.isFinite).map(Math.abs), 0);
  return !meet(a.bounds, b.bounds, 1e-9 * size);
}
