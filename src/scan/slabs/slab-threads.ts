import { canStartThreads, refuseThreads, startThread, type Thread } from '../../wasm/platform';
import type { SlabResult } from '../solve/slab';
import type { Order, Reply } from './worker';
import { workerSource } from './worker-source';

/** A page's main thread may not wait for others. */
export function canUseSlabThreads(): boolean {
  return canStartThreads() && (typeof document === 'undefined' || typeof process === 'object');
}

/** A thread that solves one slab. */
class SlabThread {
  /** False if it could not start. */
  readonly started: Promise<boolean>;
  private readonly thread: Thread<Order>;
  private answer: (reply: Reply) => void = () => {};

  constructor() {
    this.started = this.nextReply().then(({ error }) => error === undefined);
    this.thread = startThread<Order, Reply>(
      workerSource(),
      () =>
        this.answer({
          error: new Error('A thread that held a slab of the scan has died. Try again, or set threads: 1.'),
        }),
      (reply) => this.answer(reply),
    );
  }

  solve(order: Order): Promise<Reply> {
    this.thread.postMessage(order, [order.task.voxels.buffer as ArrayBuffer]);
    return this.nextReply();
  }

  dismiss(): void {
    void this.thread.terminate();
  }

  private nextReply(): Promise<Reply> {
    return new Promise((resolve) => (this.answer = resolve));
  }
}

/** The threads that solve every slab of a process but the first, which the caller solves itself. */
export class SlabThreads {
  private readonly threads: SlabThread[] = [];
  private readonly replies: Promise<Reply>[] = [];

  /** The threads start at once, so that they are ready when the scan has been read. */
  constructor(private readonly count: number) {
    try {
      while (this.threads.length < count) this.threads.push(new SlabThread());
    } catch {
      refuseThreads();
    }
  }

  /** False if threads are forbidden here. */
  async isReady(): Promise<boolean> {
    const started = await Promise.all(this.threads.map((thread) => thread.started));
    if (started.includes(false)) refuseThreads();
    return started.length === this.count && !started.includes(false);
  }

  give(order: Order): void {
    this.replies.push(this.threads[order.thread - 1].solve(order));
  }

  /** Rejects with the error of any thread that failed. */
  async results(): Promise<SlabResult[]> {
    const replies = await Promise.all(this.replies);
    for (const { error } of replies) if (error) throw error as Error;
    return replies.flatMap(({ result }) => result ?? []);
  }

  dismiss(): void {
    for (const thread of this.threads) thread.dismiss();
  }
}
