import type { Vector } from '../../../support/vector';
import type { VectorField } from '../../../flow/vector-field';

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
