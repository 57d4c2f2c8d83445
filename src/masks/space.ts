import type { BaseGrid } from '../axis/base-grid';
import type { BaseShape } from '../geometry/shape';
import type { Edge } from '../walls/edge';
import type { Coverage } from './coverage';

/** What the plane and space each supply to the code that they share. */
export interface Space {
  /** 2 or 3. A line is a plane with one row of nodes. */
  readonly dimension: number;
  /** What a message calls its masks. */
  readonly maskName: string;
  /** Refuses a grid of the other kind. */
  checkGrid(who: string, grid: BaseGrid): BaseGrid;
  /** What finds the nodes under a mask. */
  cover(this: void, grid: BaseGrid, edge: Edge, periods?: readonly number[]): Coverage;
  /** What makes shapes like this one fit to be covered, as far as a grid can show. */
  correction(shape: BaseShape, grid: BaseGrid): (shape: BaseShape) => BaseShape;
}
