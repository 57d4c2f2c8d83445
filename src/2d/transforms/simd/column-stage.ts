import type { Code, Int } from '../../../wasm/code';
import type { ThreadPool } from '../../../wasm/thread-pool';
import { type ColumnWriter, upTo } from './columns';
import type { Layout } from './layout';
import type { Contraction, Expansion } from './pipeline';

/** What a stage needs of an engine. */
export interface KernelRunner {
  readonly layout: Layout;
  readonly pool: ThreadPool;
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  setSource(values: Float64Array): void;
  setTarget(values: Float64Array): void;
  setMean(u: number, v: number): void;
  deliver(values: Float64Array): void;
}

/** The part of a transform between a spectrum and the mixed array, which depends on the kind of grid. */
export interface ColumnStage {
  /** Equal keys mean equal kernels. */
  readonly key: string;
  /** The memory that it needs, at `layout.stage`. */
  readonly bytes: number;
  write(writer: ColumnWriter, expansions: readonly Expansion[], contractions: readonly Contraction[]): void;
  /** Writes what must be done to a block of values before they are transformed to modes. */
  weigh?(code: Code, layout: Layout, block: Int, line: Int): void;
  /** Puts its tables in a new engine's memory. */
  attach?(engine: KernelRunner): void;
  /** @param meanwhile - Other work for the calling thread, done while the helpers begin. */
  expand(engine: KernelRunner, expansion: Expansion, meanwhile?: () => void): void;
  contract(engine: KernelRunner, contraction: Contraction): void;
  addDamping?(
    engine: KernelRunner,
    axis: number,
    factor: number,
    spectrum: Float64Array,
    out: Float64Array,
  ): void;
}

/** On a uniform grid the modes are Fourier's own, so each direction is one kernel. */
export const UNIFORM_STAGE: ColumnStage = {
  key: 'uniform',
  bytes: 0,
  write(writer, expansions, contractions) {
    for (const expansion of expansions) {
      writer.kernel(expansion.name, (columns) => {
        columns.expand(expansion);
        for (const field of upTo(expansion.count)) columns.send(field);
      });
    }
    for (const contraction of contractions) {
      writer.kernel(contraction.name, (columns) => {
        for (const field of upTo(contraction.count)) columns.fetch(field);
        columns.contract(contraction);
      });
    }
  },
  expand: ({ pool, layout }, { name }, meanwhile) => pool.run(name, layout.pairs, 1, meanwhile),
  contract: ({ pool, layout }, { name }) => pool.run(name, layout.pairs),
};
