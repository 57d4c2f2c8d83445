import { differenceOf, intersectionOf, outsideOf, unionOf } from '../../geometry/combine';
import { readShapes } from '../../geometry/custom';
import { type Shape, type ShapeLike, toShape } from './shape';

/** The solid becomes fluid and the fluid solid: `outside(sphere(...))` is a round container. */
export function outside(shape: ShapeLike): Shape {
  return outsideOf(toShape('outside', shape));
}

/** Solid wherever any of the shapes is. A mask finds the faces that are buried where they overlap or abut, so no seam leaks. */
export function union(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return unionOf(readShapes('union', shapes, 3));
}

/** Solid where all of the shapes are. */
export function intersection(...shapes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return intersectionOf(readShapes('intersection', shapes, 3));
}

/** The first shape with the others cut out of it. */
export function difference(shape: ShapeLike, ...holes: (ShapeLike | readonly ShapeLike[])[]): Shape {
  return differenceOf(toShape('difference', shape), readShapes('difference', holes, 3));
}
