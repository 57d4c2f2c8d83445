import type { BaseGrid } from '../axis/base-grid';
import type { Mask } from '../masks/mask';

/** The size of a flow. */
export interface FlowScales {
  /** The largest speed that is imposed: of the stream or of a body. */
  speed: number;
  /** The smallest length that matters: a diameter, a chord, a gap. */
  length: number;
}

/** The fraction of the box that lies outside all the shapes. */
export function fluidFraction(grid: BaseGrid, masks: readonly Mask[]): number {
  const { data } = grid.weights();
  const total = data.reduce((a, b) => a + b);
  for (const mask of masks) {
    const { count, nodes } = mask.within(grid, 0);
    for (let k = 0; k < count; k++) data[nodes[k]] = 0;
  }
  return data.reduce((a, b) => a + b) / total;
}

/**
 * The relative error from the flow through the solid, which is a porous medium of permeability `nu eta`. A stream's pressure
 * adds about `4 eta U / L` to a drag. A pressure gradient drives a flux through the solid beside that through gaps of width L,
 * whose permeability is `L^2 / 12`.
 *
 * @param fluid - The fraction of the box that is fluid.
 */
export function seepageOf(nu: number, eta: number, { speed, length }: FlowScales, fluid: number): number {
  return (4 * eta * speed) / length + (12 * (1 - fluid) * nu * eta) / (Math.max(fluid, 1e-6) * length ** 2);
}
