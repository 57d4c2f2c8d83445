import { differenceOf, intersectionOf, outsideOf, unionOf } from '../../geometry/combine';
import { readShapes } from '../../geometry/custom';
import { type Shape, type ShapeLike, toShape } from './shape';

/** The solid becomes fluid and the fluid solid: `outside(circle(...))` is a round container. */
export function outside(shape: ShapeLike): Shape {
  return outsideOf(toShape('outside', shape));
}

/**
 * Solid wherever any of the shapes is. Its distance is the least of theirs, which falls short inside the solid
 * where they overlap or abut; a mask measures those places afresh, so no seam leaks.
 */
export function union(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return unionOf(readShapes('union', shapes, 2));
}

/** Solid where all of the shapes are. */
export function intersection(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return intersectionOf(readShapes('intersection', shapes, 2));
}

/** The first shape with the others cut out of it. */
export function difference(shape: ShapeLike, ...holes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return differenceOf(toShape('difference', shape), readShapes('difference', holes, 2));
}
