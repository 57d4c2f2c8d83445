/** What a launcher has told this process, before MPI has started. */
export interface Launch {
  readonly rank: number;
  /** Undefined if the launcher tells only MPI. */
  readonly size?: number;
  /** The names of the MPI libraries that it may belong to. */
  readonly libraries: readonly string[];
}

const [OPEN_MPI, MPICH] = [
  ['libmpi.so.40', 'libmpi.40.dylib'],
  ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
];

/** The variables that are set by Open MPI's launcher, by MPICH's in its two ways, and by Slurm's. */
const LAUNCHERS = [
  { rank: 'OMPI_COMM_WORLD_RANK', size: 'OMPI_COMM_WORLD_SIZE', libraries: OPEN_MPI },
  // Slurm sets these too, for either library.
  { rank: 'PMI_RANK', size: 'PMI_SIZE', libraries: [...MPICH, ...OPEN_MPI] },
  { rank: 'PMI_ID', size: undefined, libraries: MPICH },
  { rank: 'SLURM_PROCID', size: 'SLURM_STEP_NUM_TASKS', libraries: [...OPEN_MPI, ...MPICH] },
];

/** Undefined unless this process may be one of several. */
export function findLaunch(): Launch | undefined {
  const env = globalThis.process?.env ?? {};
  // The shell of `srun --pty` has the variables of a whole job, and a plain command in it is alone.
  if (env.SLURM_PTY_PORT && !env.OMPI_COMM_WORLD_SIZE && !env.MPI_LOCALNRANKS) return undefined;
  const launcher = LAUNCHERS.find(({ size }) => env[size ?? 'PMI_PORT'] !== undefined);
  const size = launcher?.size === undefined ? undefined : Number(env[launcher.size]);
  if (!launcher || !((size ?? Infinity) > 1)) return undefined;
  return { rank: Number(env[launcher.rank]), size, libraries: launcher.libraries };
}

/** Homebrew's and MacPorts', which the system's loader does not search. */
const LAST_FOLDERS = ['/opt/homebrew/lib', '/usr/local/lib', '/opt/local/lib'];

/** Where to look for a library, in order. An MPI that the user has put first, as a module or conda does, comes before the system's. */
export function placesOf({ libraries }: Launch): string[] {
  const { env } = process;
  if (env.VOLUME_PENALIZATION_MPI) return [env.VOLUME_PENALIZATION_MPI];
  const { existsSync } = process.getBuiltinModule('node:fs');
  const folders = (list = ''): string[] => list.split(':').filter(Boolean);
  const own = folders(env.PATH).find((folder) => existsSync(`${folder}/mpiexec`));
  const within = (list: readonly string[]): string[] =>
    list.flatMap((folder) => libraries.map((name) => `${folder}/${name}`)).filter((path) => existsSync(path));
  return [
    ...within([
      ...folders(env.LD_LIBRARY_PATH),
      ...folders(env.DYLD_LIBRARY_PATH),
      ...(own ? [`${own}/../lib`] : []),
    ]),
    ...libraries,
    ...within(LAST_FOLDERS),
  ];
}
