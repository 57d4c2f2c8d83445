// Compares today's results on random scenes with those of the last release, so that no number moves unless someone says why.
// With --store, run from a checkout of a release, it writes that release's results instead.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { setWarningHandler } from 'volume-penalization';
import { createScene, differences, resultsOf } from '../test/scenes';

const [STORED, MOVES] = ['released-results', 'released-moves'].map(
  (name) => `${import.meta.dirname}/${name}.json`,
);
const [SCENES, TOLERANCE] = [40, 1e-3];

/** A reason, and for each scene that it touches, how far each kind of result has moved. */
type Move = { why: string; scenes: Record<string, Record<string, number>> };

setWarningHandler(() => {});
const seeds = Array.from({ length: SCENES }, (_, seed) => seed);

if (process.argv.includes('--store')) {
  const lines = seeds.map((seed) => {
    try {
      return JSON.stringify(resultsOf(createScene(seed)), (_, value) =>
        typeof value === 'number' ? +value.toPrecision(7) : value,
      );
    } catch {
      return 'null';
    }
  });
  writeFileSync(STORED, `[\n${lines.join(',\n')}\n]\n`);
} else {
  const stored = JSON.parse(readFileSync(STORED, 'utf8'));
  const moves: Move[] = JSON.parse(readFileSync(MOVES, 'utf8'));
  const surprises = seeds.flatMap((seed) => {
    const today = resultsOf(createScene(seed));
    const explained = moves.find(({ scenes }) => scenes[seed])?.scenes[seed] ?? {};
    // The release could not solve a scene that has no stored results.
    return Object.entries<number>(stored[seed] ? differences(today, stored[seed]) : {})
      .filter(([name, moved]) => !(Math.abs(moved - (explained[name] ?? 0)) <= TOLERANCE))
      .map(([name, moved]) => `scene ${seed}: ${name} moved by ${moved.toFixed(4)}`);
  });
  assert.equal(
    surprises.join('\n'),
    '',
    'Mend these, or give the reason in released-moves.json:\n' + surprises.join('\n'),
  );
}
