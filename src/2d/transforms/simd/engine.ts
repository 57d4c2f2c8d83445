import type { Arena } from '../../../wasm/arena';
import type { ArenaOwner } from '../../../wasm/arena-client';
import { SimdVectors } from '../../../wasm/simd-vectors';
import type { ThreadPool } from '../../../wasm/thread-pool';
import { ARGUMENT, BLOCK, type Layout } from './layout';
import { COPY_IN, COPY_OUT, type Pipeline } from './pipeline';
import type { Plan, Program } from './program';

const { min } = Math;

let engines = 0;

/** One plan set up in one arena: it passes arguments to the kernels and runs them in order. */
export class Engine {
  /** Tells engines apart without keeping their memory alive. */
  readonly serial = ++engines;
  readonly layout: Layout;
  readonly pool: ThreadPool;
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  /** What a stepper may borrow. */
  readonly store: SimdVectors;
  /** Where a vector that lives in ordinary memory is copied, and the spectrum at its start. */
  private readonly staging: Float64Array;
  private readonly stagedSpectrum: Float64Array;

  constructor(
    readonly plan: Plan,
    readonly arena: Arena<ArenaOwner>,
    { layout, module, tables }: Program,
    threads: number,
  ) {
    const { buffer } = arena.memory;
    const { pool } = arena;
    this.layout = layout;
    this.pool = pool;
    this.floats = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
    this.store = new SimdVectors(buffer, layout.vectors, plan.vectorLength, (kernel, pairs, grain) =>
      pool.run(kernel, pairs, grain),
    );
    this.staging = new Float64Array(buffer, layout.staging, plan.vectorLength);
    this.stagedSpectrum = this.staging.subarray(0, plan.modes.length);

    new Uint8Array(buffer).fill(0, 0, layout.scratch[0]).set(tables, ARGUMENT.end);
    plan.modes.axes.forEach(({ wavenumbers, cutoffs }, axis) => {
      this.floats.set(wavenumbers, layout.wavenumbers[axis] / 8);
      this.floats.set(cutoffs, layout.cutoffs[axis] / 8);
    });
    plan.stage.attach?.(this);
    pool.assign(module, layout.scratch.slice(0, threads));
  }

  /** @param meanwhile - Work for the calling thread, which is finished before the pipeline reaches the nodes. */
  run(pipeline: Pipeline, source: Float64Array, target: Float64Array, meanwhile?: () => void): void {
    this.begin(pipeline, source, meanwhile);
    this.resume(pipeline, target);
  }

  /** Runs a pipeline's expansion alone. */
  begin(pipeline: Pipeline, source: Float64Array, meanwhile?: () => void): void {
    this.setSource(source);
    this.plan.stage.expand(this, pipeline.expansion, meanwhile);
  }

  /** Runs a pipeline whose expansion is that of the last one, which had no contraction. */
  resume(pipeline: Pipeline, target: Float64Array): void {
    this.pool.run(pipeline.name, this.layout.blocks);
    if (!pipeline.contraction) return;
    this.setTarget(target);
    this.plan.stage.contract(this, pipeline.contraction);
    this.deliver(target);
  }

  /** Sets what is added to the mean of a field on its way to the nodes. */
  setMean(field: number, value: number): void {
    this.floats[ARGUMENT.meansIn / 8 + 2 * field] = value;
  }

  /** The mean of a field that came back from the nodes. */
  mean(field: number): number {
    return this.floats[ARGUMENT.meansOut / 8 + 2 * field];
  }

  toNodes(spectrum: Float64Array, values: Float64Array): void {
    const { floats, layout } = this;
    this.setSource(spectrum);
    this.setMean(0, 0);
    this.plan.stage.expand(this, COPY_IN);
    this.pool.run('inverseRows', layout.blocks);
    for (let i = 0, node = 0; i < layout.nx; i++) {
      for (let j = 0, at = this.rowStart(i); j < layout.ny; j++, at += BLOCK) values[node++] = floats[at];
    }
  }

  toModes(values: Float64Array, spectrum: Float64Array): void {
    const { floats, layout } = this;
    for (let i = 0; i < BLOCK * layout.blocks; i++) {
      // Spare rows in the last block share transforms with real ones, so they too must hold sound numbers.
      let node = min(i, layout.nx - 1) * layout.ny;
      for (let j = 0, at = this.rowStart(i); j < layout.ny; j++, at += BLOCK) floats[at] = values[node++];
    }
    this.setTarget(spectrum);
    this.pool.run('forwardRows', layout.blocks);
    this.plan.stage.contract(this, COPY_OUT);
    this.deliver(spectrum);
  }

  setSource(vector: Float64Array): void {
    if (!this.holds(vector)) this.staging.set(vector);
    this.ints[ARGUMENT.source / 4] = (this.holds(vector) ? vector : this.staging).byteOffset;
  }

  setTarget(vector: Float64Array): void {
    this.ints[ARGUMENT.target / 4] = (this.holds(vector) ? vector : this.staging).byteOffset;
  }

  /** Call it once the target is written. */
  deliver(target: Float64Array): void {
    if (!this.holds(target)) target.set(this.stagedSpectrum);
  }

  private holds(vector: Float64Array): boolean {
    return vector.buffer === this.staging.buffer;
  }

  /** Where the kernels for a lone field keep row i, in floats. Its values are `BLOCK` apart. */
  private rowStart(i: number): number {
    const { mixed, fieldStride, blockStride } = this.layout;
    return (mixed + fieldStride + ((i - (i % BLOCK)) / BLOCK) * blockStride) / 8 + (i % BLOCK);
  }
}
