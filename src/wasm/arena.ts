import { tryMemory } from './availability';
import { canShareMemory, unref } from './platform';
import { ThreadPool } from './thread-pool';

const { ceil, log2, min } = Math;

/** All that one WebAssembly memory can hold. */
export const MOST_BYTES = 2 ** 32;

export const MEMORY_REFUSED =
  'WebAssembly was refused its memory. Each one reserves about 10 GB of addresses, so lift any limit such as ulimit -v.';

/** Memory and threads that nobody has used for this many milliseconds are given back. */
const IDLE_TIME = 3000;

/**
 * A WebAssembly memory and the threads that work in it.
 *
 * Arenas belong to the process and not to a solver. They hold only scratch and tables that can be written again,
 * so any number of solvers can take turns in one, and dropping a solver leaves nothing behind. That matters
 * because the garbage collector sees neither shared memory nor threads.
 */
export class Arena<Owner> {
  readonly memory: WebAssembly.Memory;
  readonly pool: ThreadPool;
  /** Whoever's tables are in the memory now. */
  owner?: Owner;
  /** True while a stepper has borrowed its fields. */
  busy = false;
  used = true;

  constructor(readonly bytes: number) {
    const memory = tryMemory(bytes, canShareMemory());
    if (!memory) throw new RangeError(`${MEMORY_REFUSED} Or set backend: 'portable'.`);
    this.memory = memory;
    this.pool = new ThreadPool(this.memory);
  }
}

/** Hands out arenas. There is more than one only while one solver runs inside another's callback. */
export class ArenaPool<Owner> {
  private arenas: Arena<Owner>[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  /** An arena that is not busy and holds at least this many bytes. */
  acquire(bytes: number): Arena<Owner> {
    let arena: Arena<Owner> | undefined;
    for (let k = 0; k < this.arenas.length && !arena; k++) if (!this.arenas[k].busy) arena = this.arenas[k];
    if (arena && (arena.bytes < bytes || arena.pool.isBroken)) {
      this.discard(arena);
      arena = undefined;
    }
    // Sizes are rounded up, so that a series of growing grids makes few arenas.
    if (!arena) this.arenas.push((arena = new Arena(min(2 ** (ceil(2 * log2(bytes)) / 2), MOST_BYTES))));
    arena.used = true;
    if (this.timer === undefined) this.sweepAfter(IDLE_TIME);
    return arena;
  }

  /** Frees the arenas of matching owners at the next turn of the event loop, unless they are taken again first. */
  vacate(matches: (owner: Owner) => boolean): void {
    for (const arena of this.arenas) {
      if (arena.busy || !arena.owner || !matches(arena.owner)) continue;
      arena.owner = undefined;
      arena.used = false;
      this.sweepAfter(0);
    }
  }

  private sweepAfter(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      for (const arena of this.arenas) {
        if (!arena.used && !arena.busy) this.discard(arena);
        arena.used = false;
      }
      if (this.arenas.length > 0) this.sweepAfter(IDLE_TIME);
    }, delay);
    unref(this.timer);
  }

  private discard(arena: Arena<Owner>): void {
    arena.pool.terminate();
    this.arenas = this.arenas.filter((other) => other !== arena);
  }
}
