// Our half of scans.py.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { readScan } from 'volume-penalization/io';

const [folder] = process.argv.slice(2);
const expected = readFileSync(`${folder}/expected`);
const names = readdirSync(folder).filter((name) => /\.(tif|npy|mhd)$/.test(name));
assert.ok(names.length > 50);
for (const name of names) {
  const scan = await readScan(`${folder}/${name}`);
  assert.deepEqual(scan.shape, [43, 37, 5], name);
  expected.forEach((solid, v) => {
    const voxel = [v % 43, Math.floor(v / 43) % 37, Math.floor(v / (43 * 37))];
    assert.equal(scan.crop(voxel.map((i) => [i, i + 1])).porosity, 1 - solid, `${name} at ${voxel}`);
  });
  assert.deepEqual(scan.voxel, name.startsWith('sized') ? [2e-6, 4e-6, 3e-6] : [1, 1, 1], name);
}
console.log(`${names.length} files from other programs gave the same scan.`);
