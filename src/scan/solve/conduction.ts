import { PRESSURE } from '../multigrid/kernels';
import type { Vector } from '../multigrid/level';
import type { Network } from '../pores/network';

/**
 * Makes the pressure lane a network of resistors, with the ends held at zero. A periodic one is held nowhere. That does no harm, as
 * each of its parts ends as one coarse node with a dead lane.
 *
 * @param conductances - Of each node's three low faces, and 0 where one is closed.
 */
export function setConductances({ stencil, block }: Network, conductances: Vector): void {
  const { size, neighbours, places, ground, low } = stencil;
  const { shape, edges, axis: along } = block.plan;
  const { values } = conductances;
  const isOpen = edges[along] === 'open';
  conductances.share();
  for (let i = 0; i < size; i++) {
    const place = places[3 * i + along];
    for (let axis = 0; axis < 3; axis++) {
      const isEnd = isOpen && axis === along && (place === 0 || place === shape[axis]);
      low[axis][4 * i + PRESSURE] = isEnd || shape[axis] === 1 ? 0 : values[4 * i + axis];
    }
    const held = isOpen && place === 0 ? values[4 * i + along] : 0;
    const outlet = isOpen && place === shape[along] - 1 ? neighbours[6 * i + 3 + along] : -1;
    ground[4 * i + PRESSURE] = held + (outlet < 0 ? 0 : values[4 * outlet + along]);
  }
  stencil.shareWeights();
}
