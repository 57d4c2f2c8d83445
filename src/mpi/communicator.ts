import type { Exchange } from '../scan/slabs/exchange';
import type { Handle, Mpi, Request } from './library';

/** The way that a layer travels. With two processes both neighbours are one, so a tag must tell the two apart. */
const [DOWN, UP] = [0, 1];

/** Looks at a request before giving way. MPI's own waits spin, which starves the others when processes outnumber cores. */
const SPINS = 50;

/** MPI may not be given a null buffer, and an empty array has none. */
const NOTHING = /* @__PURE__ */ new Uint8Array(8);

/** The exchange between processes. */
export class Communicator implements Exchange {
  readonly rank: number;
  readonly size: number;
  private readonly requests: Request[] = [0, 1, 2, 3].map(() => new BigUint64Array(1));
  private readonly isDone = new Int32Array(1);
  private readonly status = new Int32Array(16);
  private given = new Float64Array(8);

  constructor(
    private readonly mpi: Mpi,
    private readonly handle: Handle,
  ) {
    [this.rank, this.size] = [mpi.Comm_rank, mpi.Comm_size].map(
      (ask) => (ask(handle, this.status), this.status[0]),
    );
  }

  /** One of the same processes, whose messages cannot be mistaken for these. */
  duplicate(): Communicator {
    this.mpi.Comm_dup(this.handle, this.requests[0]);
    return new Communicator(this.mpi, this.mpi.handleIn(this.requests[0]));
  }

  swap(toLow: Uint8Array, toHigh: Uint8Array, fromLow: Uint8Array, fromHigh: Uint8Array): void {
    const { mpi, rank, size } = this;
    const [low, high] = [(rank + size - 1) % size, (rank + 1) % size];
    this.post(mpi.Irecv, fromLow, low, UP, 0);
    this.post(mpi.Irecv, fromHigh, high, DOWN, 1);
    this.post(mpi.Isend, toLow, low, DOWN, 2);
    this.post(mpi.Isend, toHigh, high, UP, 3);
    for (const request of this.requests) this.wait(request);
  }

  /** @returns False if the others had not all come to it after so many milliseconds. The communicator is then of no more use. */
  sum(values: Float64Array, patience = Infinity): boolean {
    const { mpi, requests } = this;
    if (values.length === 0) return true;
    if (this.given.length < values.length) this.given = new Float64Array(values.length);
    this.given.set(values);
    mpi.Iallreduce(
      this.given,
      values,
      values.length,
      mpi.handles.double,
      mpi.handles.sum,
      this.handle,
      requests[0],
    );
    return this.wait(requests[0], patience);
  }

  private post(call: Mpi['Isend'], bytes: Uint8Array, partner: number, tag: number, request: number): void {
    call(
      bytes.length > 0 ? bytes : NOTHING,
      bytes.length,
      this.mpi.handles.byte,
      partner,
      tag,
      this.handle,
      this.requests[request],
    );
  }

  private wait(request: Request, patience = Infinity): boolean {
    const { mpi, isDone, status } = this;
    const deadline = patience < Infinity ? performance.now() + patience : Infinity;
    for (let looks = 0; mpi.Test(request, isDone, status), !isDone[0]; looks++) {
      if (looks > SPINS) mpi.giveWay();
      if (deadline < Infinity && performance.now() > deadline) return false;
    }
    return true;
  }
}
