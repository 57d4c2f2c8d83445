import type { Modes } from '../modes';
import { Assembly } from '../../wasm/assembly';
import { writeCombineKernels } from '../../wasm/combine';
import { writeColumnKernels } from './columns';
import { writeTransform } from './fft';
import { ARGUMENT, Layout } from './layout';
import { writeRowKernels } from './rows';

/** The kernels for one size of grid, compiled. */
export interface Program {
  readonly layout: Layout;
  readonly module: WebAssembly.Module;
  /** Belongs in memory at `ARGUMENT.end`. */
  readonly tables: Uint8Array;
}

const KEPT_PROGRAMS = 16;
const programs = new Map<string, Program>();

export function programFor(modes: Modes, advection: boolean, shared: boolean): Program {
  const key = [modes.nx, modes.ny, advection, shared].join();
  const program = programs.get(key) ?? compile(new Layout(modes), advection, shared);
  // A Map keeps the order of insertion, so its first key is the one least recently used.
  programs.delete(key);
  programs.set(key, program);
  if (programs.size > KEPT_PROGRAMS) programs.delete([...programs.keys()][0]);
  return program;
}

function compile(layout: Layout, advection: boolean, shared: boolean): Program {
  const assembly = new Assembly(ARGUMENT.end);
  const alongX = writeTransform(assembly, layout.nx, layout.highestX);
  const alongY = layout.ny === layout.nx ? alongX : writeTransform(assembly, layout.ny, layout.highestY);
  writeColumnKernels(assembly, layout, alongX, advection);
  writeRowKernels(assembly, layout, alongY, advection);
  writeCombineKernels(assembly);
  const { binary, tables } = assembly.finish(shared);
  return { layout, tables, module: new WebAssembly.Module(binary) };
}
