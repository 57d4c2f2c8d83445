import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { naca, rotate } from 'volume-penalization';
import * as space from 'volume-penalization/3d';
import { windTunnel } from 'volume-penalization/studies';
import { expectSame } from '../3d/helpers';
import { expectClose, PI } from '../helpers';
import { valuesOf } from '../scan/samples';

// Within the project, so that the bundle finds its packages.
mkdirSync('output', { recursive: true });
const cwd = resolve(mkdtempSync('output/command-'));
beforeAll(() => {
  buildSync({
    entryPoints: ['src/cli/index.ts'],
    outfile: `${cwd}/cli.mjs`,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    tsconfigRaw: {},
  });
  writeFileSync(`${cwd}/duct.raw`, new Uint8Array(8000));
  writeFileSync(
    `${cwd}/layers.raw`,
    valuesOf([20, 20, 20], (_, y) => (y < 10 ? 0 : 2)),
  );
});
afterAll(() => rmSync(cwd, { recursive: true }));

const wordsOf = (line) => ['cli.mjs', ...line.split(' '), '--threads', '1'];
const run = (line, options = {}) =>
  spawnSync(process.execPath, wordsOf(line), { cwd, encoding: 'utf8', ...options });
const CUBE = '--shape 20x20x20';

function json(line) {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(status ? stderr : 0).toBe(0);
  return JSON.parse(stdout);
}

/** A flat square of side 10. */
function savePlate(name, placeOf) {
  const facet = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((corner) => `vertex ${placeOf(...corner).join(' ')}\n`).join('')}endloop\nendfacet\n`;
  writeFileSync(
    `${cwd}/${name}`,
    `solid\n${facet([
      [0, 0],
      [10, 0],
      [10, 10],
    ])}${facet([
      [0, 0],
      [10, 10],
      [0, 10],
    ])}endsolid\n`,
  );
}

test("an airfoil's angle and moment are nose up, about its quarter chord, and its forces are in newtons per metre", () => {
  const result = json(
    'drag NACA4412 --speed 3.6KM/H --length 20\u00b5m --fluid 1cP,1g/cm3 --angle 6 --cells 24',
  );
  const shape = rotate(naca('4412'), -PI / 30, { about: [0.25, 0] });
  const { cd, cl, cm } = windTunnel(
    { shape, pivot: [0.25, 0] },
    { nu: 0.05, speed: 1, length: 1, cells: 24 },
  ).steady();
  expectClose(result.reynolds, 20, 1e-9);
  expectSame([result.cd, result.cl], [cd, cl], 0.01);
  expectClose(result.cm, -cm, 0.15);
  expectClose(result.lift, result.cl * 500 * 20e-6, 1e-9);
});

test('a mesh has its own unit, up and area, and its forces and torques are in SI', () => {
  savePlate('plate.stl', (a, b) => [a, b, 0]);
  const result = json(
    'drag plate.stl --unit mm --up z --area 0.5cm2 --speed 1mm/s --fluid 1e-3,1000 --angle 20 --cells 16',
  );
  const plate = space.rotate(
    space.mesh({
      vertices: [
        [-1, 0, -1],
        [1, 0, -1],
        [1, 0, 1],
        [-1, 0, 1],
      ]
        .flat()
        .map((at) => 0.005 * at),
      triangles: [0, 1, 2, 0, 2, 3],
    }),
    -PI / 9,
  );
  const tunnel = space.windTunnel(plate, { nu: 1e-6, speed: 1e-3, length: 0.01, cells: 16, threads: 1 });
  tunnel.steady();
  const { force, torque } = tunnel.flow.load(tunnel.state, tunnel.body);
  expectSame([result.drag, result.lift], [1000 * force[0], 1000 * force[1]], 0.01);
  expectSame(
    result.torque,
    torque.map((part) => 1000 * part),
    0.02,
  );
  expectClose(result.area, 0.5e-4, 1e-9);
  expectClose(result.cd, result.drag / (500e-6 * 0.5e-4), 1e-9);
  // A plate's lift acts ahead of its middle, and so raises its nose.
  expect(result.moments[2]).toBeLessThan(0);
});

test('up is the same side of a mesh, whichever axis it is', () => {
  savePlate('z-up.stl', (a, b) => [a, b, -a / 2]);
  expect(json('drag z-up.stl --up z --re 5 --cells 8').cl).toBeGreaterThan(0.5);
});

test("a scan's results are in SI, with its phases, and a tortuosity needs no flow", () => {
  expectClose(json(`permeability duct.raw ${CUBE} --voxel 2X1X1um`).x.permeability, 0.0351443 * 4e-10, 0.015);
  const { porosity, z } = json(`tortuosity layers.raw ${CUBE} --axis z --phase 2:0:0.1:0.3 --vtk c.vti`);
  expectSame([porosity, z.tortuosity], [0.65, 0.65 / 0.55], 1e-4);
  expect(z.permeability).toBeUndefined();
  expect(readFileSync(`${cwd}/c.vti`, 'utf8')).toMatch(/concentration/);
  expect(json(`tortuosity layers.raw ${CUBE} --outside 2 --cylinder x`).porosity).toBeCloseTo(1, 12);
});

test("the solver's own figures are shown only when asked for", () => {
  const said = (more) =>
    ['drag circle --re 20', `permeability duct.raw ${CUBE} --voxel 1um`]
      .map((line) => run(line + more))
      .map(({ stdout, stderr }) => /eta|mask|iterations/.test(stdout + stderr));
  expect([said(''), said(' --verbose')]).toEqual([
    [false, false],
    [true, true],
  ]);
});

test.each([
  ['permeability duct.raw --shape 20x20x10', /--dtype 'uint16'/],
  [`permeability duct.raw ${CUBE} --refine 1.5`, /--refine must be a whole number/],
  [`permeability duct.raw ${CUBE} --voxel 5.3`, /warning: --voxel has no unit/],
  ['drag circle --speed 1 --length 1mm --fluid honey', /--fluid must be air, water, or a viscosity/],
  ['drag naca2412 --re 1e5', /Keep Re below \d+ for this body/],
])('%s is answered in flags', (line, message) => expect(run(line).stderr).toMatch(message));

test('an input is never written over, by any name', () => {
  writeFileSync(`${cwd}/wing.csv`, 'x,y\n1,0\n0,0.1\n0,-0.1\n');
  symlinkSync('.', `${cwd}/here`);
  expect(run('drag wing.csv --re 20 --out here/wing.csv').stderr).toMatch(/would overwrite the input/);
});

test('a result that cannot be printed is still saved and shown, and the command fails', () => {
  const { status, stderr } = run(`tortuosity duct.raw ${CUBE} --out saved.csv`, {
    stdio: ['ignore', openSync(`${cwd}/duct.raw`, 'r'), 'pipe'],
  });
  expect([status, existsSync(`${cwd}/saved.csv`)]).toEqual([1, true]);
  expect(stderr).toMatch(/could not be printed.*Tortuosity factor/s);
});

test('Ctrl-C keeps the drag on the grids that are finished', async () => {
  const child = spawn(process.execPath, wordsOf('drag circle --re 20 --tolerance 1e-6 --json'), { cwd });
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  child.stderr.on('data', (text) => /Now with/.test(text) && child.kill('SIGINT'));
  expect(await once(child, 'close')).toEqual([130, null]);
  expectClose(JSON.parse(printed).cd, 2, 0.01);
});
