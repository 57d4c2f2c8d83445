import type { Field } from '../../grid/field';
import type { Workspace } from '../../time/equation';
import type { Backend, Problem } from '../../flow/backend';
import { canShareMemory, canStartThreads } from '../../wasm/platform';
import { ArenaPool } from '../../wasm/arena';
import { Engine } from './engine';
import { type Program, programFor } from './program';

const pool = /* @__PURE__ */ new ArenaPool<Engine>();

/** The fast path: float64 WebAssembly SIMD. It finds an arena for each call, and leaves the work to an {@link Engine}. */
export class SimdBackend implements Backend, Workspace {
  readonly name = 'simd';
  readonly workspace: Workspace = this;
  private readonly program: Program;
  /** The engines whose fields are lent out, innermost last. Slots are reused, so that a step allocates nothing. */
  private readonly lent: (Engine | undefined)[] = [];
  private depth = 0;

  constructor(
    private readonly problem: Problem,
    private readonly wantedThreads: number,
  ) {
    this.program = programFor(problem.modes, problem.advection, canShareMemory());
  }

  get threads(): number {
    return canStartThreads() ? this.wantedThreads : 1;
  }

  slope(state: Float64Array, mean: Float64Array, slope: Float64Array): number {
    return this.engine().slope(state, mean, slope);
  }

  toPhysical(spectrum: Float64Array, values: Float64Array): void {
    this.engine().toPhysical(spectrum, values);
  }

  toSpectral(values: Float64Array, spectrum: Float64Array): void {
    this.engine().toSpectral(values, spectrum);
  }

  borrow(): readonly Field[] {
    const engine = this.freeEngine();
    engine.arena.busy = true;
    this.lent[this.depth++] = engine;
    return engine.lendable.fields;
  }

  release(): void {
    if (this.depth === 0) return;
    this.engine().arena.busy = false;
    this.lent[--this.depth] = undefined;
  }

  combine(out: Field, base: Field, weights: Float64Array, terms: readonly Field[]): boolean {
    return this.engine().lendable.combine(out, base, weights, terms);
  }

  dispose(): void {
    pool.vacate((engine) => engine.problem === this.problem);
  }

  private engine(): Engine {
    return this.depth > 0 ? (this.lent[this.depth - 1] as Engine) : this.freeEngine();
  }

  private freeEngine(): Engine {
    const arena = pool.acquire(this.program.layout.bytes);
    if (arena.owner?.problem !== this.problem) {
      arena.owner = undefined;
      arena.owner = new Engine(this.problem, arena, this.program, this.threads);
    }
    return arena.owner;
  }
}
