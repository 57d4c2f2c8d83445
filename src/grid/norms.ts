import { checkOptions, listOf, positive } from '../support/checks';
import { checkField, type Field, packedValues } from '../support/field';

const { abs, log, max, min, sqrt } = Math;

export interface NormOptions {
  /**
   * The region to measure, from `mask.fluid(grid)` or `grid.region(...)`: 0 leaves a node out, and any other
   * value is its weight. Several regions mean their common part. Default: every node, equally weighted, so on
   * a stretched grid pass at least `grid.region()`.
   */
  where?: Field | readonly Field[];
}

/** The root mean square error, `sqrt(sum w (a - b)^2 / sum w)`. NaN if either field holds a NaN anywhere. */
export function rmsError(actual: Field, expected: Field, options: NormOptions = {}): number {
  return measure('rmsError', actual, expected, options).rms;
}

/** The mean absolute error, `sum w |a - b| / sum w`. NaN if either field holds a NaN anywhere. */
export function meanError(actual: Field, expected: Field, options: NormOptions = {}): number {
  return measure('meanError', actual, expected, options).mean;
}

/** The largest error, `max |a - b|`. NaN if either field holds a NaN anywhere. */
export function maxError(actual: Field, expected: Field, options: NormOptions = {}): number {
  return measure('maxError', actual, expected, options).largest;
}

function measure(
  who: string,
  actual: Field,
  expected: Field,
  options: NormOptions,
): { rms: number; mean: number; largest: number } {
  checkOptions(who, options, ['where']);
  checkField(who, 'the first field', actual);
  checkField(who, 'the second field', expected, actual.shape);
  const regions = listOf(options.where ?? []).map((region) => {
    checkField(who, 'where', region, actual.shape);
    return packedValues(region);
  });
  const [a, b] = [packedValues(actual), packedValues(expected)];

  let [weights, sum, squares, largest] = [0, 0, 0, 0];
  for (let k = 0; k < a.length; k++) {
    let weight = regions.length > 0 ? Infinity : 1;
    for (const region of regions) weight = min(weight, region[k]);
    const error = abs(a[k] - b[k]);
    if (Number.isNaN(error + weight)) return { rms: NaN, mean: NaN, largest: NaN };
    if (weight < 0) throw new RangeError(`${who}: where holds ${weight}, but weights must be zero or more.`);
    if (weight === 0) continue;
    weights += weight;
    sum += weight * error;
    squares += weight * error * error;
    largest = max(largest, error);
  }
  if (weights === 0) throw new RangeError(`${who}: the region holds no node. Pass a wider one as where.`);
  return { rms: sqrt(squares / weights), mean: sum / weights, largest };
}

/**
 * The order p in `error ~ resolution^-p`, by least squares on the logarithms.
 *
 * @param resolutions - Numbers of nodes or of steps: something that grows as the error falls.
 * @returns NaN if an error is NaN.
 */
export function observedOrder(resolutions: readonly number[], errors: readonly number[]): number {
  if (resolutions?.length !== errors?.length || new Set(resolutions).size < 2) {
    throw new RangeError(
      `observedOrder: needs one error for each of two or more different resolutions, ` +
        `but got ${resolutions?.length} resolutions and ${errors?.length} errors.`,
    );
  }
  if (errors.some(Number.isNaN)) return NaN;
  const xs = resolutions.map((n) => log(positive('observedOrder', 'each resolution', n)));
  const ys = errors.map((error) => log(positive('observedOrder', 'each error', error)));
  const centre = xs.reduce((sum, x) => sum + x) / xs.length;
  const moment = (values: number[]): number => xs.reduce((sum, x, k) => sum + (x - centre) * values[k], 0);
  return -moment(ys) / moment(xs);
}
