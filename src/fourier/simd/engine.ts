import { SimdFields } from '../../time/simd-fields';
import { WORKSPACE_FIELDS } from '../../time/workspace';
import type { Problem } from '../../flow/backend';
import type { ThreadPool } from '../../wasm/thread-pool';
import type { Arena } from '../../wasm/arena';
import { ARGUMENT, BLOCK, type Layout } from './layout';
import { PenaltyTable } from '../../flow/fused/penalty-table';
import type { Program } from './program';

const { max, min } = Math;

/** Pairs of floats in the smallest share of a stage update that is worth handing to a thread. */
const GRAIN = 2048;

/** One problem set up in one arena: it passes arguments to the kernels and runs them in order. */
export class Engine {
  /** What a stepper may borrow. */
  readonly lendable: SimdFields;
  private readonly layout: Layout;
  private readonly pool: ThreadPool;
  private readonly floats: Float64Array;
  private readonly ints: Int32Array;
  /** Where a state that lives in ordinary memory is copied. */
  private readonly staging: Float64Array;
  private readonly updateTable: () => void;

  constructor(
    readonly problem: Problem,
    readonly arena: Arena<Engine>,
    { layout, module, tables }: Program,
    threads: number,
  ) {
    const { buffer } = arena.memory;
    const { modes, nu, forcing } = problem;
    this.layout = layout;
    this.floats = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
    const lent = layout.vectors.slice(0, WORKSPACE_FIELDS);
    this.lendable = new SimdFields(buffer, lent, [modes.length], (kernel, pairs) =>
      this.pool.run(kernel, pairs, GRAIN),
    );
    this.staging = new Float64Array(buffer, layout.vectors[WORKSPACE_FIELDS], modes.length);
    const table = new PenaltyTable(layout, forcing, this.floats, this.ints);
    this.updateTable = () => table.update();

    new Uint8Array(buffer).fill(0, 0, ARGUMENT.end).set(tables, ARGUMENT.end);
    this.floats[ARGUMENT.unitX / 8] = modes.unitX;
    this.floats[ARGUMENT.unitY / 8] = modes.unitY;
    this.floats[ARGUMENT.nu / 8] = nu;
    this.pool = arena.pool;
    this.pool.assign(module, layout.scratch.slice(0, threads));
  }

  slope(state: Float64Array, mean: Float64Array, slope: Float64Array): number {
    const { floats, pool, layout } = this;
    this.setSource(state);
    const target = this.setTarget(slope);
    floats[ARGUMENT.meanX / 8] = mean[0];
    floats[ARGUMENT.meanY / 8] = mean[1];

    // The first pass does not read the penalty, so helpers can start on it while the table is brought up to date.
    pool.run('velocityColumns', layout.pairs, 1, this.updateTable);
    pool.run('forceRows', layout.blocks);
    pool.run('curlColumns', layout.pairs);

    target[target.length - 2] = floats[ARGUMENT.forceX / 8];
    target[target.length - 1] = floats[ARGUMENT.forceY / 8];
    if (target !== slope) slope.set(target);
    let rate = 0;
    for (let k = 0; k < 2 * layout.blocks; k++) rate = max(rate, floats[layout.rates / 8 + k]);
    return rate;
  }

  toPhysical(spectrum: Float64Array, values: Float64Array): void {
    const { floats, layout } = this;
    this.setSource(spectrum);
    this.pool.run('inverseColumns', layout.pairs);
    this.pool.run('inverseRows', layout.blocks);
    for (let i = 0, node = 0; i < layout.nx; i++) {
      for (let j = 0, at = this.rowStart(i); j < layout.ny; j++, at += BLOCK) values[node++] = floats[at];
    }
  }

  toSpectral(values: Float64Array, spectrum: Float64Array): void {
    const { floats, layout } = this;
    for (let i = 0; i < BLOCK * layout.blocks; i++) {
      // Spare rows in the last block share transforms with real ones, so they too must hold sound numbers.
      let node = min(i, layout.nx - 1) * layout.ny;
      for (let j = 0, at = this.rowStart(i); j < layout.ny; j++, at += BLOCK) floats[at] = values[node++];
    }
    const target = this.setTarget(spectrum);
    this.pool.run('forwardRows', layout.blocks);
    this.pool.run('forwardColumns', layout.pairs);
    if (target !== spectrum) spectrum.set(target);
  }

  /** Where the kernels for a lone field keep row i, in floats. Its values are `BLOCK` apart. */
  private rowStart(i: number): number {
    const { mixed, fieldStride, blockStride } = this.layout;
    return (mixed + fieldStride + ((i - (i % BLOCK)) / BLOCK) * blockStride) / 8 + (i % BLOCK);
  }

  private setSource(vector: Float64Array): void {
    const local = vector.buffer === this.staging.buffer;
    if (!local) this.staging.set(vector);
    this.ints[ARGUMENT.source / 4] = (local ? vector : this.staging).byteOffset;
  }

  private setTarget(vector: Float64Array): Float64Array {
    const target = vector.buffer === this.staging.buffer ? vector : this.staging;
    this.ints[ARGUMENT.target / 4] = target.byteOffset;
    return target;
  }
}
