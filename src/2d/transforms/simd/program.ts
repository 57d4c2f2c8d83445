import { writeTransform } from '../../../axis/fft/fft';
import { Assembly } from '../../../wasm/assembly';
import { canFuse } from '../../../wasm/availability';
import { canShareMemory } from '../../../wasm/platform';
import { writeVectorKernels } from '../../../wasm/vector-kernels';
import type { Modes } from '../modes';
import type { ColumnStage } from './column-stage';
import { ColumnWriter } from './columns';
import { ARGUMENT, Layout } from './layout';
import { COPY_IN, COPY_OUT, type Extension } from './pipeline';
import { writeRowKernels } from './rows';

/** What to compile. */
export interface Plan {
  readonly modes: Modes;
  readonly stage: ColumnStage;
  readonly extension: Extension;
  /** How many vectors to lend out, and their length: at least that of a spectrum. */
  readonly vectors: number;
  readonly vectorLength: number;
}

/** The kernels for one size of grid, compiled. */
export interface Program {
  readonly layout: Layout;
  readonly module: WebAssembly.Module;
  /** Belongs in memory at `ARGUMENT.end`. */
  readonly tables: Uint8Array;
}

const KEPT_PROGRAMS = 16;
const programs = new Map<string, Program>();

export function programFor(plan: Plan): Program {
  const { modes, stage, extension, vectors, vectorLength } = plan;
  const key = [modes.nx, modes.ny, stage.key, extension.key, vectors, vectorLength, canShareMemory()].join();
  const program = programs.get(key) ?? compile(plan);
  // A Map keeps the order of insertion, so its first key is the one least recently used.
  programs.delete(key);
  programs.set(key, program);
  if (programs.size > KEPT_PROGRAMS) programs.delete([...programs.keys()][0]);
  return program;
}

function compile({ modes, stage, extension, vectors, vectorLength }: Plan): Program {
  const { pipelines, bytesPerBlock } = extension;
  const layout = new Layout(modes, { vectors, vectorLength, bytesPerBlock, stageBytes: stage.bytes });
  const assembly = new Assembly(ARGUMENT.end, canFuse());
  const alongX = writeTransform(assembly, layout.nx, layout.highestX);
  const alongY = layout.ny === layout.nx ? alongX : writeTransform(assembly, layout.ny, layout.highestY);
  const expansions = new Set([COPY_IN, ...pipelines.map(({ expansion }) => expansion)]);
  const contractions = new Set([COPY_OUT, ...pipelines.flatMap(({ contraction }) => contraction ?? [])]);
  stage.write(new ColumnWriter(assembly, layout, alongX), [...expansions], [...contractions]);
  writeRowKernels(assembly, layout, alongY, stage, pipelines);
  writeVectorKernels(assembly);
  const { binary, tables } = assembly.finish(canShareMemory());
  return { layout, tables, module: new WebAssembly.Module(binary) };
}
