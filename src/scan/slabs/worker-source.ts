let source: string | undefined;

/**
 * `worker.ts` and all that it imports, as text, so that a thread needs no file and no bundler can lose it. The build replaces this
 * module by its result. Only a run from the source bundles it on the spot.
 */
export function workerSource(): string {
  const { buildSync } = process.getBuiltinModule('node:module').createRequire(import.meta.url)(
    'esbuild',
  ) as typeof import('esbuild');
  const entry = process
    .getBuiltinModule('node:url')
    .fileURLToPath(import.meta.url)
    .replace('worker-source', 'worker');
  return (source ??= buildSync({
    entryPoints: [entry],
    bundle: true,
    write: false,
    target: 'es2022',
    minifyWhitespace: true,
  }).outputFiles[0].text);
}
