import { type Arena, ArenaPool } from './arena';
import { canStartThreads } from './platform';
import type { VectorStore } from './vectors';

/** A tenant's kernels and tables, set up in one arena. */
export interface Lodging {
  readonly arena: Arena<Lodger>;
  /** What a stepper may borrow. */
  readonly store: VectorStore;
}

/** Who is in an arena. */
export interface Lodger {
  readonly tenant: unknown;
  readonly engine: Lodging;
}

const arenas = /* @__PURE__ */ new ArenaPool<Lodger>();

/** Finds an arena for each call of a transform, moves in if another was there, and lends its vectors to steppers. */
export abstract class Tenant<Engine extends Lodging> {
  /** The engines whose vectors are lent out, innermost last. Slots are reused, so that a step allocates nothing. */
  private readonly lent: (Engine | undefined)[] = [];
  private depth = 0;

  constructor(
    private readonly bytes: number,
    private readonly wantedThreads: number,
  ) {}

  protected abstract moveInto(arena: Arena<Lodger>): Engine;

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
    arenas.vacate(({ tenant }) => tenant === this);
  }

  /** Good until another transform runs, unless its vectors are lent out. */
  engine(): Engine {
    return this.depth > 0 ? (this.lent[this.depth - 1] as Engine) : this.freeEngine();
  }

  private freeEngine(): Engine {
    const arena = arenas.acquire(this.bytes);
    if (arena.owner?.tenant !== this) {
      arena.owner = undefined;
      arena.owner = { tenant: this, engine: this.moveInto(arena) };
    }
    return arena.owner.engine as Engine;
  }
}
