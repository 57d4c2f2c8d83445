// Compares today's results on random scenes with those of the last release, so that no number moves unless someone says why.
// With --store, run from a checkout of a release, it writes that release's results instead.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { setWarningHandler } from 'volume-penalization';
import { differences } from '../../test/scenes/common';
import { createExtrudedScene, extrudedResults } from '../../test/scenes/extruded';
import * as plane from '../../test/scenes/plane';
import * as space from '../../test/scenes/space';

const [STORED, MOVES] = ['released-results', 'released-moves'].map(
  (name) => `${import.meta.dirname}/${name}.json`,
);
const TOLERANCE = 1e-3;

/** A reason, and for each scene that it touches, how far each kind of result has moved. */
type Move = { why: string; scenes: Record<string, Record<string, number>> };

const named = (kind: string, count: number, run: (seed: number) => object) =>
  Array.from({ length: count }, (_, seed) => [`${kind} ${seed}`, () => run(seed)] as const);

const scenes = [
  ...named('plane', 40, (seed) => plane.resultsOf(plane.createScene(seed))),
  ...named('flat', 16, (seed) => extrudedResults(createExtrudedScene(seed))),
  ...named('extruded', 16, (seed) => extrudedResults(createExtrudedScene(seed), seed % 3)),
  ...named('space', 24, (seed) => space.resultsOf(space.createScene(seed))),
];

setWarningHandler(() => {});

if (process.argv.includes('--store')) {
  const rounded = (_: string, value: unknown) => (typeof value === 'number' ? +value.toPrecision(7) : value);
  const lines = scenes.map(([name, run]) => `"${name}": ${JSON.stringify(run(), rounded)}`);
  writeFileSync(STORED, `{\n${lines.join(',\n')}\n}\n`);
} else {
  const stored = JSON.parse(readFileSync(STORED, 'utf8'));
  const moves: Move[] = JSON.parse(readFileSync(MOVES, 'utf8'));
  const surprises = scenes
    .filter(([name]) => name.includes(process.argv[2] ?? ''))
    .flatMap(([name, run]) => {
      const explained = moves.find(({ scenes }) => scenes[name])?.scenes[name] ?? {};
      return Object.entries<number>(differences(run(), stored[name]))
        .filter(([kind, moved]) => !(Math.abs(moved - (explained[kind] ?? 0)) <= TOLERANCE))
        .map(([kind, moved]) => `${name}: ${kind} moved by ${moved.toFixed(4)}`);
    });
  assert.ok(
    surprises.length === 0,
    ['Mend these, or give the reason in released-moves.json:', ...surprises].join('\n'),
  );
}
