/** What a launcher has told this process, before MPI has started. */
export interface Launch {
  readonly rank: number;
  readonly size: number;
  /** How many of the processes are on this machine. */
  readonly here: number;
  /** The MPI libraries that it may belong to. */
  readonly libraries: readonly string[];
}

const [OPEN_MPI, MPICH] = [
  ['libmpi.so.40', 'libmpi.40.dylib'],
  ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
];

/** The variables that Open MPI's launcher, MPICH's and Slurm's set. */
const LAUNCHERS = [
  {
    rank: 'OMPI_COMM_WORLD_RANK',
    size: 'OMPI_COMM_WORLD_SIZE',
    here: 'OMPI_COMM_WORLD_LOCAL_SIZE',
    libraries: OPEN_MPI,
  },
  { rank: 'PMI_RANK', size: 'PMI_SIZE', here: 'MPI_LOCALNRANKS', libraries: MPICH },
  {
    rank: 'SLURM_PROCID',
    size: 'SLURM_STEP_NUM_TASKS',
    here: 'SLURM_NTASKS_PER_NODE',
    libraries: [...OPEN_MPI, ...MPICH],
  },
];

/** Undefined unless this process is one of several. */
export function findLaunch(): Launch | undefined {
  const env = globalThis.process?.env ?? {};
  const launcher = LAUNCHERS.find(({ size }) => env[size] !== undefined);
  if (!launcher || !(Number(env[launcher.size]) > 1)) return undefined;
  return {
    rank: Number(env[launcher.rank]),
    size: Number(env[launcher.size]),
    here: Number(env[launcher.here]) || 1,
    libraries: env.VOLUME_PENALIZATION_MPI ? [env.VOLUME_PENALIZATION_MPI] : launcher.libraries,
  };
}
