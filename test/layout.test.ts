import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

test('the source has no circle of imports, types included', () => {
  const importsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)'/g)].map(
      ([, path]) => `${join(dirname(file), path)}.ts`,
    );
  const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const left = new Map(files.map((name) => join('src', name)).map((file) => [file, importsOf(file)]));
  expect(left.size).toBeGreaterThan(300);
  // A file that imports none of the rest, or that none of them imports, is in no circle.
  for (let before = 0; before !== left.size;) {
    before = left.size;
    const imported = new Set([...left.values()].flat());
    for (const [file, imports] of left)
      if (!imported.has(file) || !imports.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
