import type { Arena } from '../../../wasm/arena';
import { Assembly } from '../../../wasm/assembly';
import { canFuse } from '../../../wasm/availability';
import { canShareMemory } from '../../../wasm/platform';
import { SimdVectors } from '../../../wasm/simd-vectors';
import { type ArenaOwner, ArenaClient } from '../../../wasm/arena-client';
import { writeVectorKernels } from '../../../wasm/vector-kernels';
import type { Families } from '../modes';
import type { Transform } from '../transform';
import { ARGUMENT, type Layout } from './layout';
import { type WriteKernel, writePasses } from './passes';

/** A transform's kernels, set up in one arena. */
export class Engine {
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  readonly store: SimdVectors;
  /** Where a source and a target that live in ordinary memory are copied. */
  private readonly staging: readonly Float64Array[];

  constructor(
    readonly arena: Arena<ArenaOwner>,
    layout: Layout,
  ) {
    const { buffer } = arena.memory;
    const length = 3 * layout.modes.length;
    this.floats = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
    this.store = new SimdVectors(buffer, layout.vectors.slice(0, -2), length, (kernel, pairs, grain) =>
      arena.pool.run(kernel, pairs, grain),
    );
    this.staging = layout.vectors.slice(-2).map((address) => new Float64Array(buffer, address, length));
  }

  setSource(vector: Float64Array): void {
    if (!this.holds(vector)) this.staging[0].set(vector);
    this.ints[ARGUMENT.source / 4] = (this.holds(vector) ? vector : this.staging[0]).byteOffset;
  }

  /** Runs the last kernel of a pipeline, which writes the target. */
  finish(kernel: string, tasks: number, target: Float64Array): void {
    this.ints[ARGUMENT.target / 4] = (this.holds(target) ? target : this.staging[1]).byteOffset;
    this.arena.pool.run(kernel, tasks);
    if (!this.holds(target)) target.set(this.staging[1].subarray(0, target.length));
  }

  private holds(vector: Float64Array): boolean {
    return vector.buffer === this.floats.buffer;
  }
}

/** The fast path: float64 WebAssembly SIMD, written for one grid. */
export class SimdTransform extends ArenaClient<Engine> implements Transform {
  readonly name = 'simd';
  private readonly module: WebAssembly.Module;
  private readonly tables: Uint8Array;

  /** @param extend - Writes further kernels. They may use the memory from the layout's end up to `bytes`. */
  constructor(
    readonly layout: Layout,
    bytes: number,
    extend: (assembly: Assembly, kernel: WriteKernel) => void,
  ) {
    super(bytes, layout.scratch.length);
    const assembly = new Assembly(ARGUMENT.end, canFuse());
    writeVectorKernels(assembly);
    extend(assembly, writePasses(assembly, layout));
    const { binary, tables } = assembly.finish(canShareMemory());
    [this.module, this.tables] = [new WebAssembly.Module(binary), tables];
  }

  toNodes(series: Float64Array, families: Families, planes?: Uint8Array): Float64Array {
    const engine = this.engineFor(families);
    const [nx, ny, nz] = this.layout.modes.nodes;
    const values = new Float64Array(nx * ny * nz);
    engine.setSource(series);
    engine.arena.pool.run('expandColumns', this.layout.columns);
    for (let i = 0; i < nx; i++) {
      if (planes?.[i] === 0) continue;
      this.runPlane(engine, 'expandPlane', i);
      for (let j = 0, node = i * ny * nz; j < ny; j++)
        for (let k = 0, at = this.rowStart(j); k < nz; k++, at += 4) values[node++] = engine.floats[at];
    }
    return values;
  }

  toModes(values: Float64Array, families: Families, series: Float64Array): void {
    const engine = this.engineFor(families);
    const [nx, ny, nz] = this.layout.modes.nodes;
    for (let i = 0; i < nx; i++) {
      // Spare rows share transforms with real ones, so they too must hold sound numbers.
      for (let j = 0, node = i * ny * nz; j < this.layout.nodes[1]; j++)
        for (let k = 0, at = this.rowStart(j); k < nz; k++, at += 4)
          engine.floats[at] = j < ny ? values[node++] : 0;
      this.runPlane(engine, 'contractPlane', i);
    }
    engine.finish('contractColumns', this.layout.columns, series);
  }

  protected setUpIn(arena: Arena<ArenaOwner>): Engine {
    new Uint8Array(arena.memory.buffer, 0, ARGUMENT.end + this.tables.length)
      .fill(0)
      .set(this.tables, ARGUMENT.end);
    arena.pool.assign(this.module, this.layout.scratch.slice(0, this.threads));
    return new Engine(arena, this.layout);
  }

  private engineFor(families: Families): Engine {
    const engine = this.engine();
    engine.ints.set(families, ARGUMENT.families / 4);
    return engine;
  }

  private runPlane({ ints, arena }: Engine, kernel: string, plane: number): void {
    ints[ARGUMENT.plane / 4] = plane;
    arena.pool.run(kernel, 1);
  }

  private rowStart(j: number): number {
    return this.layout.plane / 8 + (j - (j % 4)) * this.layout.nodes[2] + (j % 4);
  }
}
