/**
 * The bulk of a compact derivative. With `r[i] = sum stencil[k] f[i + k - 2]`, except that r is 0 at the ends of the
 * line and given beside them, it runs `y[i] = r[i] + rho y[i-1]` and then `out[i] = y[i] + rho out[i+1]`.
 * How the second starts at the far end is left open, because the correction from that end makes up for it.
 */
export type Sweeps = (f: Float64Array, out: Float64Array, second: number, penultimate: number) => void;

export function plainSweeps(stencil: Float64Array, rho: number): Sweeps {
  const [a, b, c, d, e] = stencil;
  return (f, out, second, penultimate) => {
    const last = f.length - 1;
    out[0] = out[last] = 0;
    out[1] = second;
    for (let i = 2; i < last - 1; i++) {
      out[i] = a * f[i - 2] + b * f[i - 1] + c * f[i] + d * f[i + 1] + e * f[i + 2] + rho * out[i - 1];
    }
    out[last - 1] = penultimate + rho * out[last - 2];
    for (let i = last - 2; i >= 0; i--) out[i] += rho * out[i + 1];
  };
}
