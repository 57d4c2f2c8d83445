import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

test('the files of a flow import each other in no circle, types included', () => {
  const importsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)'/g)]
      .map(([, path]) => `${join(dirname(file), path)}.ts`)
      .filter((path) => path.includes('flow'));
  const files = readdirSync('src/2d/flow', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const left = new Map(files.map((name) => join('src/2d/flow', name)).map((file) => [file, importsOf(file)]));
  expect(left.size).toBeGreaterThan(30);
  for (let before = 0; before !== left.size;) {
    before = left.size;
    for (const [file, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
