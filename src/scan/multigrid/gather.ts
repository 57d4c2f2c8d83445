import { ALONE, fromEach } from '../slabs/exchange';
import { Halo } from '../slabs/halo';
import { LINK } from './kernels';
import { Rows } from './level';

/** Numbers that describe a node: its place, its ground and the end of its links. */
const ROW = 8;

/** A small level of all the slabs as one, and where this slab's nodes begin in it. Every slab gets the same. */
export function gather(level: Rows): [Rows, number] {
  const { heap, halo, size } = level;
  const { exchange } = halo;
  const [[firstNode, nodeCount], [firstLink, linkCount]] = [size, level.firstLink(size)].map((own) => {
    const counts = fromEach(exchange, own);
    return [exchange.rank, exchange.size].map((end) => counts.subarray(0, end).reduce((a, b) => a + b, 0));
  });
  const names = Int32Array.from({ length: halo.length }, (_, i) => firstNode + i);
  halo.sharing(names, 1)();

  const [rows, links] = [new Float64Array(ROW * nodeCount), new Float64Array(LINK * linkCount)];
  for (let i = 0; i < size; i++) {
    const [at, end] = [ROW * (firstNode + i), level.firstLink(i + 1)];
    rows.set(level.places.subarray(3 * i, 3 * i + 3), at);
    rows.set(level.ground.subarray(4 * i, 4 * i + 4), at + 3);
    rows[at + 7] = firstLink + end;
    for (let link = level.firstLink(i); link < end; link++) {
      links.set(level.weights.subarray(LINK * link, LINK * link + 4), LINK * (firstLink + link));
      links[LINK * (firstLink + link) + 4] = names[level.neighbour(link)];
    }
  }
  exchange.sum(rows);
  exchange.sum(links);

  const [places, ground, ends] = [
    heap.shorts(3 * nodeCount),
    heap.floats(4 * nodeCount),
    heap.ints(nodeCount),
  ];
  for (let i = 0; i < nodeCount; i++) {
    places.set(rows.subarray(ROW * i, ROW * i + 3), 3 * i);
    ground.set(rows.subarray(ROW * i + 3, ROW * i + 7), 4 * i);
    ends[i] = rows[ROW * i + 7];
  }
  const list = heap.list((weights, words) => {
    links.forEach((value, k) => ((k % LINK < 4 ? weights : words)[k] = value));
    return links.length;
  });
  return [new Rows(heap, new Halo(ALONE, nodeCount, [0, 0]), places, ground, ends, list), firstNode];
}
