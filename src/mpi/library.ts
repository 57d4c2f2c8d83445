import { type Launch, placesOf } from './launcher';

// The calls are those of the MPI 3.1 standard. The handles are from the mpi.h of MPICH 4 and of Open MPI 4.

/** An integer in MPICH, and an address in Open MPI. */
export type Handle = unknown;

/** Room for a request, which is as wide as a handle. */
export type Request = BigUint64Array;

type Call = (...parameters: unknown[]) => number;

const SIGNATURES = {
  Init_thread: 'void *, void *, int, void *',
  Comm_rank: 'H, void *',
  Comm_size: 'H, void *',
  Comm_dup: 'H, void *',
  Comm_split_type: 'H, int, int, H, void *',
  Isend: 'void *, int, H, int, int, H, void *',
  Irecv: 'void *, int, H, int, int, H, void *',
  Iallreduce: 'void *, void *, int, H, H, H, void *',
  Test: 'void *, void *, void *',
  Abort: 'H, int',
  Finalize: '',
};

export type Mpi = Record<keyof typeof SIGNATURES, Call> & {
  readonly handles: Record<'world' | 'byte' | 'double' | 'sum' | 'noInfo', Handle>;
  /** The way to split a communicator by machines. */
  readonly byMachine: number;
  /** Reads a handle that a call has written. */
  handleIn(room: Request): Handle;
  /** Lets another process have this core. */
  giveWay(): void;
};

const MPICH = {
  world: 0x44000000,
  byte: 0x4c00010d,
  double: 0x4c00080b,
  sum: 0x58000003,
  noInfo: 0x1c000000,
};
const OPEN_MPI = {
  world: 'ompi_mpi_comm_world',
  byte: 'ompi_mpi_byte',
  double: 'ompi_mpi_double',
  sum: 'ompi_mpi_op_sum',
  noInfo: 'ompi_mpi_info_null',
};

/** Loads the MPI that is installed. By default it ends the job if a call fails, so results need no check. */
export async function loadMpi(launch: Launch): Promise<Mpi> {
  // As it loads, UCX tries to grow the heap, and crashes or hangs if V8 has mapped its code just beyond it.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const libraries = placesOf(launch);
  const koffi = await import('koffi').then(
    (module) => module.default,
    () =>
      Promise.reject(
        new Error(
          'Several processes need the package koffi to call MPI. Install it beside volume-penalization: npm install koffi.',
        ),
      ),
  );
  const open = (names: readonly (string | null)[]): ReturnType<typeof koffi.load> | undefined => {
    for (const name of names) {
      try {
        // Open MPI's plug-ins look for its symbols.
        return koffi.load(name, { global: true });
      } catch {
        // Try the next.
      }
    }
    return undefined;
  };
  const library = open(libraries);
  if (!library)
    throw new Error(
      `No MPI library was found as ${libraries.join(' or ')}. Install the one that mpiexec belongs to (apt install mpich, or openmpi-bin), or give its path in VOLUME_PENALIZATION_MPI.`,
    );
  const version = new Uint8Array(8192);
  library.func('int MPI_Get_library_version(void *, void *)')(version, new Int32Array(1));
  const isOpen = new TextDecoder().decode(version).includes('Open MPI');
  const calls = Object.entries(SIGNATURES).map(([name, list]) => [
    name,
    library.func(`int MPI_${name}(${list.replaceAll('H', isOpen ? 'void *' : 'int')})`),
  ]);
  const giveWay = open(['libc.so.6', 'libSystem.dylib'])?.func('int sched_yield()') as Call | undefined;
  return {
    ...(Object.fromEntries(calls) as Record<keyof typeof SIGNATURES, Call>),
    handles: isOpen
      ? (Object.fromEntries(
          Object.entries(OPEN_MPI).map(([key, name]) => [key, library.symbol(name) as Handle]),
        ) as Mpi['handles'])
      : MPICH,
    byMachine: isOpen ? 0 : 1,
    handleIn: (room) => (isOpen ? (koffi.decode(room, 'void *') as Handle) : new Int32Array(room.buffer)[0]),
    giveWay: () => void giveWay?.(),
  };
}
