// The whole program of a thread that solves a slab. It is bundled into a string: see `worker-source.ts`.
import { type SlabResult, type SlabTask, solveSlab } from '../solve/slab';
import { Mailboxes, type Post, stop, Stopped } from './mailboxes';

export interface Order {
  readonly task: SlabTask;
  readonly post: Post;
  readonly thread: number;
}

/** The first reply is empty, and says that the thread has started. */
export interface Reply {
  readonly result?: SlabResult;
  readonly error?: unknown;
}

interface Port {
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  addEventListener(type: 'message', listener: (event: { data: Order }) => void): void;
}

const port = (globalThis.process?.getBuiltinModule?.('node:worker_threads').parentPort ??
  globalThis) as unknown as Port;

port.addEventListener('message', ({ data: { task, post, thread } }) => {
  try {
    const steps = solveSlab(task, new Mailboxes(post, thread));
    let step = steps.next();
    while (!step.done) step = steps.next();
    port.postMessage(
      { result: step.value },
      step.value.fields.map(({ buffer }) => buffer as ArrayBuffer),
    );
  } catch (error) {
    stop(post);
    port.postMessage(error instanceof Stopped ? {} : { error });
  }
});
// Chromium holds back an order until the sender hears that this script has ended, and a sender that is solving cannot hear it.
setTimeout(() => port.postMessage({}));
