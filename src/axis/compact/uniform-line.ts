import { centralRow, CLOSURES, type Derivative, mirrored, type Order, type Row } from './schemes';
import { simdSweeps } from './simd-sweeps';
import { plainSweeps, type Sweeps } from './sweeps';

const { ceil, log, abs, min, sqrt } = Math;

/**
 * A compact derivative along one line of evenly spaced nodes, in O(n).
 *
 * The central rows `alpha g[i-1] + g[i] + alpha g[i+1]` factor once and for all into two recurrences with the
 * constant ratio rho, the small root of `alpha rho^2 + rho + alpha = 0`. Running them satisfies every central
 * row. The rows at the ends are then met by adding `rho^i` from each end, which no central row can see.
 */
export class UniformLine {
  private readonly rho: number;
  private readonly sweeps: Sweeps;
  /** The two rows at each end, outermost first. */
  private readonly head: Row[];
  private readonly tail: Row[];
  /** Powers of rho, as far as they matter. */
  private readonly powers: Float64Array;
  /** The inverse of the symmetric 2 x 2 system for the amounts of the two corrections. */
  private readonly same: number;
  private readonly opposite: number;

  constructor(
    private readonly count: number,
    private readonly periodic: boolean,
    derivative: Derivative,
    order: Order,
    private readonly scale: number,
  ) {
    const central = centralRow(derivative, order);
    const { alpha } = central;
    const rho = (this.rho = (-2 * alpha) / (1 + sqrt(1 - 4 * alpha * alpha)));
    const stencil = new Float64Array(5).map(
      (_, k) => (1 + rho * rho) * scale * (central.weights[k - 2 - central.first] ?? 0),
    );
    this.sweeps = simdSweeps(stencil, rho, count) ?? plainSweeps(stencil, rho);
    this.head = periodic ? [central, central] : [CLOSURES[derivative], centralRow(derivative, 4)];
    this.tail = this.head.map((row) => mirrored(row, derivative));
    this.powers = new Float64Array(min(count, ceil(log(1e-20) / log(abs(rho))))).map((_, i) => rho ** i);

    const mode = new Float64Array(count).map((_, i) => this.powers[i] ?? 0);
    const [near, far] = [this.endRow(mode, 0, 1), this.endRow(mode, count - 1, -1)];
    this.same = near / (near * near - far * far);
    this.opposite = -far / (near * near - far * far);
  }

  /** The two arrays must be different ones. */
  apply(f: Float64Array, out: Float64Array): void {
    const { head, tail, powers, rho, periodic } = this;
    const last = this.count - 1;
    const first0 = this.rightSide(f, 0, head[0]);
    const first1 = this.rightSide(f, 1, head[1]);
    const last1 = this.rightSide(f, last - 1, tail[1]);
    const last0 = this.rightSide(f, last, tail[0]);

    const gain = 1 + rho * rho;
    this.sweeps(f, out, gain * first1, gain * last1);

    const { alpha } = head[1];
    const low = (periodic ? first0 : first1 - alpha * first0) - this.endRow(out, 0, 1);
    const high = (periodic ? last0 : last1 - alpha * last0) - this.endRow(out, last, -1);
    const fromLow = this.same * low + this.opposite * high;
    const fromHigh = this.opposite * low + this.same * high;
    for (let i = 0; i < powers.length; i++) {
      out[i] += fromLow * powers[i];
      out[last - i] += fromHigh * powers[i];
    }
    if (periodic) return;
    out[0] = first0 - head[0].alpha * out[1];
    out[last] = last0 - head[0].alpha * out[last - 1];
  }

  /** The left side of the condition at one end: the row that wraps round, or the second row less the closure. */
  private endRow(g: Float64Array, end: number, inward: number): number {
    const { alpha } = this.head[1];
    if (this.periodic) return g[end] + alpha * (g[end + inward] + g[this.count - 1 - end]);
    return (1 - alpha * this.head[0].alpha) * g[end + inward] + alpha * g[end + 2 * inward];
  }

  private rightSide(f: Float64Array, node: number, { first, weights }: Row): number {
    let sum = 0;
    for (let k = 0; k < weights.length; k++)
      sum += weights[k] * (f[(node + first + k + f.length) % f.length] - f[node]);
    return this.scale * sum;
  }
}
