import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

// The build patches ndarray-fft, so the copy that jest loads is not the one that ships.
test('the patched ndarray-fft agrees with a direct sum, at sizes that use and reuse its scratch', () => {
  mkdirSync('output', { recursive: true });
  const folder = mkdtempSync('output/fft-');
  try {
    writeFileSync(
      `${folder}/fft.js`,
      "export { default as fft } from 'ndarray-fft'; export { default as ndarray } from 'ndarray';",
    );
    execFileSync(process.execPath, [
      'node_modules/tsup/dist/cli-default.js',
      `${folder}/fft.js`,
      '--out-dir',
      `${folder}/out`,
      '--format',
      'cjs',
      '--no-dts',
    ]);
    expect(readFileSync(`${folder}/out/fft.cjs`, 'utf8')).toMatch(/spare/);
    const { fft, ndarray } = jest.requireActual(`../${folder}/out/fft.cjs`);
    for (const n of [64, 7, 30, 101, 16]) {
      const values = new Float64Array(n).map((_, j) => Math.sin(j * j));
      const [re, im] = [values.slice(), new Float64Array(n)];
      fft(1, ndarray(re), ndarray(im));
      const sum = (wave, k) =>
        values.reduce((total, value, j) => total + value * wave((2 * Math.PI * j * k) / n), 0);
      for (let k = 0; k < n; k++)
        expect(Math.hypot(re[k] - sum(Math.cos, k), im[k] - sum(Math.sin, k))).toBeLessThan(1e-11);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});
