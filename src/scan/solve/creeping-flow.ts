import { Algebra } from '../multigrid/algebra';
import { aggregate } from '../multigrid/coarsen';
import { PRESSURE } from '../multigrid/kernels';
import type { Vector } from '../multigrid/level';
import { Multigrid } from '../multigrid/multigrid';
import { faceFraction, type Network } from '../pores/network';
import { totals } from '../slabs/exchange';
import { setConductances } from './conduction';
import type { Physics } from './physics';
import { setViscosity } from './viscosity';

/**
 * Stokes flow under a unit force along the axis: `A u + grad p = f` and `div u = 0`. Its power is the permeability times the volume.
 *
 * The fluxes are preconditioned by a cycle on A, and the pressure by `I + (B W B^T)^-1`, where B is the divergence and `W = A^-1 1` is
 * each face's conductance. The first term is right within a pore. The second is Darcy's law, and is right across many, so the count of
 * iterations does not grow with the scan.
 */
export class CreepingFlow implements Physics {
  readonly operator = 'stokes';
  readonly sign = 1;
  readonly algebra: Algebra;
  private readonly multigrid: Multigrid;

  constructor(
    private readonly network: Network,
    work: readonly Vector[],
  ) {
    const { stencil, block } = network;
    const extent = Math.max(...block.plan.shape) + 1;
    this.algebra = new Algebra(stencil);
    setViscosity(network);
    let held = 0;
    for (let i = 0; i < stencil.size; i++) held += stencil.ground[4 * i + block.plan.axis];
    if (totals(stencil.halo.exchange, held)[0] === 0)
      throw new RangeError(
        "permeability: nothing in the scan holds the flow back, so its permeability is infinite. Check which value is pore, or use boundary: 'sealed'.",
      );

    const [force, flux, conductances] = work;
    for (const axis of [0, 1, 2]) this.addForce(force, axis);
    const raiseConductances = (): void => {
      const [drive, carried, { values }] = [force.values, flux.values, conductances];
      for (let k = 0, end = 4 * stencil.size; k < end; k++)
        if (drive[k] > 0) values[k] = Math.max(values[k], carried[k] / drive[k]);
      setConductances(network, conductances);
    };
    // One sweep shows which faces are tight, which is all that the aggregates need. Two cycles then give W well enough.
    stencil.smoother.forward(stencil.address, force.address, flux.address);
    raiseConductances();
    const aggregates = aggregate(stencil, false);
    const free = stencil.heap.mark();
    const viscous = new Multigrid(stencil, { extent }, aggregates);
    viscous.cycle(force, flux);
    viscous.cycle(force, flux, false);
    free();
    raiseConductances();
    this.multigrid = new Multigrid(stencil, { extent }, aggregates);
  }

  precondition(r: Vector, z: Vector): void {
    this.multigrid.cycle(r, z);
    this.algebra.addPressure(z, r);
  }

  /** `2 f.x - x.M x` */
  measure(x: Vector, residual: Vector): number {
    residual.values.fill(0);
    this.addForce(residual, this.network.block.plan.axis);
    return this.algebra.dot(x, residual) + this.algebra.apply('stokes', residual, -1, x, 1);
  }

  /** The integrals of the three velocities, and of the speed squared. */
  summarize({ values }: Vector): number[] {
    const { network } = this;
    const sums = new Float64Array(4);
    network.block.plan.spacing.forEach((side, axis) => {
      for (let i = 0; i < network.stencil.size; i++) {
        const velocity = side * values[4 * i + axis];
        const fraction = faceFraction(network, i, axis);
        sums[axis] += fraction * velocity;
        sums[3] += fraction * velocity * velocity;
      }
    });
    network.stencil.halo.exchange.sum(sums);
    return [...sums];
  }

  /** The three velocities, and the pressure less its mean fall. */
  sample({ values }: Vector, i: number, out: number[]): void {
    const { stencil, block } = this.network;
    for (let axis = 0; axis < 3; axis++) {
      const high = stencil.neighbours[6 * i + 3 + axis];
      out[axis] =
        (block.plan.spacing[axis] * (values[4 * i + axis] + (high < 0 ? 0 : values[4 * high + axis]))) / 2;
    }
    out[PRESSURE] = values[4 * i + PRESSURE];
  }

  private addForce({ values }: Vector, axis: number): void {
    const { network } = this;
    const side = network.block.plan.spacing[axis];
    for (let i = 0; i < network.stencil.size; i++)
      values[4 * i + axis] += side * faceFraction(network, i, axis);
  }
}
