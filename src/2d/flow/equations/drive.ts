import type { Field } from '../../../support/field';
import type { Vector } from '../../../support/vector';

/** A vector at each point: a function that returns `[u, v]`, or one field for each component. */
export type VectorField = ((x: number, y: number) => Vector) | readonly Field[];

export interface DriveOptions {
  /**
   * The mean velocity over the whole box. 'free' (the default) lets forces and bodies change it. A vector, or a
   * function of time, holds it there by means of a uniform pressure gradient.
   */
  meanFlow?: 'free' | Vector | ((t: number) => Vector);
  /** A steady force per unit mass: a uniform `[fx, fy]`, or a field. It acts inside solids too. */
  force?: Vector | VectorField;
  /** A force that changes with time, in place of `force`. */
  forceAt?: (t: number, x: number, y: number) => Vector;
}
