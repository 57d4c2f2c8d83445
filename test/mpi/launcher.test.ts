import { findLaunch } from '../../src/mpi/launcher';

const slurm = { SLURM_PROCID: '1', SLURM_STEP_NUM_TASKS: '4' };

test.each([
  ['srun', slurm, { rank: 1, size: 4 }],
  ['the shell of srun --pty', { ...slurm, SLURM_PTY_PORT: '1' }, undefined],
  [
    'mpiexec in that shell',
    { ...slurm, SLURM_PTY_PORT: '1', OMPI_COMM_WORLD_RANK: '0', OMPI_COMM_WORLD_SIZE: '2' },
    { rank: 0, size: 2 },
  ],
  ['mpiexec -pmi-port', { PMI_PORT: 'a:1', PMI_ID: '3' }, { rank: 3, size: undefined }],
  ['mpiexec -n 1', { PMI_RANK: '0', PMI_SIZE: '1' }, undefined],
])('a process knows its place under %s', (_, env, place) => {
  const replaced = jest.replaceProperty(process, 'env', env);
  const launch = findLaunch();
  replaced.restore();
  expect(launch && { rank: launch.rank, size: launch.size }).toEqual(place);
});
