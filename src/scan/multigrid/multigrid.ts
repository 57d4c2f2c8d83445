import { totals } from '../slabs/exchange';
import { aggregate, coarsen } from './coarsen';
import { gather } from './gather';
import type { Level, Rows, Vector } from './level';

/** A level of at most this many nodes, and this many for each slab, is solved whole by every slab. Waiting would cost more. */
const [SMALL, SMALL_EACH] = [2000, 64];

/**
 * Two visits to the next level make a W-cycle. They are paid unless all the visits to that level would cost more than this share of
 * the finest. A visit costs as much as `OVERHEAD` nodes, however small the level.
 */
const [MOST_SHARE, OVERHEAD] = [0.7, 20];

/** Where a level stands in the hierarchy. */
interface Depth {
  /** The most cells along any axis. */
  readonly extent: number;
  /** The nodes that the level may have, for each visit to it. Left out, this is the finest. */
  readonly budget?: number;
}

/** A coarse level's right-hand side, and the means to turn it into a correction. */
interface Correction {
  readonly b: Vector;
  readonly x: Vector;
  solve(): void;
}

/**
 * Aggregation multigrid for the four lanes of a level at once. A cycle is a fixed, symmetric, positive operator, so it can
 * precondition MINRES. Ghosts keep their values during a sweep, which leaves the two sweeps each other's transpose.
 */
export class Multigrid {
  private readonly coarse?: Correction;

  constructor(
    private readonly level: Level,
    { extent, budget }: Depth,
    aggregates = aggregate(level, extent <= 1),
  ) {
    const { exchange } = level.halo;
    const [fineCount, count] = totals(exchange, level.size, aggregates.halo.size);
    if (count === 0) return;
    const allowed = budget ?? Math.max(MOST_SHARE * fineCount, SMALL);
    const visits = 2 * (count + OVERHEAD) <= allowed ? 2 : 1;
    const rows = coarsen(level, aggregates, visits === 2);
    const gathers =
      exchange.size > 1 && (count <= Math.max(SMALL, SMALL_EACH * exchange.size) || extent <= 2);
    this.coarse = (gathers ? gathered : cycled)(
      rows,
      { extent: Math.ceil(extent / 2), budget: allowed / visits },
      visits,
    );
    level.restrictTo(aggregates.parents, this.coarse.b);
  }

  /** One cycle towards `A x = b`, from zero or else from x. */
  cycle(b: Vector, x: Vector, fromZero = true): void {
    const { level, coarse } = this;
    const { address, smoother } = level;
    if (fromZero) x.values.fill(0);
    else x.share();
    smoother.forward(address, b.address, x.address);
    if (!coarse) return;
    x.share();
    coarse.b.values.fill(0);
    smoother.restrict(address, b.address, x.address);
    coarse.solve();
    level.heap.kernels.prolong(address, x.address, coarse.x.address);
    x.share();
    smoother.backward(address, b.address, x.address);
  }
}

function cycled(level: Rows, depth: Depth, visits: number): Correction {
  const [b, x] = [level.vector(), level.vector()];
  const multigrid = new Multigrid(level, depth);
  return {
    b,
    x,
    solve() {
      for (let visit = 0; visit < visits; visit++) multigrid.cycle(b, x, visit === 0);
    },
  };
}

function gathered(level: Rows, depth: Depth, visits: number): Correction {
  const [b, x] = [level.vector(), level.vector()];
  const [whole, first] = gather(level);
  const all = cycled(whole, depth, visits);
  const sums = new Float64Array(4 * whole.size);
  const [given, solved] = [
    b.values.subarray(0, 4 * level.size),
    all.x.values.subarray(4 * first, 4 * (first + level.size)),
  ];
  return {
    b,
    x,
    solve() {
      sums.fill(0).set(given, 4 * first);
      level.halo.exchange.sum(sums);
      all.b.values.set(sums);
      all.solve();
      x.values.set(solved);
    },
  };
}
