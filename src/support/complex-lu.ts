/** A square complex system, solved by elimination. It does not pivot, so it suits matrices whose Hermitian part is about positive. */
export class ComplexLU {
  /** L below the diagonal, U above it, and on it the inverse of U's. */
  private readonly factors: Float64Array;

  /** @param matrix - By rows, each entry real and then imaginary. It is taken over. */
  constructor(
    private readonly n: number,
    matrix: Float64Array,
  ) {
    const width = 2 * n;
    for (let k = 0; k < n; k++) {
      const pivot = k * width + 2 * k;
      const size = matrix[pivot] ** 2 + matrix[pivot + 1] ** 2;
      const a = (matrix[pivot] /= size);
      const b = (matrix[pivot + 1] /= -size);
      for (let at = pivot + width; at < n * width; at += width) {
        const re = matrix[at] * a - matrix[at + 1] * b;
        const im = matrix[at] * b + matrix[at + 1] * a;
        matrix[at] = re;
        matrix[at + 1] = im;
        subtract(matrix, at + 2, pivot + 2, width - 2 * k - 2, re, im);
      }
    }
    this.factors = matrix;
  }

  /** Replaces a right-hand side by the solution. */
  solve(x: Float64Array): void {
    const { n, factors } = this;
    for (let i = 1; i < n; i++) eliminate(factors, 2 * n * i, x, 2 * i, 0, 2 * i);
    for (let i = n - 1; i >= 0; i--) {
      const at = 2 * i;
      eliminate(factors, n * at, x, at, at + 2, 2 * n);
      const a = factors[n * at + at];
      const b = factors[n * at + at + 1];
      const re = x[at];
      x[at] = re * a - x[at + 1] * b;
      x[at + 1] = re * b + x[at + 1] * a;
    }
  }
}

function subtract(
  matrix: Float64Array,
  to: number,
  from: number,
  count: number,
  re: number,
  im: number,
): void {
  for (let k = 0; k < count; k += 2) {
    const a = matrix[from + k];
    const b = matrix[from + k + 1];
    matrix[to + k] -= re * a - im * b;
    matrix[to + k + 1] -= re * b + im * a;
  }
}

function eliminate(
  factors: Float64Array,
  row: number,
  x: Float64Array,
  at: number,
  from: number,
  to: number,
): void {
  // Four sums, so that no addition waits for the one before.
  let ac = 0;
  let bd = 0;
  let ad = 0;
  let bc = 0;
  for (let k = from, entry = (row + from) | 0; k < to; k = (k + 2) | 0, entry = (entry + 2) | 0) {
    const a = factors[entry];
    const b = factors[(entry + 1) | 0];
    const c = x[k];
    const d = x[(k + 1) | 0];
    ac += a * c;
    bd += b * d;
    ad += a * d;
    bc += b * c;
  }
  x[at] -= ac - bd;
  x[at + 1] -= ad + bc;
}
