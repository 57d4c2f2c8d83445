const { cos, PI, sin } = Math;

/** The position x(i) along a periodic graded axis, as the Fourier series in the index i that passes through its nodes. */
export class IndexMap {
  private readonly mean: number;
  /** `dx/di = mean + sum(real[m] cos(m theta) - imaginary[m] sin(m theta))`, where `theta = 2 pi i / n`. */
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly unit: number;

  /** @param cells - The distance from each node to the next. Each is the mean of dx/di over its cell. */
  constructor(cells: Float64Array) {
    const n = cells.length;
    const unit = (this.unit = (2 * PI) / n);
    const [cosines, sines] = [cos, sin].map((wave) =>
      new Float64Array(2 * n).map((_, k) => wave((unit * k) / 2)),
    );
    const coefficients = (wave: Float64Array, sign: number): Float64Array =>
      new Float64Array(n / 2).map((_, m) => {
        let sum = 0;
        for (let i = 0; i < n; i++) sum += cells[i] * wave[(m * (2 * i + 1)) % (2 * n)];
        return m && (sign * sum * m * unit) / (n * sines[m]);
      });
    this.mean = cells.reduce((a, b) => a + b) / n;
    [this.real, this.imaginary] = [coefficients(cosines, 1), coefficients(sines, -1)];
  }

  /** `x(i) - x(0)` up to a constant for order 0, and otherwise its derivative. */
  derivative(index: number, order: 0 | 1 | 2): number {
    const { real, imaginary, unit } = this;
    const n = 2 * real.length;
    let sum = order === 0 ? this.mean * index : order === 1 ? this.mean : 0;
    for (let m = 1; m < real.length; m++) {
      const angle = unit * ((m * index) % n) + ((order - 1) * PI) / 2;
      sum += (m * unit) ** (order - 1) * (real[m] * cos(angle) - imaginary[m] * sin(angle));
    }
    return sum;
  }

  /** The index that lies `distance` beyond a node, by Newton's method from a guess. */
  indexBeyond(node: number, distance: number, guess: number): number {
    const goal = this.derivative(node, 0) + distance;
    for (let iteration = 0; iteration < 3; iteration++)
      guess -= (this.derivative(guess, 0) - goal) / this.derivative(guess, 1);
    return guess;
  }
}
