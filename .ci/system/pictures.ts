// Our half of pictures.py.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { picturesIn } from '../../src/io/scan/slices';
import { fileSource } from '../../src/io/source';

const [folder] = process.argv.slice(2);
const names = readdirSync(folder).filter((name) => /\.(tif|png)$/.test(name));
assert.ok(names.length > 300);
const wrong = names.filter((name) => {
  const expected = new Float64Array(new Uint8Array(readFileSync(`${folder}/${name}.expected`)).buffer);
  const [{ read, height }] = picturesIn(fileSource('pictures', `${folder}/${name}`), false).slices;
  const samples = [read(0, 9), read(9, height)].flatMap((rows) => Array.from(rows));
  const allowed = name.includes('jpeg') ? 2 : 0;
  return (
    samples.length !== expected.length ||
    samples.some((value, k) => !(Math.abs(value - expected[k]) <= allowed))
  );
});
assert.deepEqual(wrong, []);
console.log(`${names.length} random pictures were read as libtiff, tifffile and Pillow wrote them.`);
