import type { Grid } from '../grid/grid';
import { Lattice } from '../grid/lattice';

/**
 * The directions in which fluid can go all the way through a periodic box, as whole periods `[nx, ny]`: none if it is
 * sealed, one for a channel, and two if it is open.
 *
 * @param fluid - Nonzero at each node of fluid.
 */
export function findPassages(grid: Grid, fluid: ArrayLike<number>): number[][] {
  const lattice = new Lattice(grid);
  const { queue } = lattice;
  const reached = new Uint8Array(grid.size);
  // How many periods the way to each node has crossed. Two ways that disagree close a loop round the box.
  const crossed = [0, 1].map(() => new Int16Array(grid.size));
  const passages: number[][] = [];
  for (let start = 0; start < grid.size; start++) {
    if (!fluid[start] || reached[start]) continue;
    reached[(queue[0] = start)] = 1;
    for (let at = 0, end = 1; at < end; at++) {
      for (let side = 0; side < 4; side++) {
        const node = queue[at];
        const axis = side >> 1;
        const direction = side & 1 ? 1 : -1;
        const other = lattice.next(node, axis, direction);
        if (!fluid[other]) continue;
        const wrap = (other - node) * direction < 0 ? direction : 0;
        const x = crossed[0][node] + (axis === 0 ? wrap : 0) - crossed[0][other];
        const y = crossed[1][node] + (axis === 1 ? wrap : 0) - crossed[1][other];
        if (!reached[other]) {
          reached[(queue[end++] = other)] = 1;
          crossed[0][other] = x;
          crossed[1][other] = y;
        } else if (
          (x !== 0 || y !== 0) &&
          passages.every(([a, b]) => a * y !== b * x) &&
          passages.push([x, y]) === 2
        )
          return passages;
      }
    }
  }
  return passages;
}
