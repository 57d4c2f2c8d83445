import { type Dense, dense } from '../../support/dense';

/** The orthogonal Q that makes `Q^T A Q` tridiagonal for an antisymmetric A, by Householder's reflections. */
export function tridiagonalize(matrix: Dense): Dense {
  const n = matrix.length;
  const [a, q] = [matrix.map((row) => row.slice()), dense(n, n, (i, j) => Number(i === j))];
  const [v, w] = [new Float64Array(n), new Float64Array(n)];
  const along = (row: Float64Array, from: number): number => {
    let sum = 0;
    for (let j = from; j < n; j++) sum += row[j] * v[j];
    return sum;
  };
  for (let k = 1; k < n - 1; k++) {
    v.set(a[k - 1]);
    v[k] += (v[k] < 0 ? -1 : 1) * Math.sqrt(along(v, k));
    const squared = along(v, k);
    if (squared === 0) continue;
    for (let i = k; i < n; i++) w[i] = (2 * along(a[i], k)) / squared;
    for (let i = k; i < n; i++) for (let j = k, row = a[i]; j < n; j++) row[j] += v[i] * w[j] - w[i] * v[j];
    for (const row of q)
      for (let j = k, fraction = (2 * along(row, k)) / squared; j < n; j++) row[j] -= fraction * v[j];
  }
  return q;
}
