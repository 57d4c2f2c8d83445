import { PRESSURE } from './kernels';
import type { Stencil, Vector } from './level';

/** Sums and products of the vectors of the finest level, over all the slabs. */
export class Algebra {
  constructor(readonly level: Stencil) {}

  /** `target = a x + b y + c z` */
  combine(target: Vector, a: number, x: Vector, b: number, y: Vector, c = 0, z?: Vector): void {
    this.level.heap.factors.fill(a, 0, 4).fill(b, 4, 8).fill(c, 8, 12);
    this.run(target, x, y, z);
  }

  /** Adds the pressure lane of x to the target's. */
  addPressure(target: Vector, x: Vector): void {
    this.level.heap.factors.fill(1, 0, 4).fill(0, 4, 8)[4 + PRESSURE] = 1;
    this.run(target, target, x);
  }

  /** `y = a M x + b y`, and returns `x . y`. */
  apply(operator: 'laplacian' | 'stokes', y: Vector, a: number, x: Vector, b: number): number {
    const { heap, address } = this.level;
    x.share();
    heap.factors.fill(a, 0, 4).fill(b, 4, 8);
    heap.kernels[operator](address, y.address, x.address);
    return this.total();
  }

  dot(x: Vector, y: Vector): number {
    this.level.heap.kernels.dot(this.level.size, x.address, y.address);
    return this.total();
  }

  /** The four lanes' parts of the last product. */
  get lanes(): Float64Array {
    return this.level.heap.sums;
  }

  private run(target: Vector, x: Vector, y: Vector, z?: Vector): void {
    const { terms, kernels } = this.level.heap;
    terms[0] = x.address;
    terms[1] = y.address;
    terms[2] = z?.address ?? 0;
    kernels.combine[z ? 1 : 0](this.level.size, target.address, 0);
  }

  private total(): number {
    const { lanes } = this;
    this.level.halo.exchange.sum(lanes);
    return lanes[0] + lanes[1] + lanes[2] + lanes[3];
  }
}
