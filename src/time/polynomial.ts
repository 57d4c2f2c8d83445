import { advectionInSolids, type AllRates } from './rates';

const { ceil, max, min } = Math;

/** Steps along the real axis at which the region's height is kept, per unit of `dt` times a rate. */
const SAMPLES = 8;

/** The step in height. */
const RISE = 1 / 64;

/** A stability polynomial of order 2: `prod(1 - z / root) (1 + linear z + quadratic z^2)`, and its true region. */
export class Polynomial {
  readonly stages: number;
  readonly linear: number;
  readonly quadratic: number;
  /** For each decay, the largest oscillation such that every mix up to the two is stable. */
  private readonly heights: number[] = [];

  constructor(readonly roots: readonly number[]) {
    this.stages = roots.length + 2;
    this.linear = roots.reduce((rest, root) => rest + 1 / root, 1);
    this.quadratic = roots.reduce((sum, root) => sum + 1 / root ** 2, this.linear ** 2) / 2;
    const isStable = (decay: number, oscillation: number): boolean =>
      this.squaredGrowth(decay, oscillation) <= 1 + 1e-9;
    for (let decay = 0, ceiling = Infinity; isStable(decay, 0); decay += 1 / SAMPLES) {
      let height = 0;
      while (height < ceiling && isStable(decay, height + RISE)) height += RISE;
      this.heights.push((ceiling = height));
    }
  }

  /** The fluid has diffusion and advection; a solid has the penalty too, and only its own advection. */
  allows(dt: number, rates: AllRates): boolean {
    const { diffusion, penalty, advection } = rates;
    return (
      this.holds(dt * diffusion, dt * advection) &&
      this.holds(dt * (diffusion + penalty), dt * advectionInSolids(rates))
    );
  }

  longestStep(rates: AllRates): number {
    let low = 0;
    let high = min(
      this.heights.length / SAMPLES / (rates.diffusion + rates.penalty),
      this.heights[0] / rates.advection,
    );
    for (let halving = 0; halving < 10 && high < Infinity; halving++) {
      const middle = (low + high) / 2;
      if (this.allows(middle, rates)) low = middle;
      else high = middle;
    }
    return high < Infinity ? low : high;
  }

  private holds(decay: number, oscillation: number): boolean {
    const sample = ceil(SAMPLES * max(decay, 0));
    return sample < this.heights.length && oscillation <= this.heights[sample];
  }

  private squaredGrowth(decay: number, oscillation: number): number {
    const { linear, quadratic } = this;
    let squared =
      (1 - linear * decay + quadratic * (decay ** 2 - oscillation ** 2)) ** 2 +
      (oscillation * (linear - 2 * quadratic * decay)) ** 2;
    for (const root of this.roots) squared *= ((root + decay) ** 2 + oscillation ** 2) / root ** 2;
    return squared;
  }
}
