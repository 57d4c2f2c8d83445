import { warn } from '../../support/warnings';
import { FormatError } from '../bytes';

/** A missing slice, a preview or a second series would change the rock without a word. The names are in order. */
export function checkSeries(who: string, names: readonly string[]): void {
  const stems = names.map((name) => name.replace(/\.\w+$/, ''));
  const patterns = stems.map((stem) => stem.replace(/\d+/g, '#'));
  const counts = new Map<string, number>();
  for (const pattern of patterns) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  const [usual, count] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a));
  if (count < 2 || !usual.includes('#')) return;
  const stranger = patterns.findIndex((pattern) => pattern !== usual);
  if (stranger >= 0)
    throw new FormatError(
      (counts.get(patterns[stranger]) as number) > 1
        ? `${who}: there are two series, ${usual} and ${patterns[stranger]}. Put each in a folder of its own, or if it is one, number it 0, 1, 2 and so on.`
        : `${who}: ${names[stranger]} is not named as the slices are (${usual}). Move it out of the folder.`,
    );

  const numbers = stems.map((stem) => (stem.match(/\d+/g) as string[]).map(Number));
  const varying = numbers[0]
    .map((_, place) => numbers.map((each) => each[place]))
    .filter((column) => new Set(column).size > 1);
  const index =
    varying.length === 1 ? varying[0] : varying.find((column) => new Set(column).size === names.length);
  if (index) return checkSteps(who, names, index);
  const cause = `${who}: no one number in the names counts the slices, from ${names[0]} and ${names[1]} to ${names.at(-1)}`;
  // Every value of one number with every value of another: channels, times or tiles.
  if (varying.reduce((all, column) => all * new Set(column).size, 1) <= names.length)
    throw new FormatError(
      `${cause}, so there are two series or more. Put each in a folder of its own, or if it is one, number it 0, 1, 2 and so on.`,
    );
  warn('assumed', `${cause}. They are taken as one series, in that order. Check that they are.`);
}

function checkSteps(who: string, names: readonly string[], numbers: readonly number[]): void {
  const steps = numbers.slice(1).map((number, k) => number - numbers[k]);
  const usual = steps.toSorted((a, b) => a - b)[(steps.length - 1) >> 1];
  const gap = steps.findIndex((step) => step !== usual || step === 0);
  if (gap < 0) return;
  const cause = `${who}: a slice is ${steps[gap] === 0 ? 'doubled' : 'missing'} between ${names[gap]} and ${names[gap + 1]}`;
  if (steps[gap] === 0 || 3 * steps.filter((step) => step !== usual).length <= steps.length)
    throw new FormatError(`${cause}. Restore the series, or number the files without gaps.`);
  // Numbers with no usual step may be only an order.
  if (usual === 1) warn('assumed', `${cause}, unless the numbers are only an order.`);
}
