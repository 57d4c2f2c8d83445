// Runs the command where it has been installed, as a user would.
import assert from 'node:assert/strict';
import { spawn, spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

export const COMMAND = 'node_modules/.bin/volume-penalization';

export function expectNear(actual: number, expected: number, share: number): void {
  assert.ok(Math.abs(actual / expected - 1) < share, `${actual} is not within ${share} of ${expected}`);
}

/** A binary STL of a ball, 30 across. */
function ball(): Buffer {
  const [n, bytes] = [32, Buffer.alloc(84 + 50 * 2048)];
  const corner = (i: number, j: number): number[] => {
    const [a, b] = [(Math.PI * i) / n, (2 * Math.PI * j) / n];
    return [Math.cos(a), Math.sin(a) * Math.cos(b), Math.sin(a) * Math.sin(b)].map((part) => 40 + 15 * part);
  };
  bytes.writeUInt32LE(2048, 80);
  for (let k = 0; k < 2048; k++) {
    const [i, j] = [k >> 6, (k >> 1) % n];
    const corners =
      k % 2
        ? [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1)]
        : [corner(i, j), corner(i + 1, j + 1), corner(i, j + 1)];
    corners.flat().forEach((value, at) => bytes.writeFloatLE(value, 96 + 50 * k + 4 * at));
  }
  return bytes;
}

export async function checkCommand(folder: string): Promise<void> {
  const run = (line: string): SpawnSyncReturns<string> => {
    console.log(`  volume-penalization ${line}`);
    return spawnSync(COMMAND, line.split(' '), { cwd: folder, encoding: 'utf8', timeout: 600_000 });
  };
  const json = (line: string) => {
    const { status, stdout, stderr } = run(`${line} --json`);
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  };
  const read = (name: string): string => readFileSync(`${folder}/${name}`, 'latin1');
  assert.equal(
    run('--help').stdout.match(/^ {2}volume-penalization (drag|polar|permeability|tortuosity) /gm)?.length,
    4,
  );

  // A disc 2 mm across, at Re 40 in water.
  writeFileSync(
    `${folder}/disc.svg`,
    '<svg width="10mm" height="10mm" viewBox="0 0 50 50"><circle cx="20" cy="20" r="5"/></svg>',
  );
  const disc = json(
    'drag disc.svg --speed 20.08mm/s --fluid water --tolerance 1% --picture disc.png --vtk disc.vtr --out disc.csv --plot forces.svg',
  );
  assert.ok(Math.abs(disc.cd - 1.4972) < disc.cdError && disc.cdError < 0.015);
  expectNear(disc.drag, 1.4972 * 0.5 * 998.2 * 0.02008 ** 2 * 0.002, 0.01);
  assert.match(read('disc.png') + read('disc.vtr') + read('disc.csv'), /PNG.*RectilinearGrid.*cd,cl,cm/s);
  const wing = json('drag naca0012 --re 500 --angle -5');
  expectNear(wing.cl, -0.2657, 0.02);
  const shedding = json('drag circle --re 100 --cells 20');
  assert.equal(shedding.outcome, 'periodic');
  expectNear(shedding.strouhal, 0.1648, 0.05);
  writeFileSync(`${folder}/ball.stl`, ball());
  expectNear(json('drag ball.stl --re 20 --picture ball.png').cd, 2.719, 0.02);

  writeFileSync(`${folder}/duct.raw`, new Uint8Array(40 * 40 * 9));
  const duct = json(
    'permeability duct.raw --shape 40x40x9 --voxel 1x2x2um --axis z --crop :,0:20,: --picture duct.png --vtk duct.vti --out duct.csv',
  );
  expectNear(duct.z.permeability, 0.0351443 * 40e-6 ** 2, 0.01);
  assert.deepEqual([duct.porosity, duct.x, +duct.z.tortuosity.toFixed(6)], [1, undefined, 1]);

  for (const [line, message] of Object.entries({
    'drag circle --re 20 --angel 5': /--angel.*Did you mean --angle/,
    'darg circle': /Did you mean drag/,
    'drag absent.dat --re 20': /absent.dat does not exist/,
    'drag circle --speed 3 --fluid air': /add --length/,
    'drag circle --speed 30 --length 2furlong --fluid air': /--length must be a length/,
    'drag sphere --speed 30 --length 1m --fluid air': /no model of turbulence/,
    'drag circle --re 20 --picture nowhere/wake.png': /folder nowhere does not exist/,
    'polar naca0012 --re 100 --angles 5:0:1': /--angles must be/,
    'permeability duct.raw --shape 20x40x9 --voxel 1um': /14400 bytes.*--dtype 'uint16'/,
  })) {
    const { status, stdout, stderr } = run(line);
    assert.deepEqual([status, stdout, stderr.trim().split('\n').length], [1, '', 1], stderr);
    assert.match(stderr, message);
  }

  const polar = spawn(
    COMMAND,
    'polar naca4412 --re 100 --angles -2:60:2 --out polar.csv --plot polar.svg --json'.split(' '),
    { cwd: folder, timeout: 120_000 },
  );
  let printed = '';
  polar.stdout.on('data', (chunk) => (printed += chunk));
  while (
    polar.exitCode === null &&
    !(existsSync(`${folder}/polar.csv`) && read('polar.csv').includes('\n0,'))
  )
    await pause(50);
  polar.kill('SIGINT');
  assert.deepEqual(await once(polar, 'close'), [130, null]);
  const { points, complete } = JSON.parse(printed);
  assert.deepEqual([complete, read('polar.csv').trim().split('\n').length], [false, points.length + 1]);
  assert.ok(points[1].cl > points[0].cl);
  assert.ok(!readdirSync(folder).some((name) => name.endsWith('.part')));
}
