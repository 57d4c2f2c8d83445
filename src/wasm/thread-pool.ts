import { type Helper, refuseThreads, startHelper, waitForChange } from './platform';
import { HIGH, RETIRED, SHIFT, SLOT, SPINS } from './protocol';

const { ceil, max, min } = Math;

type Kernel = (first: number, end: number, scratch: number) => void;

/** Tasks per thread in a job: enough to even out a slow thread, few enough to claim cheaply. */
const TASKS = 16;

/** A task takes milliseconds. One that is still out after this many waits of 100 ms has lost its thread. */
const PATIENCE = 100;

/**
 * Runs kernels on the calling thread and any helpers. The caller never waits for a helper to start or wake: it
 * works through whatever is unclaimed, and waits only for tasks that a helper has begun.
 */
export class ThreadPool {
  /** After a failure, a helper might still write to the memory, so neither may be used again. */
  isBroken = false;
  private readonly helpers: { helper: Helper; started: Int32Array }[] = [];
  private readonly indices = new Map<string, number>();
  private kernels: Kernel[] = [];
  private scratch: readonly number[] = [];
  private control?: Int32Array;
  private lostHelper = false;

  constructor(private readonly memory: WebAssembly.Memory) {}

  /** Switches to another module, with one thread for each scratch address. */
  assign(module: WebAssembly.Module, scratch: readonly number[]): void {
    const { memory } = this;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.kernels = Object.values(exports) as Kernel[];
    Object.keys(exports).forEach((name, index) => this.indices.set(name, index));
    this.scratch = scratch;

    // With a new control block for each module, a helper that is behind cannot run the old one on a new job.
    this.retire();
    if (scratch.length === 1) return;
    const control = (this.control = new Int32Array(new SharedArrayBuffer(4 * SLOT.length)));
    try {
      for (let k = 1; k < scratch.length; k++) {
        const { helper, started } = (this.helpers[k - 1] ??= this.spawn());
        helper.postMessage({ module, memory, control, started, scratch: scratch[k] });
      }
    } catch {
      refuseThreads();
    }
  }

  /**
   * Runs a kernel over the items from 0 to `count`, at least `grain` at a time.
   *
   * @param meanwhile - Other work for the calling thread, done while the helpers begin. It must not run a kernel.
   */
  run(name: string, count: number, grain = 1, meanwhile?: () => void): void {
    const { control, scratch } = this;
    const index = this.indices.get(name) as number;
    const kernel = this.kernels[index];
    if (this.lostHelper || this.isBroken) this.fail();
    const chunk = max(grain, ceil(count / (TASKS * scratch.length)));
    if (!control || chunk >= count) {
      meanwhile?.();
      return kernel(0, count, scratch[0]);
    }

    const tasks = ceil(count / chunk);
    control[SLOT.kernel] = index;
    control[SLOT.count] = count;
    control[SLOT.chunk] = chunk;
    Atomics.store(control, SLOT.pending, tasks);
    Atomics.store(control, SLOT.claim, tasks);
    Atomics.notify(control, SLOT.claim);
    try {
      meanwhile?.();
    } finally {
      this.share(control, kernel, count, chunk);
      this.join(control);
    }
  }

  terminate(): void {
    this.retire();
    for (const { helper } of this.helpers.splice(0)) void helper.terminate();
  }

  /** Takes tasks from the low end until none is left. */
  private share(control: Int32Array, kernel: Kernel, count: number, chunk: number): void {
    let low = 0;
    let claim = Atomics.load(control, SLOT.claim);
    for (; low < (claim & HIGH); claim = Atomics.load(control, SLOT.claim)) {
      if (Atomics.compareExchange(control, SLOT.claim, claim, claim + (1 << SHIFT)) !== claim) continue;
      kernel(low * chunk, min((low + 1) * chunk, count), this.scratch[0]);
      low++;
    }
    Atomics.sub(control, SLOT.pending, low);
  }

  private join(control: Int32Array): void {
    for (let looks = 0; ; looks++) {
      const pending = Atomics.load(control, SLOT.pending);
      if (pending === 0) break;
      if (looks > SPINS + PATIENCE) this.fail();
      if (looks > SPINS) waitForChange(control, SLOT.pending, pending, 100);
    }
    if (Atomics.load(control, SLOT.failed)) this.fail();
  }

  private spawn(): { helper: Helper; started: Int32Array } {
    const started = new Int32Array(new SharedArrayBuffer(4));
    const helper = startHelper(() => {
      if (!this.helpers.some((other) => other.started === started)) return;
      if (Atomics.load(started, 0)) this.lostHelper = true;
      else refuseThreads();
    });
    return { helper, started };
  }

  private retire(): void {
    if (!this.control) return;
    Atomics.store(this.control, SLOT.claim, RETIRED);
    Atomics.notify(this.control, SLOT.claim);
    this.control = undefined;
  }

  private fail(): never {
    this.isBroken = true;
    this.terminate();
    throw new Error(
      "A flow's worker thread died or stopped answering. The state is as it was before this step. " +
        'Step again to go on with new threads, or set threads: 1.',
    );
  }
}
