// Uses the package as a stranger would: packed, installed in an empty folder, and by its name.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { checkClusters, checkWithoutKoffi } from './clusters';
import { checkCommand } from './command';
import { checkLinks, runManual } from './manual';

const root = process.cwd();
const scratch = mkdtempSync(`${tmpdir()}/volume-penalization-`);
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function run(cwd: string, command: string, ...args: string[]): string {
  console.log(`  ${command.replace(`${root}/node_modules/.bin/`, '')} ${args.join(' ')}`);
  return execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout: 600_000,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function project(name: string, ...packages: string[]): string {
  const folder = `${scratch}/${name}`;
  mkdirSync(folder);
  writeFileSync(`${folder}/package.json`, '{ "type": "module", "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

/** It must end by itself, with its helper thread running and without the portable back end's libraries installed. */
const SMOKE = `
const grid = new vp.Grid({ shape: [128, 128], bounds: [[0, 2 * Math.PI], [0, 2 * Math.PI]], periodic: true });
let helpers = 0;
process.on('worker', (worker) => worker.on('online', () => helpers++));
const energies = ['portable', 'simd'].map((backend) => {
  const flow = new vp.SpectralNS2D(grid, { nu: 0.01, backend, threads: 2 });
  const state = io.loadCheckpoint(flow, io.saveCheckpoint(flow, flow.createState((x, y) => exact.taylorGreen({ nu: 0.01 }).velocity(0, x, y))));
  new vp.RK4Stepper(flow).advance(state, { to: 0.1 });
  plot.toGif([plot.renderPixels(grid, flow.vorticity(state))]);
  return flow.energy(state) / (Math.PI ** 2 * Math.exp(-0.004));
});
setTimeout(() => console.log(helpers, ...energies.map((ratio) => ratio.toFixed(9))), 1000);`;

/** A pipe, on two threads. */
const SCAN = `
const bore = solid.outside(solid.cylinder({ from: [0, 0, -9], to: [0, 0, 9], radius: 0.9 }));
const sample = scan.Scan.fromShape(bore, { bounds: [[-1, 1], [-1, 1], [-1, 1]], shape: [40, 40, 8] });
mpi.withMpi((world) => scan.permeability(sample, { axis: 'z', threads: 2, world }))
  .then(({ value }) => console.log((4 * value / exact.pipe({ nu: 1, radius: 0.9 }).flux).toFixed(2)));`;

function smoke(folder: string): void {
  const modules = Object.entries({
    vp: '',
    exact: '/exact',
    io: '/io',
    plot: '/plot',
    studies: '/studies',
    scan: '/scan',
    solid: '/3d',
    mpi: '/mpi',
  });
  const headers = {
    mjs: modules.map(([name, path]) => `import * as ${name} from 'volume-penalization${path}';`),
    cjs: modules.map(([name, path]) => `const ${name} = require('volume-penalization${path}');`),
  };
  for (const [extension, lines] of Object.entries(headers)) {
    writeFileSync(`${folder}/smoke.${extension}`, lines.join('\n') + SMOKE);
    assert.equal(run(folder, 'node', `smoke.${extension}`), '1 1.000000000 1.000000000\n');
    writeFileSync(`${folder}/scan.${extension}`, lines.join('\n') + SCAN);
    assert.equal(run(folder, 'node', `scan.${extension}`), '1.00\n');
  }
}

async function bundleForBrowser(folder: string): Promise<void> {
  writeFileSync(`${folder}/index.html`, '<script type="module" src="core.js"></script>');
  writeFileSync(`${folder}/core.js`, "import * as core from 'volume-penalization'; globalThis.core = core;");
  await build({ root: folder, configFile: false, logLevel: 'warn' });
  const bundle = readdirSync(`${folder}/dist/assets`)
    .map((name) => readFileSync(`${folder}/dist/assets/${name}`, 'utf8'))
    .join('');
  console.log(`  the whole core bundles to ${Math.round(bundle.length / 1000)} kB`);
  assert.match(bundle, /SpectralNS2D/);
  assert.doesNotMatch(bundle, /NUMPY|GIF89a|IHDR|vite-browser-external/);
}

async function killWhileWriting(folder: string): Promise<void> {
  const setup = `import { Grid, SpectralNS2D } from 'volume-penalization';
    import { loadCheckpoint, writeCheckpoint } from 'volume-penalization/io';
    import { readFileSync } from 'node:fs';
    const flow = new SpectralNS2D(new Grid({ shape: [1024, 1024], bounds: [[0, 1], [0, 1]], periodic: true }), { nu: 1 });`;
  writeFileSync(
    `${folder}/write.js`,
    `${setup} for (const state = flow.createState(); ; console.log()) writeCheckpoint('run.bin', flow, state);`,
  );
  writeFileSync(`${folder}/read.js`, `${setup} loadCheckpoint(flow, readFileSync('run.bin'));`);
  for (let attempt = 0; attempt < 8; attempt++) {
    const writer = spawn('node', ['write.js'], { cwd: folder });
    await once(writer.stdout, 'data');
    await pause(7 * attempt);
    writer.kill('SIGKILL');
    await once(writer, 'exit');
    run(folder, 'node', 'read.js');
  }
}

const tarball = run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').pop();
for (const file of run(scratch, 'tar', '-tzf', tarball as string)
  .trim()
  .split('\n')) {
  assert.match(
    file,
    /^package\/((dist|docs|examples)\/[\w./-]+|package\.json|README\.md|CHANGELOG\.md|LICENSE)$/,
  );
}
const packed = project('packed', `${scratch}/${tarball}`, '@types/node@20', '@types/ndarray-ops');
smoke(packed);
await checkCommand(packed);
checkWithoutKoffi(packed);
run(packed, 'npm', 'install', '--no-audit', '--no-fund', 'koffi@3');
checkClusters(packed);
await bundleForBrowser(packed);
await killWhileWriting(packed);
checkLinks(`${packed}/node_modules/volume-penalization`);
runManual(packed);
const cloned = project('cloned', `git+${pathToFileURL(root)}`);
smoke(cloned);
assert.match(run(cloned, 'npx', 'volume-penalization', 'drag', 'circle', '--re', '20'), /Cd (1\.99|2\.00)/);
