/**
 * One row of a compact scheme: `alpha g[i-1] + g[i] + alpha g[i+1] = sum weights[k] f[i + first + k]`, where g is
 * the derivative at unit spacing. A row for an end node lacks the neighbour beyond that end. All coefficients are
 * from Lele (1992), J. Comput. Phys. 103, 16-42.
 */
export interface Row {
  readonly alpha: number;
  readonly first: number;
  readonly weights: readonly number[];
}

export type Derivative = 1 | 2;
export type Order = 4 | 6;

/** Lele's (alpha, a, b), by derivative and order. */
const CENTRAL = {
  1: { 4: [1 / 4, 3 / 2, 0], 6: [1 / 3, 14 / 9, 1 / 9] },
  2: { 4: [1 / 10, 6 / 5, 0], 6: [2 / 11, 12 / 11, 3 / 11] },
} as const;

/** The one-sided rows for the first node, of order 3. */
export const CLOSURES: Record<Derivative, Row> = {
  1: { alpha: 2, first: 0, weights: [-5 / 2, 2, 1 / 2] },
  2: { alpha: 11, first: 0, weights: [13, -27, 15, -1] },
};

export function centralRow(derivative: Derivative, order: Order): Row {
  const [alpha, a, b] = CENTRAL[derivative][order];
  const wide = derivative === 1 ? [-b / 4, -a / 2, 0, a / 2, b / 4] : [b / 4, a, -2 * a - b / 2, a, b / 4];
  return order === 6 ? { alpha, first: -2, weights: wide } : { alpha, first: -1, weights: wide.slice(1, 4) };
}

/** The same row seen from the other end of the line. */
export function mirrored({ alpha, first, weights }: Row, derivative: Derivative): Row {
  const sign = derivative === 1 ? -1 : 1;
  return {
    alpha,
    first: 1 - first - weights.length,
    weights: weights.map((weight) => sign * weight).reverse(),
  };
}

/** What the central scheme gives in place of `|k|` or `k^2` for a wave of k radians per cell. */
export function symbol(derivative: Derivative, order: Order, k: number): number {
  const [alpha, a, b] = CENTRAL[derivative][order];
  const top =
    derivative === 1
      ? a * Math.sin(k) + (b / 2) * Math.sin(2 * k)
      : 4 * a * Math.sin(k / 2) ** 2 + b * Math.sin(k) ** 2;
  return top / (1 + 2 * alpha * Math.cos(k));
}
