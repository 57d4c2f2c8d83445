import type { Arena } from '../../../wasm/arena';
import { type ArenaOwner, ArenaClient } from '../../../wasm/arena-client';
import type { Modes } from '../modes';
import type { Transform } from '../transform';
import { Engine } from './engine';
import { type Plan, type Program, programFor } from './program';

/** Its kernels compare addresses as signed numbers. */
const MOST_BYTES = 2 ** 31;

/** The fast path: float64 WebAssembly SIMD. It leaves the work to an {@link Engine}. */
export class SimdTransform extends ArenaClient<Engine> implements Transform {
  readonly name = 'simd';
  readonly modes: Modes;
  private readonly program: Program;

  constructor(
    private readonly plan: Plan,
    threads: number,
  ) {
    const program = programFor(plan);
    super(program.layout.bytes, threads);
    this.modes = plan.modes;
    this.program = program;
    if (this.program.layout.bytes > MOST_BYTES)
      throw new RangeError(
        "SpectralNS2D: this grid and its scalars need over 2 GiB of working memory. Use fewer nodes or scalars, or backend: 'portable'.",
      );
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

  protected setUpIn(arena: Arena<ArenaOwner>): Engine {
    return new Engine(this.plan, arena, this.program, this.threads);
  }
}
