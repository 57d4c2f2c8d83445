import { sharpEdge } from '../walls/edge';
import type { Grid } from '../2d/grid/grid';
import { Coverage } from '../2d/masks/coverage';
import type { MaskFunction } from '../2d/masks/mask-function';
import type { FlowScales } from './recommend';

/** The share of the box that lies outside all the shapes. */
export function fluidShare(grid: Grid, masks: readonly MaskFunction[]): number {
  const { data } = grid.region();
  const total = data.reduce((a, b) => a + b);
  for (const mask of masks) {
    const { count, nodes } = new Coverage(grid, sharpEdge(grid, 0)).scan(mask.shapeOn(grid));
    for (let k = 0; k < count; k++) data[nodes[k]] = 0;
  }
  return data.reduce((a, b) => a + b) / total;
}

/**
 * The relative error from the flow through the solid, which is a porous medium of permeability `nu eta`. A stream's pressure
 * adds about `4 eta U / L` to a drag. A pressure gradient drives a flux through the solid beside that through gaps of width L,
 * whose permeability is `L^2 / 12`.
 *
 * @param fluid - The share of the box that is fluid.
 */
export function seepageOf(nu: number, eta: number, { speed, length }: FlowScales, fluid: number): number {
  return (4 * eta * speed) / length + (12 * (1 - fluid) * nu * eta) / (Math.max(fluid, 1e-6) * length ** 2);
}
