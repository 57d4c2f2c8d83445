import type { World } from '../scan/options';
import { ALONE } from '../scan/slabs/exchange';
import { callable } from '../support/checks';
import { setWarningHandler } from '../support/warnings';
import { Communicator } from './communicator';
import { findLaunch, type Launch } from './launcher';
import { loadMpi, type Mpi } from './library';

/** Only the main thread calls MPI. */
const THREAD_FUNNELED = 1;

/** In milliseconds: how long a process that has failed waits for the others to end, and how much longer each later one waits. */
const [PATIENCE, STAGGER] = [2000, 250];

/**
 * Runs a program in every process that `mpiexec` or `srun` has started, or just once if none did. Pass the `world` to each solve, in the
 * same order everywhere. Only the first process shows warnings. Call this once: MPI cannot start twice.
 *
 * If the program throws in any of several processes, one of them prints the message, and all of them exit with a failure.
 */
export async function withMpi<T>(program: (world: World) => T | Promise<T>): Promise<T> {
  callable('withMpi', 'the program', program);
  const launch = findLaunch();
  if (!launch) return program({ rank: 0, size: 1, exchange: ALONE, here: 1 });

  const mpi = await loadMpi(launch).catch((error: unknown) => leave(launch, error));
  mpi.Init_thread(null, null, THREAD_FUNNELED, new Int32Array(1));
  const exchange = new Communicator(mpi, mpi.handles.world);
  const { rank, size } = exchange;
  if (size !== (launch.size ?? size))
    await leave(
      launch,
      new Error(
        'The MPI library that was found does not belong to this launcher. Give the path of the right one in VOLUME_PENALIZATION_MPI.',
      ),
    );
  if (rank > 0) setWarningHandler(() => {});

  // The vote has a communicator of its own, because the others may be in the middle of a solve.
  const [vote, failed] = [exchange.duplicate(), new Float64Array(size)];
  const here = processesHere(mpi);
  let outcome: { value: T } | { error: unknown };
  try {
    outcome = { value: await program({ rank, size, exchange, here }) };
  } catch (error) {
    outcome = { error };
    failed[rank] = 1;
  }
  const isHeard = vote.sum(failed, 'error' in outcome ? PATIENCE + STAGGER * Math.min(rank, 40) : Infinity);
  if ('error' in outcome && (!isHeard || failed.indexOf(1) === rank)) report(outcome.error);
  if (!isHeard) {
    // A launcher may drop what it has not yet passed on.
    await pause(STAGGER / 2);
    mpi.Abort(mpi.handles.world, 1);
  }
  mpi.Finalize();
  return 'value' in outcome && !failed.includes(1) ? outcome.value : process.exit(1);
}

/** How many of the processes are on this machine. */
function processesHere(mpi: Mpi): number {
  const [room, count] = [new BigUint64Array(1), new Int32Array(1)];
  mpi.Comm_split_type(mpi.handles.world, mpi.byMachine, 0, mpi.handles.noInfo, room);
  mpi.Comm_size(mpi.handleIn(room), count);
  return count[0];
}

const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

function report(error: unknown): void {
  process.stderr.write(`volume-penalization: ${(error as Error | undefined)?.message ?? String(error)}\n`);
}

/** Without MPI the first process speaks for all. The others wait, as the launcher kills them all once one has left. */
async function leave({ rank }: Launch, error: unknown): Promise<never> {
  if (rank === 0) report(error);
  await pause(rank === 0 ? 0 : PATIENCE);
  return process.exit(1);
}
