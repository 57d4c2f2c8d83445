// Runs scans on several processes of this machine, under MPICH and under Open MPI.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { sandstone } from '../../examples/sandstone';
import { COMMAND, expectNear } from './command';

const LAUNCHERS = {
  MPICH: ['mpiexec.mpich'],
  'Open MPI': ['mpiexec.openmpi', '--allow-run-as-root', '--oversubscribe'],
};

const ROCK = 'permeability rock40.raw --shape 40x40x40 --voxel 2um --json';

/** VTK must find the pieces of three processes the same as the one of a single process. */
const COMPARE = `
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPImageDataReader
def read(name):
    reader = vtkXMLPImageDataReader()
    reader.SetFileName(name)
    reader.Update()
    image = reader.GetOutput()
    assert np.allclose(image.GetBounds(), [0, 8e-5] * 3, atol=1e-12)
    return vtk_to_numpy(image.GetCellData().GetArray("velocity"))
one, three = read("flow1.pvti"), read("flow3.pvti")
assert one.shape == (64000, 3) and abs(one - three).max() < 0.01 * abs(one).max()`;

/** The last process fails alone, while the others are waiting for it in a solve. */
const LONE_FAILURE = `
import { withMpi } from 'volume-penalization/mpi';
import { permeability, Scan } from 'volume-penalization/scan';
await withMpi((world) => {
  if (world.rank === 2) throw new Error('a disk is missing');
  return permeability(Scan.fromArray(new Uint8Array(1728), { shape: [12, 12, 12] }), { world });
});`;

function launcherIn(folder: string, [program, ...flags]: string[]) {
  return (count: number, line: string, env = {}): SpawnSyncReturns<string> => {
    console.log(`  ${program} -n ${count} ${line}`);
    const words = [...(line.startsWith('node ') ? [] : [COMMAND]), ...line.split(' ')];
    return spawnSync(program, [...flags, '-n', String(count), ...words], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 120_000,
      env: { ...process.env, ...env },
    });
  };
}

function expectOneMessage({ status, error, stderr }: SpawnSyncReturns<string>, message: RegExp): void {
  assert.ok(!error && status !== 0, stderr);
  assert.equal(stderr.match(/^volume-penalization: /gm)?.length, 1, stderr);
  assert.match(stderr, message);
}

/** Before koffi is installed. */
export function checkWithoutKoffi(folder: string): void {
  for (const launcher of Object.values(LAUNCHERS))
    expectOneMessage(launcherIn(folder, launcher)(2, ROCK), /npm install koffi/);
}

export function checkClusters(folder: string): void {
  const rock = sandstone(40, 4);
  writeFileSync(`${folder}/rock40.raw`, rock);
  writeFileSync(`${folder}/lone.js`, LONE_FAILURE);
  mkdirSync(`${folder}/gap`);
  for (const z of [0, 1, 2, 3, 5, 6, 7, 8])
    writeFileSync(
      `${folder}/gap/${z}.png`,
      encode({ width: 40, height: 40, channels: 1, data: rock.slice(1600 * z, 1600 * z + 1600) }),
    );

  for (const launcher of Object.values(LAUNCHERS)) {
    const run = launcherIn(folder, launcher);
    for (const boundary of ['sealed', 'mirrored', 'periodic']) {
      const [one, ...several] = [1, 2, 3].map((count) => {
        const { status, stdout, stderr } = run(
          count,
          `${ROCK} --axis xz --boundary ${boundary} --threads ${count === 2 ? 2 : 1}`,
        );
        assert.equal(status, 0, stderr);
        return JSON.parse(stdout);
      });
      for (const result of several)
        for (const axis of 'xz')
          for (const name of ['permeability', 'formationFactor', 'connectedPorosity'])
            expectNear(result[axis][name], one[axis][name], 1e-3);
    }
    for (const count of [1, 3])
      assert.equal(run(count, `${ROCK} --axis z --vtk flow${count}.pvti`).status, 0);
    execFileSync('/usr/bin/python3', ['-c', COMPARE], { cwd: folder, stdio: 'inherit' });

    expectOneMessage(run(3, 'permeability gap --voxel 1um'), /missing between 3.png and 5.png/);
    expectOneMessage(run(3, `${ROCK} --crop :,:,0:5`), /5 slices.*at most 2/);
    expectOneMessage(
      run(2, ROCK, { VOLUME_PENALIZATION_MPI: 'libabsent.so' }),
      /No MPI library.*apt install/,
    );
    expectOneMessage(run(3, 'node lone.js'), /a disk is missing/);
  }
}
