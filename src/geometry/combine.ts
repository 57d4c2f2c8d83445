import {
  type Bounds,
  commonPart,
  enclose,
  everywhere,
  gapTo,
  isFiniteRange,
  meet,
  middleOf,
} from '../support/bounds';
import { leastOf } from './least';
import { type BaseShape, type Distance, isBounded, makeShape, type Traits } from './shape';

const { max, min } = Math;

export function outsideOf({ name, bounds, distance, traits }: BaseShape): BaseShape {
  return makeShape(`outside(${name})`, everywhere(bounds.length), (x, y, z) => -distance(x, y, z), {
    conservative: traits.conservative,
    seamsInside: traits.seamsOutside,
    seamsOutside: traits.seamsInside,
    center: traits.center,
    size: traits.size,
  });
}

/** The least of the distances, which falls short inside the solid where the members overlap or abut. */
export function unionOf(members: readonly BaseShape[]): BaseShape {
  if (members.length === 1) return members[0];
  let least: Distance | undefined;
  const distance: Distance = (x, y = 0, z = 0) => (least ??= nearestOf(leavesOf(members)))(x, y, z);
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
          ...extentOf(members, bounds),
        }),
  });
}

/** The members of each union, by its distance. */
const unions = /* @__PURE__ */ new WeakMap<Distance, readonly BaseShape[]>();

/** Unions within unions are opened, so that one built a shape at a time is as fast as one built from a list. */
export function leavesOf(members: readonly BaseShape[]): BaseShape[] {
  const leaves: BaseShape[] = [];
  for (const stack = [...members]; stack.length > 0;) {
    const shape = stack.pop() as BaseShape;
    const inner = unions.get(shape.distance);
    if (inner) for (const member of inner) stack.push(member);
    else leaves.push(shape);
  }
  return leaves;
}

function nearestOf(members: readonly BaseShape[]): Distance {
  const bounded = members.length > 4 ? members.filter(isBounded) : [];
  const others = members.length > 4 ? members.filter((member) => !isBounded(member)) : members;
  const toBounded = bounded.length > 0 ? leastOf(bounded) : undefined;
  // A solid may be a mesh, whose box is far cheaper to ask.
  const hasBoxes = members[0].bounds.length > 2;
  return (x, y = 0, z = 0) => {
    let least = toBounded ? toBounded(x, y, z) : Infinity;
    for (let k = 0; k < others.length; k++)
      if (!(hasBoxes && gapTo(others[k].bounds, x, y, z) > max(least, 0)))
        least = min(least, others[k].distance(x, y, z));
    return least;
  };
}

/**
 * The middle of an unbounded whole, along the axes where its bounds give none. It is that of the largest container
 * among its parts, or else the mean of its unbounded parts'.
 */
function extentOf(members: readonly BaseShape[], bounds: Bounds): Pick<Traits, 'center' | 'size'> {
  const open = members.filter((member) => !isBounded(member)).map(({ traits }) => traits);
  const largest = max(...open.map(({ size }) => size).filter(Number.isFinite));
  const leading = largest > 0 ? open.filter(({ size }) => size === largest) : open;
  const mean = bounds.map(
    (_, axis) => leading.reduce((sum, { center }) => sum + center[axis], 0) / leading.length,
  );
  return { center: middleOf(bounds, mean), size: leading[0].size };
}

export function differenceOf(shape: BaseShape, holes: readonly BaseShape[]): BaseShape {
  return intersectionOf([shape, outsideOf(unionOf(holes))], 'difference');
}

export function intersectionOf(members: readonly BaseShape[], name = 'intersection'): BaseShape {
  const { distance, traits } = outsideOf(unionOf(members.map(outsideOf)));
  const bounds = commonPart(...members.map((member) => member.bounds));
  return makeShape(name, bounds, distance, {
    conservative: traits.conservative,
    seamsInside: traits.seamsInside,
    seamsOutside: traits.seamsOutside,
    hasPlates: members.some((member) => member.traits.hasPlates),
    ...(bounds.every(isFiniteRange) ? {} : extentOf(members, bounds)),
  });
}

/** Rounding can leave a gap between shapes that are meant to abut. */
function areApart(a: BaseShape, b: BaseShape): boolean {
  const size = max(...[a.bounds, b.bounds].flat(2).filter(Number.isFinite).map(Math.abs), 0);
  return !meet(a.bounds, b.bounds, 1e-9 * size);
}
