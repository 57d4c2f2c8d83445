import { norm } from '../../support/vector';
import { areaAlong, areaOfTriangle, solidAngle, squareToTriangle } from './triangle';

const { abs, max, min, PI, sqrt } = Math;

const LEAF = 6;

/** A node's numbers: the low and the high corner of its box, the sum of its areas times their normals, their centroid and their sum. Then a coin about that centroid which holds it too: its axis, half its thickness and its radius. On a fine mesh, that is far tighter than the box. */
const [LOW, HIGH, NORMAL, CENTROID, AREA, AXIS, THICKNESS, RADIUS, NODE] = [0, 3, 6, 9, 12, 13, 16, 17, 18];

/** A patch is a dipole from this many times its diagonal away. The winding number is then good to a few hundredths. */
const FAR = 1;

/** A fixed hierarchy of boxes over triangles. Node k has the children 2k and 2k + 1, which share its triangles by halves. */
export class TriangleTree {
  /** Where the triangle starts that was nearest to the last point. */
  private nearest = 0;
  private best = Infinity;
  private readonly count: number;
  private readonly corners: Float64Array;
  private readonly nodes: Float64Array;

  constructor(corners: Float64Array) {
    const count = (this.count = corners.length / 9);
    const order = new Int32Array(count).map((_, triangle) => triangle);
    const middles = new Float64Array(3 * count).map((_, k) => {
      const at = 3 * k - 2 * (k % 3);
      return corners[at] + corners[at + 3] + corners[at + 6];
    });
    sort(order, middles, 0, count);
    this.corners = corners.map((_, k) => corners[9 * order[Math.floor(k / 9)] + (k % 9)]);
    this.nodes = new Float64Array(NODE * 2 ** (1 + Math.ceil(Math.log2(max(count / LEAF, 1)))));
    this.measure(1, 0, count);
  }

  /** To the triangle that was nearest last time. */
  distanceToLast(x: number, y: number, z: number): number {
    return Math.sqrt(squareToTriangle(this.corners, this.nearest, x, y, z));
  }

  distance(x: number, y: number, z: number): number {
    this.best = squareToTriangle(this.corners, this.nearest, x, y, z);
    this.descend(1, 0, this.count, x, y, z);
    return Math.sqrt(this.best);
  }

  /** How many times the surface wraps round a point. It is near a whole number even where there are gaps (Barill et al. 2018). */
  winding(x: number, y: number, z: number, node = 1, start = 0, end = this.count): number {
    const { nodes } = this;
    const at = NODE * node;
    const dx = nodes[at + CENTROID] - x,
      dy = nodes[at + CENTROID + 1] - y,
      dz = nodes[at + CENTROID + 2] - z;
    const range = norm(dx, dy, dz);
    if (
      range >
      FAR *
        norm(
          nodes[at + HIGH] - nodes[at],
          nodes[at + HIGH + 1] - nodes[at + 1],
          nodes[at + HIGH + 2] - nodes[at + 2],
        )
    )
      return (
        (dx * nodes[at + NORMAL] + dy * nodes[at + NORMAL + 1] + dz * nodes[at + NORMAL + 2]) /
        (4 * PI * range * range * range)
      );
    const middle = (start + end) >> 1;
    if (end - start > LEAF)
      return (
        this.winding(x, y, z, 2 * node, start, middle) + this.winding(x, y, z, 2 * node + 1, middle, end)
      );
    let sum = 0;
    for (let triangle = start; triangle < end; triangle++)
      sum += solidAngle(this.corners, 9 * triangle, x, y, z);
    return sum / (4 * PI);
  }

  private descend(node: number, start: number, end: number, x: number, y: number, z: number): void {
    if (end - start <= LEAF) {
      for (let at = 9 * start; at < 9 * end; at += 9) {
        const square = squareToTriangle(this.corners, at, x, y, z);
        if (square >= this.best) continue;
        this.best = square;
        this.nearest = at;
      }
      return;
    }
    const middle = (start + end) >> 1;
    const left = this.gap(2 * node, x, y, z);
    const right = this.gap(2 * node + 1, x, y, z);
    if (left <= right && left < this.best) this.descend(2 * node, start, middle, x, y, z);
    if (right < this.best) this.descend(2 * node + 1, middle, end, x, y, z);
    if (left > right && left < this.best) this.descend(2 * node, start, middle, x, y, z);
  }

  /** The square of the distance to a node's box or to its coin, whichever is more. */
  private gap(node: number, x: number, y: number, z: number): number {
    const { nodes } = this;
    const at = NODE * node;
    const dx = max(nodes[at] - x, x - nodes[at + HIGH], 0);
    const dy = max(nodes[at + 1] - y, y - nodes[at + HIGH + 1], 0);
    const dz = max(nodes[at + 2] - z, z - nodes[at + HIGH + 2], 0);
    const toBox = dx * dx + dy * dy + dz * dz;
    if (toBox >= this.best) return toBox;
    const px = x - nodes[at + CENTROID],
      py = y - nodes[at + CENTROID + 1],
      pz = z - nodes[at + CENTROID + 2];
    const height = px * nodes[at + AXIS] + py * nodes[at + AXIS + 1] + pz * nodes[at + AXIS + 2];
    const above = max(abs(height) - nodes[at + THICKNESS], 0);
    const aside = max(sqrt(max(px * px + py * py + pz * pz - height * height, 0)) - nodes[at + RADIUS], 0);
    return max(toBox, above * above + aside * aside);
  }

