import { Halo } from '../slabs/halo';
import { JOB, LINK, PRESSURE } from './kernels';
import { type Level, Rows } from './level';

/**
 * Summing the links between two blocks makes them twice as stiff as a coarse grid would, so they are scaled down. At a half the
 * correction would be exact for the smoothest errors, but a cycle could overshoot twofold, and two in a row would not be positive.
 */
const LINK_SCALE = 0.6;

/** Likewise for each lane's ground. A flux's is mostly walls inside the block, which summing gets nearly right. */
const GROUND_SCALE = [0.8, 0.8, 0.8, 0.6];

/** A node joins an aggregate only by a link that conducts this share of its best. So a microporous grain parts two pores. */
const STRONG = 0.02;

/** Which coarse node each node belongs to. */
export interface Aggregates {
  /** For each node and ghost. It is -1 for a node with no links, which a sweep solves exactly. */
  readonly parents: Int32Array;
  /** The nodes, sorted by parent. */
  readonly members: Int32Array;
  readonly halo: Halo;
}

/**
 * One coarse node for each connected part of each block of 2 x 2 x 2 cells, so that pores which a grain divides stay apart.
 *
 * @param joinsAll - Whether weak links join nodes too.
 */
export function aggregate(fine: Level, joinsAll: boolean): Aggregates {
  const { size, places, weights, halo } = fine;
  const parents = fine.heap.ints(halo.length).fill(-1);
  const members = fine.heap.ints(size);
  const free = fine.heap.mark();
  const best = fine.heap.floats(4 * size);
  fine.smoother.strongest(fine.address, best.byteOffset, 0);
  const strong = joinsAll ? 0 : STRONG;
  let [count, filled] = [0, 0];
  for (let seed = 0; seed < size; seed++) {
    if (parents[seed] >= 0 || !carries(best, 4 * seed)) continue;
    const x = places[3 * seed];
    const y = places[3 * seed + 1];
    const z = places[3 * seed + 2];
    parents[seed] = count;
    members[filled] = seed;
    const start = filled++;
    for (let next = start; next < filled; next++) {
      const i = members[next];
      for (let link = fine.firstLink(i), end = fine.firstLink(i + 1); link < end; link++) {
        const j = fine.neighbour(link);
        if (j < 0 || j >= size || parents[j] >= 0) continue;
        if (((places[3 * j] ^ x) | (places[3 * j + 1] ^ y) | (places[3 * j + 2] ^ z)) > 1) continue;
        const at = fine.weightAt(i, link);
        const conductance = weights[at + PRESSURE];
        // A seed that is still alone may as well be the one that joins.
        const needed =
          filled === start + 1
            ? Math.min(best[4 * i + PRESSURE], best[4 * j + PRESSURE])
            : best[4 * j + PRESSURE];
        if (conductance > 0 ? conductance < strong * needed : !carries(weights, at)) continue;
        parents[j] = count;
        members[filled++] = j;
      }
    }
    count++;
  }
  free();
  return { parents, members: members.subarray(0, filled), halo: adoptGhosts(fine, parents, count) };
}

function carries(weights: Float32Array, at: number): boolean {
  return weights[at] + weights[at + 1] + weights[at + 2] + weights[at + 3] > 0;
}

/** Finds the coarse level's halo, and gives each ghost its parent among the coarse ghosts. */
function adoptGhosts({ size, halo }: Level, parents: Int32Array, count: number): Halo {
  const first = parents.subarray(0, halo.layers[0]).reduce((most, parent) => Math.max(most, parent + 1), 0);
  const last = parents
    .subarray(size - halo.layers[1], size)
    .reduce((most, parent) => (parent < 0 ? most : Math.max(most, count - parent)), 0);
  const coarse = new Halo(halo.exchange, count, [first, last]);
  halo.sharing(parents, 1)();
  const [below, above] = [
    parents.subarray(size, size + halo.ghosts[0]),
    parents.subarray(size + halo.ghosts[0]),
  ];
  const least = below.reduce((low, parent) => (parent < 0 ? low : Math.min(low, parent)), Infinity);
  below.forEach((parent, k) => parent >= 0 && (below[k] = count + parent - least));
  above.forEach((parent, k) => parent >= 0 && (above[k] = count + coarse.ghosts[0] + parent));
  return coarse;
}

/**
 * The level whose nodes are the aggregates: their grounds and the links between them, summed.
 *
 * @param isScaled - Only for a level that is visited twice, which cancels its overshoot. Otherwise overshoots would multiply.
 */
export function coarsen(fine: Level, { parents, members, halo }: Aggregates, isScaled: boolean): Rows {
  const { heap } = fine;
  const [places, ground, ends] = [
    heap.shorts(3 * halo.size),
    heap.floats(4 * halo.size),
    heap.ints(halo.size),
  ];
  for (let i = 0; i < fine.size; i++)
    for (let axis = 0; axis < 3 && parents[i] >= 0; axis++)
      places[3 * parents[i] + axis] = fine.places[3 * i + axis] >> 1;
  const [job, latest] = [heap.ints(JOB.length), heap.ints(halo.length).fill(-1)];
  heap.factors.set(
    isScaled ? [...GROUND_SCALE, ...GROUND_SCALE.map(() => LINK_SCALE)] : [1, 1, 1, 1, 1, 1, 1, 1],
  );
  const links = heap.list((_, words) => {
    job.set([members, parents, latest, ground, ends, words].map(({ byteOffset }) => byteOffset));
    fine.smoother.coarsen(fine.address, members.length, job.byteOffset);
    return LINK * (ends.at(-1) ?? 0);
  });
  return new Rows(heap, halo, places, ground, ends, links);
}
