import { ArenaPool, MOST_BYTES } from '../../../wasm/arena';
import { canStartThreads } from '../../../wasm/platform';
import type { VectorStore } from '../../../wasm/vectors';
import type { Modes } from '../modes';
import type { Transform } from '../transform';
import { Engine } from './engine';
import { type Plan, type Program, programFor } from './program';

const arenas = /* @__PURE__ */ new ArenaPool<Engine>();

/** The fast path: float64 WebAssembly SIMD. It finds an arena for each call, and leaves the work to an {@link Engine}. */
export class SimdTransform implements Transform {
  readonly name = 'simd';
  readonly modes: Modes;
  private readonly program: Program;
  /** The engines whose vectors are lent out, innermost last. Slots are reused, so that a step allocates nothing. */
  private readonly lent: (Engine | undefined)[] = [];
  private depth = 0;

  constructor(
    private readonly plan: Plan,
    private readonly wantedThreads: number,
  ) {
    this.modes = plan.modes;
    this.program = programFor(plan);
    if (this.program.layout.bytes > MOST_BYTES)
      throw new RangeError(
        "SpectralNS2D: this grid and its scalars need over 2 GiB of working memory. Use fewer nodes or scalars, or backend: 'portable'.",
      );
  }

  /** Whether its memory can be had. */
  reserve(): boolean {
    try {
      arenas.acquire(this.program.layout.bytes);
      return true;
    } catch {
      return false;
    }
  }

  get threads(): number {
    return canStartThreads() ? this.wantedThreads : 1;
  }

  toNodes(spectrum: Float64Array, values: Float64Array): void {
    this.engine().toNodes(spectrum, values);
  }

  toModes(values: Float64Array, spectrum: Float64Array): void {
    this.engine().toModes(values, spectrum);
  }

  addDamping(axis: number, factor: number, spectrum: Float64Array, out: Float64Array): void {
    this.plan.stage.addDamping?.(this.engine(), axis, factor, spectrum, out);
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
    arenas.vacate((engine) => engine.plan === this.plan);
  }

  /** Good until another transform runs, unless its vectors are lent out. */
  engine(): Engine {
    return this.depth > 0 ? (this.lent[this.depth - 1] as Engine) : this.freeEngine();
  }

  private freeEngine(): Engine {
    const arena = arenas.acquire(this.program.layout.bytes);
    if (arena.owner?.plan !== this.plan) {
      arena.owner = undefined;
      arena.owner = new Engine(this.plan, arena, this.program, this.threads);
    }
    return arena.owner;
  }
}
