import { sharpEdge } from '../walls/edge';
import type { Shape } from '../2d/geometry/shape';
import type { Grid } from '../2d/grid/grid';
import { Lattice } from '../grid/lattice';
import { Coverage } from '../2d/masks/coverage';

/** For each node: that it is closed, and that the way to its next neighbour along x, or along y, is. */
const [CLOSED, BARRED] = [1, [2, 4]];

/**
 * The directions in which fluid can go all the way through a periodic box, as whole periods `[nx, ny]`: none if it is
 * sealed, one for a channel, and two if it is open. A plate closes a way, though it may hold no node.
 *
 * @param margin - How far from every solid the way must keep.
 */
export function findPassages(grid: Grid, solids: readonly Shape[], margin = 0): number[][] {
  const marks = new Uint8Array(grid.size);
  const edge = sharpEdge(grid, margin || Math.max(...grid.spacing));
  for (const shape of solids) markClosed(new Coverage(grid, edge).scan(shape), margin, marks);
  return findLoops(grid, marks);
}

function markClosed(coverage: Coverage, margin: number, marks: Uint8Array): void {
  const { grid, nodes, distance, period } = coverage;
  const lattice = new Lattice(grid);
  for (let k = 0; k < coverage.count; k++) {
    const near = distance[k];
    if (margin > 0 || near <= 0) marks[nodes[k]] |= CLOSED;
    for (let axis = 0; axis < 2 && !(marks[nodes[k]] & CLOSED); axis++) {
      const cell = grid.axes[axis].widths[lattice.index(nodes[k], axis)];
      const [x, y] = [period.xs[coverage.row(k)], period.ys[coverage.column(k)]];
      const at = (s: number): number => coverage.distanceAt(axis === 0 ? x + s : x, axis === 1 ? y + s : y);
      // Across a thin part the two distances add up to no more than the way between the nodes.
      const far = at(cell);
      if (far > 0 && near + far <= 1.001 * cell && at((cell * near) / (near + far)) < 0.02 * cell)
        marks[nodes[k]] |= BARRED[axis];
    }
  }
}

function findLoops(grid: Grid, marks: Uint8Array): number[][] {
  const lattice = new Lattice(grid);
  const { queue } = lattice;
  const reached = new Uint8Array(grid.size);
  // How many periods the way to each node has crossed. Two ways that disagree close a loop round the box.
  const crossed = [0, 1].map(() => new Int16Array(grid.size));
  const passages: number[][] = [];
  for (let start = 0; start < grid.size; start++) {
    if (marks[start] & CLOSED || reached[start]) continue;
    reached[(queue[0] = start)] = 1;
    for (let at = 0, end = 1; at < end; at++) {
      for (let side = 0; side < 4; side++) {
        const node = queue[at];
        const axis = side >> 1;
        const direction = side & 1 ? 1 : -1;
        const other = lattice.next(node, axis, direction);
        if (marks[other] & CLOSED || marks[direction > 0 ? node : other] & BARRED[axis]) continue;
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
