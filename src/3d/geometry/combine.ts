import { enclose } from '../../support/bounds';
import { EVERYWHERE, makeShape, type Shape, type ShapeLike, toShape, type Traits } from './shape';

const { max, min } = Math;

/** The solid becomes fluid and the fluid solid: `outside(sphere(...))` is a round container. */
export function outside(shape: ShapeLike): Shape {
  const { name, distance, traits } = toShape('outside', shape);
  return makeShape(`outside(${name})`, EVERYWHERE, (x, y, z) => -distance(x, y, z), {
    isTrue: traits.isTrue,
    isCut: true,
  });
}

/** Solid wherever any of the shapes is. A mask finds the faces that are buried where they overlap or abut, so no seam leaks. */
export function union(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  const members = readShapes('union', shapes);
  if (members.length === 1) return members[0];
  const boxes = Float64Array.from(members.flatMap(({ bounds }) => bounds.flat()));
  const distance: Shape['distance'] = (x, y, z) => {
    let least = Infinity;
    for (let k = 0, at = 0; k < members.length; k++, at += 6) {
      const gap = max(
        boxes[at] - x,
        x - boxes[at + 1],
        boxes[at + 2] - y,
        y - boxes[at + 3],
        boxes[at + 4] - z,
        z - boxes[at + 5],
      );
      if (!(gap > max(least, 0))) least = min(least, members[k].distance(x, y, z));
    }
    return least;
  };
  return makeShape(
    'union',
    enclose(
      members.map(({ bounds }) => bounds),
      3,
    ),
    distance,
    traitsOf(members),
  );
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
  const bounds = [0, 1, 2].map((axis) => {
    const low = max(...members.map((member) => member.bounds[axis][0]));
    return [low, max(low, min(...members.map((member) => member.bounds[axis][1])))];
  });
  const distance: Shape['distance'] = (x, y, z) => {
    let most = -Infinity;
    for (let k = 0; k < members.length; k++) most = max(most, members[k].distance(x, y, z));
    return most;
  };
  return makeShape(name, bounds, distance, { ...traitsOf(members), isCut: true });
}

function traitsOf(members: readonly Shape[]): Partial<Traits> {
  const all = members.map(({ traits }) => traits);
  return {
    isTrue: all.every(({ isTrue }) => isTrue),
    hasSheets: all.some(({ hasSheets }) => hasSheets),
    isCut: all.some(({ isCut }) => isCut),
  };
}

function readShapes(who: string, shapes: (ShapeLike | readonly ShapeLike[])[]): Shape[] {
  if (shapes.flat().length === 0) throw new RangeError(`${who}: got no shape to combine. Pass at least one.`);
  return shapes.flat().map((shape) => toShape(who, shape));
}
