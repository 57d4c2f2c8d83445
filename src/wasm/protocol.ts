/**
 * The slots of the control block that the caller and its helpers share.
 *
 * A job is cut into tasks. `claim` packs the range that nobody has taken yet as `low << 15 | high`; the caller takes
 * from the low end and helpers from the high end, so each tends to meet the data that it had in the last job.
 * Tasks write to separate places, so the result does not depend on who takes which.
 */
export const SLOT = { claim: 0, kernel: 1, count: 2, chunk: 3, pending: 16, failed: 17, length: 32 } as const;

export const SHIFT = 15;
export const HIGH = 2 ** SHIFT - 1;

/** A claim that tells helpers to leave this control block for good. */
export const RETIRED = -1;

/** Looks before going to sleep: enough to bridge the gap between two jobs, too few to hog a busy core. */
export const SPINS = 5000;

/** What a helper is sent. */
export interface Assignment {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  readonly scratch: number;
  /** Set to 1 by the helper, to tell one that died from one that never ran. */
  readonly started: Int32Array;
}

/** A helper's whole program. It is text so that it needs no file, and no bundler can alter it. */
export const HELPER_SOURCE = `
function serve({ module, memory, control, scratch, started }) {
  Atomics.store(started, 0, 1);
  const kernels = Object.values(new WebAssembly.Instance(module, { env: { memory } }).exports);
  for (let idle = 0; ; ) {
    const claim = Atomics.load(control, ${SLOT.claim});
    if (claim === ${RETIRED}) return;
    const high = claim & ${HIGH};
    if (claim >> ${SHIFT} === high) {
      if (++idle > ${SPINS}) Atomics.wait(control, ${SLOT.claim}, claim), (idle = 0);
    } else if (Atomics.compareExchange(control, ${SLOT.claim}, claim, claim - 1) === claim) {
      const chunk = control[${SLOT.chunk}];
      try {
        kernels[control[${SLOT.kernel}]]((high - 1) * chunk, Math.min(high * chunk, control[${SLOT.count}]), scratch);
      } catch {
        Atomics.store(control, ${SLOT.failed}, 1);
      }
      if (Atomics.sub(control, ${SLOT.pending}, 1) === 1) Atomics.notify(control, ${SLOT.pending});
      idle = 0;
    }
  }
}`;
