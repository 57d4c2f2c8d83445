/** A small matrix, by rows. */
export type Dense = Float64Array[];

export function dense(rows: number, columns: number, entry: (row: number, column: number) => number): Dense {
  return Array.from({ length: rows }, (_, row) => {
    const values = new Float64Array(columns);
    for (let column = 0; column < columns; column++) values[column] = entry(row, column);
    return values;
  });
}

export function transposed(a: Dense): Dense {
  return dense(a[0].length, a.length, (row, column) => a[column][row]);
}

/** `a b`. Zeros in a cost nothing, so put a sparse or triangular matrix first. */
export function product(a: Dense, b: Dense): Dense {
  return a.map((row) => {
    const out = new Float64Array(b[0].length);
    for (let k = 0; k < row.length; k++) if (row[k] !== 0) addMultiple(out, row[k], b[k], out.length);
    return out;
  });
}

function addMultiple(out: Float64Array, factor: number, row: Float64Array, end: number): void {
  for (let j = 0; j < end; j++) out[j] += factor * row[j];
}

/** Replaces the lower triangle of a positive definite matrix by L, where the matrix is `L L^T` (Cholesky). */
export function factorize(a: Dense): Dense {
  for (let i = 0; i < a.length; i++) {
    for (let j = 0, row = a[i]; j <= i; j++) {
      let sum = row[j];
      for (let k = 0, other = a[j]; k < j; k++) sum -= row[k] * other[k];
      row[j] = j < i ? sum / a[j][j] : Math.sqrt(sum);
    }
  }
  return a;
}

/** The inverse of a matrix's lower triangle. */
export function invertLower(lower: Dense): Dense {
  const inverse = dense(lower.length, lower.length, (i, j) => (i === j ? 1 / lower[i][i] : 0));
  lower.forEach((row, i) => {
    for (let k = 0; k < i; k++)
      if (row[k] !== 0) addMultiple(inverse[i], -row[k] / row[i], inverse[k], k + 1);
  });
  return inverse;
}

/** Over the length of the first. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}
