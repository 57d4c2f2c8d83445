import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { workerSource } from './src/scan/slabs/worker-source';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** A dependency's file with some changes. The packages are pinned, and the build stops if a change finds nothing to act on. */
function patched(path: string, ...changes: [RegExp, string][]): { contents: string } {
  let contents = readFileSync(path, 'utf8');
  for (const [pattern, replacement] of changes) {
    if (contents.search(pattern) < 0)
      throw new Error(`${path} has no ${pattern}. Mend its patch in tsup.config.ts.`);
    contents = contents.replace(pattern, replacement);
  }
  return { contents };
}

/** ndarray-fft's pool needs Node's globals. It only ever holds one scratch array at a time, so this keeps just that. */
const POOL = `
let spare = new Float64Array(0);
export const mallocDouble = (length) => (spare.length >= length ? spare : (spare = new Float64Array(length)));
export const mallocFloat = (length) => new Float32Array(length);
export const free = () => {};`;

/** Bundles ndarray-fft so that it works in browsers and shares the user's own ndarray. */
const portableFft: Plugin = {
  name: 'portable-fft',
  setup(build) {
    build.onResolve({ filter: /^typedarray-pool$/ }, ({ path }) => ({ path, namespace: 'shim' }));
    build.onLoad({ filter: /./, namespace: 'shim' }, () => ({ contents: POOL }));
    build.onLoad({ filter: /ndarray-fft[\\/]fft\.js$/ }, ({ path }) =>
      patched(
        path,
        [/var pool = require\((.*)\)/, 'import * as pool from $1'],
        [/var (\w+) = require\((.*)\)/g, 'import $1 from $2'],
        [/module\.exports =/, 'export default'],
      ),
    );
  },
};

/** Only UTIF's JPEG is called. */
const withoutPako: Plugin = {
  name: 'without-pako',
  setup(build) {
    build.onLoad({ filter: /utif2[\\/]UTIF\.js$/ }, ({ path }) =>
      patched(path, [/var pako = .*/, 'var pako;']),
    );
  },
};

const slabWorker: Plugin = {
  name: 'slab-worker',
  setup(build) {
    build.onLoad({ filter: /slabs[\\/]worker-source\.ts$/ }, () => ({
      contents: `export const workerSource = () => ${JSON.stringify(workerSource())};`,
    }));
  },
};

/** Collects the licence of every package that ends up in the bundle. */
const notices: Plugin = {
  name: 'notices',
  setup(build) {
    build.onEnd(({ metafile }) => {
      const inputs = Object.values(metafile?.outputs ?? {}).flatMap((output) => Object.keys(output.inputs));
      const folders = new Set(
        inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
      );
      const texts = [...folders].sort().map((folder) => {
        const files = readdirSync(folder).filter((name) => /licen[cs]e/i.test(name));
        if (files.length === 0) throw new Error(`${folder} is bundled but has no licence file.`);
        return [
          `== ${folder.split('node_modules/').pop()} ==`,
          ...files.map((name) => readFileSync(`${folder}/${name}`, 'utf8')),
        ].join('\n\n');
      });
      mkdirSync('dist', { recursive: true });
      writeFileSync('dist/THIRD-PARTY-NOTICES.txt', texts.join('\n\n'));
    });
  },
};

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    exact: 'src/exact/index.ts',
    io: 'src/io/index.ts',
    plot: 'src/plot/index.ts',
    scan: 'src/scan/index.ts',
    '3d': 'src/3d/index.ts',
    mpi: 'src/mpi/index.ts',
    cli: 'src/cli/index.ts',
    studies: 'src/studies/index.ts',
  },
  format: ['esm', 'cjs'],
  // The libraries' browser builds are the ones that run everywhere.
  platform: 'browser',
  target: 'es2022',
  external: [/^node:/],
  removeNodeProtocol: false,
  splitting: true,
  treeshake: true,
  dts: true,
  clean: true,
  silent: true,
  esbuildPlugins: [portableFft, withoutPako, slabWorker, notices],
  esbuildOptions(options) {
    options.metafile = true;
  },
});