  /** Widens a node's coin to hold another, or a point. */
  private enclose(
    own: number,
    points: Float64Array,
    at: number,
    thickness = 0,
    radius = 0,
    cosine = 1,
  ): void {
    const { nodes } = this;
    const px = points[at] - nodes[own + CENTROID],
      py = points[at + 1] - nodes[own + CENTROID + 1],
      pz = points[at + 2] - nodes[own + CENTROID + 2];
    const height = px * nodes[own + AXIS] + py * nodes[own + AXIS + 1] + pz * nodes[own + AXIS + 2];
    const sine = sqrt(max(1 - cosine * cosine, 0));
    nodes[own + THICKNESS] = max(nodes[own + THICKNESS], abs(height) + thickness + sine * radius);
    nodes[own + RADIUS] = max(
      nodes[own + RADIUS],
      sqrt(max(px * px + py * py + pz * pz - height * height, 0)) + radius + sine * thickness,
    );
  }

  private measure(node: number, start: number, end: number): void {
    const { nodes, corners } = this;
    const own = NODE * node;
    nodes.fill(Infinity, own + LOW, own + HIGH).fill(-Infinity, own + HIGH, own + NORMAL);
    const add = (axis: number, low: number, high: number, normal: number, moment: number): void => {
      nodes[own + LOW + axis] = min(nodes[own + LOW + axis], low);
      nodes[own + HIGH + axis] = max(nodes[own + HIGH + axis], high);
      nodes[own + NORMAL + axis] += normal;
      nodes[own + CENTROID + axis] += moment;
    };
    for (let at = 9 * start; end - start <= LEAF && at < 9 * end; at += 9) {
      const area = areaOfTriangle(corners, at);
      nodes[own + AREA] += area;
      for (let axis = 0; axis < 3; axis++) {
        const a = corners[at + axis],
          b = corners[at + 3 + axis],
          c = corners[at + 6 + axis];
        add(axis, min(a, b, c), max(a, b, c), areaAlong(corners, at, axis), (area * (a + b + c)) / 3);
      }
    }
    for (let side = 0, middle = (start + end) >> 1; end - start > LEAF && side < 2; side++) {
      const at = NODE * (2 * node + side);
      this.measure(2 * node + side, side ? middle : start, side ? end : middle);
      nodes[own + AREA] += nodes[at + AREA];
      for (let axis = 0; axis < 3; axis++)
        add(
          axis,
          nodes[at + LOW + axis],
          nodes[at + HIGH + axis],
          nodes[at + NORMAL + axis],
          nodes[at + AREA] * nodes[at + CENTROID + axis],
        );
    }
    for (let axis = 0; axis < 3; axis++) nodes[own + CENTROID + axis] /= nodes[own + AREA] || 1;

    const length = norm(nodes[own + NORMAL], nodes[own + NORMAL + 1], nodes[own + NORMAL + 2]);
    for (let axis = 0; axis < 3; axis++)
      nodes[own + AXIS + axis] = length > 0 ? nodes[own + NORMAL + axis] / length : Number(axis === 0);
    for (let at = 9 * start; end - start <= LEAF && at < 9 * end; at += 3) this.enclose(own, corners, at);
    for (let at = 2 * own; end - start > LEAF && at < 2 * own + 2 * NODE; at += NODE) {
      let cosine = 0;
      for (let axis = 0; axis < 3; axis++) cosine += nodes[own + AXIS + axis] * nodes[at + AXIS + axis];
      this.enclose(own, nodes, at + CENTROID, nodes[at + THICKNESS], nodes[at + RADIUS], cosine);
    }
  }
}

/** Halves a run of triangles at the median along its longest side, by Hoare's selection, and then each half. */
function sort(order: Int32Array, middles: Float64Array, start: number, end: number): void {
  if (end - start <= LEAF) return;
  let [axis, longest] = [0, 0];
  for (let along = 0; along < 3; along++) {
    let [low, high] = [Infinity, -Infinity];
    for (let k = start; k < end; k++) {
      low = min(low, middles[3 * order[k] + along]);
      high = max(high, middles[3 * order[k] + along]);
    }
    if (high - low > longest) [axis, longest] = [along, high - low];
  }
  const middle = (start + end) >> 1;
  for (let left = start, right = end - 1; left < right;) {
    const pivot = middles[3 * order[middle] + axis];
    let [i, j] = [left, right];
    while (i <= j) {
      while (middles[3 * order[i] + axis] < pivot) i++;
      while (middles[3 * order[j] + axis] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (j < middle) left = i;
    if (middle < i) right = j;
  }
  sort(order, middles, start, middle);
  sort(order, middles, middle, end);
}
