import type { Exchange } from './exchange';

/** The memory that the threads of one process meet in. */
export interface Post {
  readonly threads: number;
  /** Bytes in each box. */
  readonly capacity: number;
  /** How many times to look for the others before sleeping. */
  readonly spins: number;
  readonly control: Int32Array;
  readonly boxes: SharedArrayBuffer;
  /** This process's place among the processes, and their number. */
  readonly process: number;
  readonly processes: number;
}

/** Slots of `control`. The last two are the bytes that the last thread sends upwards and expects back. */
const [ARRIVED, ROUND, STOPPED, SENT, EXPECTED] = [0, 16, 17, 18, 19];

/** A thread has a box for each side. The process has one more pair, for what comes from other processes. */
const [LOW, HIGH] = [0, 1];

/** About a millisecond: waking a thread takes longer than most waits last. */
const SPINS = 200_000;

/** Thrown in every other thread when one has failed or the solve is aborted. */
export class Stopped extends Error {}

export function createPost(threads: number, capacity: number, isCrowded: boolean, outer: Exchange): Post {
  capacity = 64 * Math.ceil(capacity / 64);
  return {
    threads,
    capacity,
    spins: isCrowded ? 0 : SPINS,
    control: new Int32Array(new SharedArrayBuffer(128)),
    boxes: new SharedArrayBuffer(4 * (threads + 1) * capacity),
    process: outer.rank,
    processes: outer.size,
  };
}

export function stop({ control }: Post): void {
  Atomics.store(control, STOPPED, 1);
  Atomics.add(control, ROUND, 1);
  Atomics.notify(control, ROUND);
}

/**
 * The exchange between threads. Each leaves its message in a box, waits for the rest, and reads theirs. Two sets of boxes take turns,
 * so that one wait is enough. The first thread also carries what goes to other processes.
 */
export class Mailboxes implements Exchange {
  readonly rank: number;
  readonly size: number;
  private turn = 0;

  /** @param outer - The exchange between processes, for the first thread. */
  constructor(
    private readonly post: Post,
    private readonly thread: number,
    private readonly outer?: Exchange,
  ) {
    this.rank = post.process * post.threads + thread;
    this.size = post.processes * post.threads;
  }

  swap(toLow: Uint8Array, toHigh: Uint8Array, fromLow: Uint8Array, fromHigh: Uint8Array): void {
    const { thread, outer } = this;
    const { threads, processes, control } = this.post;
    this.turn ^= 1;
    this.box(thread, LOW, toLow.length).set(toLow);
    this.box(thread, HIGH, toHigh.length).set(toHigh);
    if (thread === threads - 1 && processes > 1)
      [control[SENT], control[EXPECTED]] = [toHigh.length, fromHigh.length];
    this.wait();
    if (processes > 1) {
      outer?.swap(
        toLow,
        this.box(threads - 1, HIGH, control[SENT]),
        this.box(threads, HIGH, fromLow.length),
        this.box(threads, LOW, control[EXPECTED]),
      );
      this.wait();
    }
    const ring = processes > 1 ? threads + 1 : threads;
    fromLow.set(this.box((thread + ring - 1) % ring, HIGH, fromLow.length));
    fromHigh.set(this.box((thread + 1) % ring, LOW, fromHigh.length));
  }

  sum(values: Float64Array): void {
    const { threads, processes, capacity } = this.post;
    for (let from = 0; from < values.length; from += capacity / 8) {
      const part = values.subarray(from, from + capacity / 8);
      this.turn ^= 1;
      this.floats(this.thread, part.length).set(part);
      this.wait();
      // Every thread adds in the same order, so all get the same bits and take the same decisions.
      part.fill(0);
      for (let thread = 0; thread < threads; thread++) {
        const theirs = this.floats(thread, part.length);
        for (let k = 0; k < part.length; k++) part[k] += theirs[k];
      }
      if (processes === 1) continue;
      this.outer?.sum(part);
      if (this.outer) this.floats(threads, part.length).set(part);
      this.wait();
      part.set(this.floats(threads, part.length));
    }
  }

  private address(thread: number, side: number): number {
    return (4 * thread + 2 * this.turn + side) * this.post.capacity;
  }

  private box(thread: number, side: number, length: number): Uint8Array {
    if (length > this.post.capacity)
      throw new RangeError(
        `A layer of ${length} bytes is too large to pass between threads. Set threads: 1.`,
      );
    return new Uint8Array(this.post.boxes, this.address(thread, side), length);
  }

  private floats(thread: number, length: number): Float64Array {
    return new Float64Array(this.post.boxes, this.address(thread, LOW), length);
  }

  private wait(): void {
    const { control, threads, spins } = this.post;
    const round = Atomics.load(control, ROUND);
    if (Atomics.load(control, STOPPED)) throw new Stopped();
    if (Atomics.add(control, ARRIVED, 1) === threads - 1) {
      Atomics.store(control, ARRIVED, 0);
      Atomics.add(control, ROUND, 1);
      Atomics.notify(control, ROUND);
    }
    for (let looks = 0; Atomics.load(control, ROUND) === round; looks++)
      if (looks >= spins) Atomics.wait(control, ROUND, round);
    if (Atomics.load(control, STOPPED)) throw new Stopped();
  }
}
