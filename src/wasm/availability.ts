import { Assembly } from './assembly';
import type { Code } from './code';

let simd: boolean | undefined;
let fused: boolean | undefined;

function compiles(write: (code: Code) => void): boolean {
  const assembly = new Assembly(0, true);
  assembly.routine('probe', write);
  try {
    return Boolean(new WebAssembly.Module(assembly.finish(false).binary));
  } catch {
    return false;
  }
}

/** Whether this engine has WebAssembly with SIMD, and is allowed to compile it. */
export function canRunSimd(): boolean {
  return typeof WebAssembly === 'object' && (simd ??= compiles((code) => code.load(0).abs()));
}

/** Whether it has the fused multiply-add of relaxed SIMD, as Node 22 and Chromium do. */
export function canFuse(): boolean {
  return (fused ??= compiles((code) => code.load(0).plusProduct(code.load(0), code.load(0))));
}

export function tryMemory(bytes: number, shared = false): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / 65536);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch {
    // Each memory reserves address space, which runs out long before memory does.
    return undefined;
  }
}
