import ndarray from 'ndarray';
import { converge, findPeriod, RunningMean, statistics } from 'volume-penalization/studies';
import { expectClose, PI, random, warningsOf } from '../../helpers';

const { cos, exp, sin } = Math;
const next = random(3);
const times = Array.from({ length: 1200 }, (_, k) => (k + 0.8 * next()) / 20);

test('a wave at uneven times has its mean, rms, extremes and period', () => {
  const values = times.map((t) => 2 + 0.5 * sin(1.3 * t) + exp(-t));
  const period = findPeriod(times, values);
  expectClose(period.frequency, 1.3 / (2 * PI), 1e-6);
  const { mean, rms, min, max } = statistics(times, values, { from: period.from, to: period.to });
  [2, 0.5 / Math.SQRT2, 1.5, 2.5].forEach((exact, k) => expectClose([mean, rms, min, max][k], exact, 1e-5));
});

test('a doubled period is found whole, and a growing or irregular signal has none', () => {
  const { from, to } = findPeriod(
    times,
    times.map((t) => sin(2 * t) + 0.3 * sin(t)),
  );
  expectClose(to - from, 2 * PI, 1e-5);
  expect(
    findPeriod(
      times,
      times.map((t) => exp(t / 50) * sin(t)),
    ),
  ).toBeUndefined();
  expect(
    findPeriod(
      times,
      times.map((t) => sin(t) + cos(Math.SQRT2 * t)),
    ),
  ).toBeUndefined();
});

test('the uncertainty holds the true mean of noise about 19 times in 20', () => {
  const held = Array.from({ length: 200 }, () =>
    statistics(
      times,
      times.map(() => next() - 0.5),
    ),
  ).filter(({ mean, uncertainty }) => Math.abs(mean) < uncertainty);
  expect(Math.abs(held.length - 190)).toBeLessThan(9);
});

test('a record that makes no sense is refused', () => {
  expect(() => statistics([0, 1, 1, 2], [0, 0, 0, 0])).toThrow(/time 2/);
  expect(() => statistics([0, 1, 2, 3], [0, NaN, 0, 0])).toThrow(/value 1/);
  expect(() => statistics(times, times, { from: -5 })).toThrow(/within the record/);
});

test('a running mean weighs each time by its span', () => {
  const running = new RunningMean(({ t }) => ndarray(Float64Array.of(t, 1)));
  expect(() => running.mean()).toThrow(/two times/);
  for (const t of [1, 1.1, 1.2, 5]) running.observe({ t });
  expectClose(running.mean().get(0), 3, 1e-14);
});

describe('converge', () => {
  test.each([1, 2, 3])('finds order %i, and a bar that holds the limit', (p) => {
    const { value, error, order, outcome } = converge((n) => 5 + (3 / n) ** p, { tolerance: 0.02 });
    expect(outcome).toBe('converged');
    expectClose(order, p, 1e-6);
    expect(error / (value - 5)).toBeGreaterThan(1);
    expect(error / (value - 5)).toBeLessThan(4);
  });

  test.each([
    ['not-converging', Math.log],
    ['not-converging', (n) => 2 + sin(n * n)],
    ['out-of-budget', (n) => 1 + 1 / n],
  ])('says when a series is %s, case %#', (outcome, series) => {
    expect(
      warningsOf(() => expect(converge(series, { tolerance: 1e-4 }).outcome).toBe(outcome)),
    ).toHaveLength(1);
  });

  test.each([
    ['turn back', { 16: 1.0045, 24: 1.0028, 36: 1.0034 }],
    ['stop short', { 16: 1.014, 24: 1.0065, 36: 1.006 }],
  ])('runs that %s, and agree by luck, still get a bar that holds the limit', (_, values) => {
    const { value, error } = converge((n) => values[n]);
    expect(error).toBeGreaterThan(value - 1);
    expect(error).toBeLessThan(2 * (value - 1));
  });

  test('refuses a value that is no number', () => expect(() => converge(() => NaN)).toThrow(/resolution 16/));
});

test('two close times across a jump leave the extremes near the data', () => {
  const { min, max, mean } = statistics([0, 1, 2, 3, 3.001, 4, 5, 6], [2, 2, 2, 2, 5, 5, 5, 5]);
  expect([min > 1.8, max < 5.2]).toEqual([true, true]);
  expectClose(mean, 3.5, 0.02);
});
