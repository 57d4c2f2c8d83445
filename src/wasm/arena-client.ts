import { type Arena, ArenaPool } from './arena';
import { canStartThreads } from './platform';
import type { VectorStore } from './vectors';

/** A client's kernels and tables, set up in one arena. */
export interface ArenaEngine {
  readonly arena: Arena<ArenaOwner>;
  /** What a stepper may borrow. */
  readonly store: VectorStore;
}

/** Who is using an arena. */
export interface ArenaOwner {
  readonly client: unknown;
  readonly engine: ArenaEngine;
}

const arenas = /* @__PURE__ */ new ArenaPool<ArenaOwner>();

/** Finds an arena for each call of a transform, sets itself up if another was there, and lends its vectors to steppers. */
export abstract class ArenaClient<Engine extends ArenaEngine> {
  /** The engines whose vectors are lent out, innermost last. Slots are reused, so that a step allocates nothing. */
  private readonly lent: (Engine | undefined)[] = [];
  private depth = 0;

  constructor(
    private readonly bytes: number,
    private readonly wantedThreads: number,
  ) {}

  protected abstract setUpIn(arena: Arena<ArenaOwner>): Engine;

  /** Whether its memory can be had. */
  reserve(): boolean {
    try {
      arenas.acquire(this.bytes);
      return true;
    } catch {
      return false;
    }
  }

  get threads(): number {
    return canStartThreads() ? this.wantedThreads : 1;
  }

  borrow(): VectorStore {
    const engine = this.freeEngine();
    engine.arena.busy = true;
    this.lent[this.depth++] = engine;
    return engine.store;
  }

  release(): void {
    if (this.depth === 0) return;
    this.engine().arena.busy = false;
    this.lent[--this.depth] = undefined;
  }

  current(): VectorStore {
    return this.engine().store;
  }

  dispose(): void {
    arenas.vacate(({ client }) => client === this);
  }

  /** Good until another transform runs, unless its vectors are lent out. */
  engine(): Engine {
    return this.depth > 0 ? (this.lent[this.depth - 1] as Engine) : this.freeEngine();
  }

  private freeEngine(): Engine {
    const arena = arenas.acquire(this.bytes);
    if (arena.owner?.client !== this) {
      arena.owner = undefined;
      arena.owner = { client: this, engine: this.setUpIn(arena) };
    }
    return arena.owner.engine as Engine;
  }
}
