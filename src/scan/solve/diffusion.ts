import { Algebra } from '../multigrid/algebra';
import { PRESSURE } from '../multigrid/kernels';
import type { Vector } from '../multigrid/level';
import { Multigrid } from '../multigrid/multigrid';
import { faceFraction, type Network, voxelOf } from '../pores/network';
import { totals } from '../slabs/exchange';
import { setConductances } from './conduction';
import type { Physics } from './physics';

/**
 * Steady diffusion, `div (D grad c) = 0`, by finite volumes. The unknown is what c differs by from a unit fall along the axis, and it
 * lives in the pressure lane. The power is the effective diffusivity times the volume.
 */
export class Diffusion implements Physics {
  readonly operator = 'laplacian';
  readonly sign = -1;
  readonly algebra: Algebra;
  private readonly multigrid: Multigrid;
  private readonly conductances: Vector;

  constructor(private readonly network: Network) {
    const { stencil, block, medium } = network;
    const { values } = (this.conductances = stencil.vector());
    block.plan.spacing.forEach((side, axis) => {
      for (let i = 0; i < stencil.size; i++) {
        const fraction = faceFraction(network, i, axis);
        if (fraction > 0)
          values[4 * i + axis] = medium.diffusivity(voxelOf(network, i), axis) / (fraction * side * side);
      }
    });
    setConductances(network, this.conductances);
    this.algebra = new Algebra(stencil);
    this.multigrid = new Multigrid(stencil, { extent: Math.max(...block.plan.shape) + 1 });
  }

  precondition(r: Vector, z: Vector): void {
    this.multigrid.cycle(r, z);
  }

  /** Summed face by face in double precision, because the power can be a tiny part of `f.x`. */
  measure(x: Vector, residual: Vector): number {
    const { size, neighbours, places, halo } = this.network.stencil;
    const { shape, spacing, edges, axis: along } = this.network.block.plan;
    const [conductances, values] = [this.conductances.values, x.values];
    const [inlet, outlet] = edges[along] === 'open' ? [0, shape[along]] : [-1, -1];
    x.share();
    residual.values.fill(0);
    let power = 0;
    for (let i = 0; i < size; i++) {
      const own = values[4 * i + PRESSURE];
      const place = places[3 * i + along];
      let inflow = 0;
      for (let axis = 0; axis < 3; axis++) {
        const low = neighbours[6 * i + axis];
        const high = neighbours[6 * i + 3 + axis];
        const fall = axis === along ? spacing[axis] : 0;
        const drop =
          (low < 0 ? 0 : values[4 * low + PRESSURE]) -
          own +
          (place === inlet || place === outlet ? fall / 2 : fall);
        power += conductances[4 * i + axis] * drop * drop;
        inflow += conductances[4 * i + axis] * drop;
        if (high >= 0)
          inflow -=
            conductances[4 * high + axis] *
            (own - values[4 * high + PRESSURE] + (place + 1 === outlet ? fall / 2 : fall));
      }
      if (place !== outlet) residual.values[4 * i + PRESSURE] = inflow;
    }
    return totals(halo.exchange, power)[0];
  }

  summarize(): number[] {
    return [];
  }

  /** The unknown, and then the three fluxes. */
  sample({ values }: Vector, i: number, out: number[]): void {
    const { neighbours, places } = this.network.stencil;
    const { shape, spacing, edges, axis: along } = this.network.block.plan;
    const valueAt = (node: number): number => (node < 0 ? 0 : values[4 * node + PRESSURE]);
    out[0] = valueAt(i);
    for (let axis = 0; axis < 3; axis++) {
      const fluxInto = (node: number, from: number, place: number): number => {
        const isEnd = edges[axis] === 'open' && (place === 0 || place === shape[axis]);
        const fall = axis === along ? spacing[axis] / (isEnd ? 2 : 1) : 0;
        return node < 0
          ? 0
          : spacing[axis] *
              this.conductances.values[4 * node + axis] *
              (valueAt(from) - valueAt(node) + fall);
      };
      const place = places[3 * i + axis];
      out[1 + axis] =
        (fluxInto(i, neighbours[6 * i + axis], place) +
          fluxInto(neighbours[6 * i + 3 + axis], i, place + 1)) /
        2;
    }
  }
}
