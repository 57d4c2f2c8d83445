import { SingularValueDecomposition } from 'ml-matrix';
import { type Dense, dense, factorize, invertLower, product, transposed } from '../../support/dense';
import type { Axis } from '../axis';
import { type AxisModes, type Basis, uniformModes } from './axis-modes';
import { tridiagonalize } from './tridiagonalize';

const { abs, cos, min, PI, sin, SQRT1_2 } = Math;

/** The damping of short waves, in units of speed over spacing. A third of this lets a wake come back. */
const DAMPING = 6;

const known = new WeakMap<Axis, AxisModes>();

/** Fourier's own modes on a uniform axis, and otherwise those of {@link gradedModes}. */
export function modesOf(axis: Axis): AxisModes {
  if (axis.uniform) return uniformModes(axis);
  if (!known.has(axis)) known.set(axis, gradedModes(axis));
  return known.get(axis) as AxisModes;
}

/**
 * The modes of a graded axis. Fields stay Fourier series in the node index. In the inner product `sum(h f g)`, d/dx
 * projected on the kept series is antisymmetric, so it has pairs of modes c and s with `c' = -k s` and `s' = k c`.
 * They stand in for cos and sin, with uneven wavenumbers k, and every formula of a uniform grid holds for them.
 */
function gradedModes(axis: Axis): AxisModes {
  const { count, widths, length } = axis;
  const { highest } = uniformModes(axis);
  const half = highest + 1;
  const isSymmetric = widths.every((h, i) => abs(h / widths[(count - i) % count] - 1) < 1e-9);
  const gram = (weights: Float64Array): Dense => gramMatrix(weights, half, isSymmetric);

  // Less their means, the cosines and sines of m > 0 span all that has a slope. The rows of `unit` are orthonormal mixes of them.
  const mass = gram(widths.map((h) => h / length));
  const [size, means] = [2 * highest, mass[0]];
  const place = (k: number): number => k + (k < highest ? 1 : 2);
  const unit = invertLower(
    factorize(dense(size, size, (p, q) => mass[place(p)][place(q)] - means[place(p)] * means[place(q)])),
  );
  const slopes = dense(size, size, (p, q) =>
    abs(p - q) === highest ? (Math.sign(q - p) * PI * (min(p, q) + 1)) / length : 0,
  );
  const derivative = product(unit, product(slopes, transposed(unit)));

  // Between two spaces that d/dx swaps, the pairs are singular vectors. Squaring d/dx would lose the longest waves.
  const turn = isSymmetric
    ? dense(size, size, (p, q) => Number(p === q))
    : transposed(tridiagonalize(derivative));
  const spaces = [0, 1].map((side) =>
    turn.filter((_, k) => (isSymmetric ? Number(k >= highest) : k % 2) === side),
  );
  const pairs = new SingularValueDecomposition(
    product(spaces[0], transposed(product(spaces[1], transposed(derivative)))),
  );
  // Each row of `modes` is one mode's Fourier series, in order of rising k.
  const modes = [pairs.leftSingularVectors, pairs.rightSingularVectors].flatMap((vectors, side) => {
    const fractions = dense(highest, highest, (mode, k) => SQRT1_2 * vectors.get(k, highest - 1 - mode));
    const series = product(fractions, product(spaces[side], unit)).map((row) => {
      const mean = row.reduce((sum, value, k) => sum + value * means[place(k)], 0);
      return Float64Array.of(-mean, ...row.subarray(0, highest), 0, ...row.subarray(highest));
    });
    return [means.map((_, k) => Number(side + k === 0)), ...series];
  });

  const finest = min(...widths);
  const rates = widths.map((h) => (DAMPING * (1 - finest / h) ** 4) / h);
  const filter = means.map((_, k) => ((k % half) / highest) ** 4);
  const short = dense(2 * half, 2 * half, (mode, k) => modes[mode][k] * filter[k]);
  const damping = product(
    short,
    product(gram(rates.map((rate, i) => (rate * widths[i]) / length)), transposed(short)),
  );
  // The mean square of the constant is 1, and of any other mode 1 / 2. A basis stores the constant's weight doubled.
  const doubled = (k: number): number => (k === 0 ? 2 : 1);
  const basis: Basis = {
    isSymmetric,
    weights: widths.map((h) => (h * count) / length),
    toFourier: dense(
      2 * half,
      2 * half,
      (row, column) => (modes[column][row] * doubled(row)) / doubled(column),
    ),
    fromFourier: modes,
    mass: dense(2 * half, 2 * half, (row, column) => (2 * mass[row][column]) / doubled(column)),
    damping: dense(2 * half, 2 * half, (row, column) => (2 * damping[row][column]) / doubled(column)),
    dampingRate: Math.max(...rates),
  };
  return {
    highest,
    wavenumbers: Float64Array.of(0, ...pairs.diagonal.toReversed()),
    cutoffs: widths.map((h) => (2 * PI * highest) / (count * h)),
    basis,
  };
}

/** `sum(weights f g)` for every two of `cos(m theta)` and then `sin(m theta)`, from the weights' own Fourier series. */
function gramMatrix(weights: Float64Array, half: number, isSymmetric: boolean): Dense {
  const n = weights.length;
  const [c, s] = [cos, sin].map((wave) => {
    const table = weights.map((_, i) => wave((2 * PI * i) / n));
    return new Float64Array(2 * half).map((_, m) =>
      weights.reduce((sum, w, i) => sum + w * table[(m * i) % n], 0),
    );
  });
  return dense(2 * half, 2 * half, (row, column) => {
    const p = min(row, column) % half;
    const q = Math.max(row, column) % half;
    if (row < half === column < half) return (c[abs(p - q)] + (row < half ? c[p + q] : -c[p + q])) / 2;
    return isSymmetric ? 0 : (s[p + q] + Math.sign(q - p) * s[abs(q - p)]) / 2;
  });
}
