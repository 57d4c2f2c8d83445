import { type Assignment, HELPER_SOURCE } from './protocol';

export const MOST_THREADS = 64;

/** A worker thread, on Node or in a browser. */
export interface Thread<Message> {
  postMessage(message: Message, transfer?: ArrayBuffer[]): void;
  terminate(): unknown;
}

export type Helper = Thread<Assignment>;

/** Node's modules are looked up at run time, so that a browser bundle never sees an import of them. */
const node =
  typeof process === 'object' && typeof process.getBuiltinModule === 'function' ? process : undefined;

let refused = false;

export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}

export function canStartThreads(): boolean {
  return !refused && canShareMemory() && (node !== undefined || typeof Worker === 'function');
}

/** Records that a thread would not start, as under a content security policy. */
export function refuseThreads(): void {
  refused = true;
}

export function coreCount(): number {
  return (
    node?.getBuiltinModule('node:os').availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** In bytes: what the machine or its container has. A browser tells little, so 4 GiB is assumed there. */
export function memorySize(): number {
  if (!node)
    return 2 ** 30 * ((globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? 4);
  return Math.min(node.getBuiltinModule('node:os').totalmem(), node.constrainedMemory() || Infinity);
}

/** Stops a Node timer from keeping the process alive. */
export function unref(timer: ReturnType<typeof setTimeout>): void {
  if (typeof timer === 'object') timer.unref();
}

/**
 * @param onEnd - Called if the thread fails or exits.
 * @param onReply - Without it, the thread does not keep a process alive.
 */
export function startThread<Message, Reply = never>(
  source: string,
  onEnd: () => void,
  onReply?: (reply: Reply) => void,
): Thread<Message> {
  if (node) {
    // Without the parent's flags and environment it loads no loaders or preloads, and starts sooner.
    const worker = new (node.getBuiltinModule('node:worker_threads').Worker)(source, {
      eval: true,
      execArgv: [],
      env: {},
    });
    worker.on('error', onEnd).on('exit', onEnd);
    if (onReply) worker.on('message', onReply);
    else worker.unref();
    return worker;
  }
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  URL.revokeObjectURL(url);
  worker.onerror = onEnd;
  worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply?.(data);
  return worker as Thread<Message>;
}

export function startHelper(onEnd: () => void): Helper {
  const listen = node
    ? "process.getBuiltinModule('node:worker_threads').parentPort.on('message', serve);"
    : 'onmessage = (event) => serve(event.data);';
  return startThread(`${HELPER_SOURCE}\n${listen}`, onEnd);
}

let canSleep = true;

/** Waits up to `time` milliseconds for a slot to change. A page's main thread may not sleep, so it watches instead. */
export function waitForChange(control: Int32Array, slot: number, value: number, time: number): void {
  if (canSleep) {
    try {
      Atomics.wait(control, slot, value, time);
      return;
    } catch {
      canSleep = false;
    }
  }
  const deadline = performance.now() + time;
  while (Atomics.load(control, slot) === value && performance.now() < deadline);
}
