import { bytesIn, type Exchange, totals } from '../slabs/exchange';
import type { Block } from './block';
import { CELL } from './medium';

const [INLET, OUTLET] = [1, 2];
const THROUGH = INLET | OUTLET;

/**
 * What a cluster knows of the whole that it is part of: the least name in it, how many times the way from that cluster crosses the
 * periodic edge along the flow, and the ends that it reaches.
 */
const [NAME, TURNS, ENDS, STATE] = [0, 1, 2, 3];

/** Two clusters that meet at a seam, and the turns that it takes to go from the first to the second. */
type Seam = readonly [number, number, number];

/**
 * Finds the pores that can carry a flow: those that join the two ends, or that wind round a periodic box along the axis.
 *
 * @param labels - Set to the cluster of each voxel that the slab owns, and elsewhere to -1.
 * @returns For each cluster, 1 if it can.
 */
export function connect(block: Block, flags: Uint8Array, labels: Int32Array, exchange: Exchange): Uint8Array {
  const { axis, edges, shape } = block.plan;
  const count = label(block, flags, labels);
  const seams = [0, 1, 2].flatMap((across) =>
    edges[across] === 'wrap' && (across < 2 || exchange.size === 1)
      ? seamsAt(block, flags, labels, across, 0, shape[across] - 1)
      : [],
  );
  const [below, above] = exchange.size > 1 ? seamsBetweenSlabs(block, flags, labels, exchange) : [[], []];

  // Each seam with another slab has a copy of the cluster beyond it.
  const states = new Float64Array(STATE * (count + below.length + above.length));
  for (let cluster = 0; cluster < count; cluster++)
    states[STATE * cluster + NAME] = exchange.rank * 2 ** 32 + cluster;
  if (edges[axis] === 'open')
    for (const [place, end] of [
      [0, INLET],
      [shape[axis], OUTLET],
    ])
      if (place >= block.start[axis] && place < block.start[axis] + block.counts[axis])
        forEachOpenFace(block, flags, axis, place, (voxel) => (states[STATE * labels[voxel] + ENDS] |= end));
  const all = seams.concat(
    below.map(([, own, turns], k): Seam => [count + k, own, turns]),
    above.map(([own, , turns], k): Seam => [own, count + below.length + k, turns]),
  );
  const [fromLow, fromHigh] = [
    states.subarray(STATE * count, STATE * (count + below.length)),
    states.subarray(STATE * (count + below.length)),
  ].map(bytesIn);
  const statesOf = (list: Seam[], side: number): Uint8Array =>
    bytesIn(
      new Float64Array(STATE * list.length).map(
        (_, k) => states[STATE * list[Math.floor(k / STATE)][side] + (k % STATE)],
      ),
    );
  for (let changes = 1; changes > 0; [changes] = totals(exchange, changes)) {
    exchange.swap(statesOf(below, 1), statesOf(above, 0), fromLow, fromHigh);
    changes = 0;
    for (const [a, b, turns] of all)
      changes +=
        Number(b < count && learn(states, b, a, turns)) + Number(a < count && learn(states, a, b, -turns));
  }
  return Uint8Array.from({ length: count }, (_, cluster) =>
    Number(states[STATE * cluster + ENDS] === THROUGH),
  );
}

/** Passes what one cluster knows to another, and says whether it was news. Two ways to one name that differ in turns make a loop. */
function learn(states: Float64Array, to: number, from: number, turns: number): boolean {
  const [own, theirs] = [STATE * to, STATE * from];
  const [before, isLess] = [states[own + ENDS], states[theirs + NAME] < states[own + NAME]];
  if (isLess)
    [states[own + NAME], states[own + TURNS]] = [states[theirs + NAME], states[theirs + TURNS] + turns];
  const winds =
    states[own + NAME] === states[theirs + NAME] && states[own + TURNS] !== states[theirs + TURNS] + turns;
  states[own + ENDS] |= winds ? THROUGH : states[theirs + ENDS];
  return isLess || states[own + ENDS] !== before;
}

/** Numbers the clusters within the slab by union-find, and returns how many there are. Each voxel points to an earlier one. */
function label(block: Block, flags: Uint8Array, labels: Int32Array): number {
  const { strides, counts } = block;
  const root = (voxel: number): number => {
    while (labels[voxel] !== voxel) voxel = labels[voxel] = labels[labels[voxel]];
    return voxel;
  };
  labels.fill(-1);
  block.forEachRow((first) => {
    for (let v = first, end = first + counts[0]; v < end; v++) {
      const open = flags[v];
      if (!(open & CELL)) continue;
      let own = (labels[v] = v);
      for (let axis = 0; axis < 3; axis++) {
        if (!(open & (1 << axis)) || labels[v - strides[axis]] < 0) continue;
        const other = root(v - strides[axis]);
        if (other < own) own = labels[own] = other;
        else labels[other] = own;
      }
    }
  });
  let count = 0;
  for (let v = 0; v < labels.length; v++)
    if (labels[v] >= 0) labels[v] = labels[v] === v ? count++ : labels[labels[v]];
  return count;
}

function forEachOpenFace(
  block: Block,
  flags: Uint8Array,
  axis: number,
  place: number,
  visit: (voxel: number) => void,
): void {
  const { start, counts, strides } = block;
  const [a, b] = [0, 1, 2].filter((other) => other !== axis);
  const corner = block.at(0, 0, start[2]) + (place - start[axis]) * strides[axis];
  for (let j = 0; j < counts[b]; j++)
    for (let i = 0, v = corner + j * strides[b]; i < counts[a]; i++, v += strides[a])
      if (flags[v] & (1 << axis)) visit(v);
}

/** The distinct pairs of clusters that the low faces of one plane join to the voxels of another. */
function seamsAt(
  block: Block,
  flags: Uint8Array,
  labels: Int32Array,
  across: number,
  place: number,
  before: number,
): Seam[] {
  const turns = Number(
    across === block.plan.axis &&
      place % block.plan.shape[across] === 0 &&
      block.plan.edges[across] === 'wrap',
  );
  const seams = new Map<string, Seam>();
  let last: Seam = [-1, -1, 0];
  forEachOpenFace(block, flags, across, place, (voxel) => {
    const low = labels[voxel + (before - place) * block.strides[across]];
    if (low !== last[0] || labels[voxel] !== last[1])
      seams.set(`${low} ${labels[voxel]}`, (last = [low, labels[voxel], turns]));
  });
  return [...seams.values()];
}

/** The seams with the slab below and with the one above. Each neighbour finds the same list. */
function seamsBetweenSlabs(
  block: Block,
  flags: Uint8Array,
  labels: Int32Array,
  exchange: Exchange,
): Seam[][] {
  const [first, end] = [block.start[2], block.start[2] + block.counts[2]];
  const [toLow, toHigh, fromLow, fromHigh] = [first, end - 1, first - 1, end].map((z) =>
    bytesIn(block.layer(labels, z)),
  );
  exchange.swap(toLow, toHigh, fromLow, fromHigh);
  const hasNeighbour = block.neighbours();
  return [first, end].map((z, side) =>
    hasNeighbour[side] ? seamsAt(block, flags, labels, 2, z, z - 1) : [],
  );
}
