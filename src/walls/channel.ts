import { symbol } from '../axis/compact/schemes';
import { dense, factorize } from '../support/dense';

const { ceil, cos, exp, PI, sin, sqrt } = Math;

/**
 * How a solver takes second derivatives: {@link SpectralNS2D}, {@link CompactDerivative} of order 4 or 6, or the
 * three-point central difference.
 */
export type Scheme = 'fourier' | 'compact4' | 'compact6' | 'central2';

export const SCHEMES: readonly Scheme[] = ['fourier', 'compact4', 'compact6', 'central2'];

/** The width of the driving Gaussian, in cells. */
export const SIGMA = 3;

/** What a scheme gives in place of `k^2`. */
function stiffness(scheme: Scheme, k: number): number {
  if (scheme === 'fourier') return k * k;
  return scheme === 'central2' ? 4 * sin(k / 2) ** 2 : symbol(2, scheme === 'compact4' ? 4 : 6, k);
}

/**
 * The problem that masks are calibrated on: `-u'' + drag u = f` on n periodic nodes of unit spacing, with a scheme's own
 * second derivative. It is solved in cosines, in which that derivative is diagonal.
 *
 * A unit Gaussian force in the middle leaves pure shear at the walls. Between true walls at +-H, `integral(f u)` is then
 * `H / 2 - sigma / sqrt(pi)`, and `integral(u)` is `(H^2 - sigma^2) / 2`. Any excess of the latter is also the slip
 * under a unit pressure gradient.
 */
export class Channel {
  private readonly modes: number;
  private readonly cosines: Float64Array;
  private readonly force: Float64Array;

  constructor(
    private readonly scheme: Scheme,
    private readonly n: number,
  ) {
    this.modes = scheme === 'fourier' ? ceil(n / 3) : n / 2 + 1;
    this.cosines = new Float64Array(n).map((_, j) => cos((2 * PI * j) / n));
    this.force = this.transform((x) => exp(-((x / SIGMA) ** 2) / 2) / (SIGMA * sqrt(2 * PI)), this.modes);
  }

  /**
   * @param drag - At each distance from the middle.
   * @returns The half-width H that the flow feels, and its excess flux.
   */
  solve(drag: (x: number) => number): { halfWidth: number; excess: number } {
    const { scheme, n, modes } = this;
    const drags = this.transform(drag, 2 * modes);
    const matrix = dense(modes, modes, (m, p) => (p > m ? 0 : (drags[m - p] + drags[m + p]) / 2));
    matrix.forEach((row, m) => (row[m] += stiffness(scheme, (2 * PI * m) / n) * (2 * m === n ? n : n / 2)));
    // With A = L L^T, integral(g u) is the product of L^-1 g and L^-1 f.
    const [force, uniform] = [this.force.slice(), new Float64Array(modes).fill(n, 0, 1)];
    let [work, flux] = [0, 0];
    factorize(matrix).forEach((row, m) => {
      for (let p = 0; p < m; p++) {
        force[m] -= row[p] * force[p];
        uniform[m] -= row[p] * uniform[p];
      }
      force[m] /= row[m];
      uniform[m] /= row[m];
      work += force[m] ** 2;
      flux += force[m] * uniform[m];
    });
    // Central differences misjudge the Gaussian itself, by integral(f^2) / 12.
    const own = scheme === 'central2' ? 1 / (24 * SIGMA * sqrt(PI)) : 0;
    const halfWidth = 2 * (work - own + SIGMA / sqrt(PI));
    return { halfWidth, excess: flux - (halfWidth ** 2 - SIGMA ** 2) / 2 };
  }

  private transform(even: (x: number) => number, count: number): Float64Array {
    const { n, cosines } = this;
    const sums = new Float64Array(count);
    for (let x = 0; x <= n / 2; x++) {
      const value = even(x) * (x % (n / 2) === 0 ? 1 : 2);
      for (let m = 0, at = 0; value !== 0 && m < count; m++, at += at + x < n ? x : x - n)
        sums[m] += value * cosines[at];
    }
    return sums;
  }
}
