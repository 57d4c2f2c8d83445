import type { BaseGrid } from '../axis/base-grid';
import type { BaseShape } from '../geometry/shape';
import { Lattice } from '../grid/lattice';
import { createPoint, type Vector } from '../support/vector';
import { sharpEdge } from '../walls/edge';
import type { Coverage } from './coverage';
import type { Space } from './space';

/** For each node: that it is closed, and for each axis that the way to its next neighbour is. */
const [CLOSED, BARRED] = [1, [2, 4, 8]];

/**
 * The independent directions in which fluid can go all the way through a periodic box, as whole periods along each axis: none if it is
 * sealed, one for a pipe, and one for each axis if it is open. A plate closes a way, though it may hold no node.
 *
 * @param margin - How far from every solid the way must keep.
 */
export function findPassages(
  { cover }: Space,
  grid: BaseGrid,
  solids: readonly BaseShape[],
  margin = 0,
): number[][] {
  const marks = new Uint8Array(grid.size);
  const edge = sharpEdge(grid, margin || Math.max(...grid.spacing));
  for (const shape of solids) markClosed(cover(grid, edge).scan(shape), margin, marks);
  return findLoops(grid, marks);
}

function markClosed(coverage: Coverage, margin: number, marks: Uint8Array): void {
  const { grid, nodes, distance } = coverage;
  const point = createPoint();
  for (let k = 0; k < coverage.count; k++) {
    const near = distance[k];
    if (margin > 0 || near <= 0) marks[nodes[k]] |= CLOSED;
    for (let axis = 0; axis < grid.dimension && !(marks[nodes[k]] & CLOSED); axis++) {
      const cell = grid.axes[axis].widths[grid.index(nodes[k], axis)];
      const at = (way: number): number => {
        coverage.pointAt(k, point)[axis] += way;
        return coverage.distanceAt(point);
      };
      // Across a thin part the two distances add up to no more than the way between the nodes.
      const far = at(cell);
      if (far > 0 && near + far <= 1.001 * cell && at((cell * near) / (near + far)) < 0.02 * cell)
        marks[nodes[k]] |= BARRED[axis];
    }
  }
}

function findLoops(grid: BaseGrid, marks: Uint8Array): number[][] {
  const { dimension, size } = grid;
  const lattice = new Lattice(grid);
  const { queue } = lattice;
  const reached = new Uint8Array(size);
  // How many periods the way to each node has crossed. Two ways that disagree close a loop round the box.
  const crossed = grid.axes.map(() => new Int16Array(size));
  const [passages, loop]: [number[][], number[]] = [[], []];
  for (let start = 0; start < size; start++) {
    if (marks[start] & CLOSED || reached[start]) continue;
    queue[0] = start;
    reached[start] = 1;
    for (let at = 0, end = 1; at < end && passages.length < dimension; at++) {
      for (let side = 0, node = queue[at]; side < 2 * dimension; side++) {
        const axis = side >> 1;
        const direction = side & 1 ? 1 : -1;
        const other = lattice.next(node, axis, direction);
        if (marks[other] & CLOSED || marks[direction > 0 ? node : other] & BARRED[axis]) continue;
        for (let k = 0; k < dimension; k++) loop[k] = crossed[k][node] - crossed[k][other];
        if (lattice.wraps(node, axis, direction)) loop[axis] += direction;
        if (!reached[other]) {
          queue[end++] = other;
          reached[other] = 1;
          for (let k = 0; k < dimension; k++) crossed[k][other] = loop[k];
        } else if (loop.some(Boolean) && Math.hypot(...squareTo(passages, loop)) > 1e-6)
          passages.push([...loop]);
      }
    }
  }
  return passages;
}

/** The part of a vector that is square to some independent directions (Gram and Schmidt). */
export function squareTo(directions: readonly Vector[], given: Vector): Vector {
  if (directions.length === 0) return given;
  const [first, ...rest] = directions;
  const without = (parts: Vector): Vector => {
    const overlap =
      first.reduce((sum, part, axis) => sum + part * parts[axis], 0) /
      first.reduce((sum, part) => sum + part * part, 0);
    return parts.map((part, axis) => part - overlap * first[axis]);
  };
  return squareTo(rest.map(without), without(given));
}
