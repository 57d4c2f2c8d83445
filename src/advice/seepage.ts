import type { Grid } from '../grid/grid';
import { Coverage } from '../masks/coverage';
import { sharpEdge } from '../masks/edge';
import type { MaskFunction } from '../masks/mask-function';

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
 * The flux through the solid over that through the fluid, under one pressure gradient. The solid is a porous medium of
 * permeability `nu eta`, and a gap has `gap^2 / 12`.
 */
export function darcySeepage(nu: number, eta: number, gap: number, fluid: number): number {
  return ((1 - fluid) * nu * eta) / ((Math.max(fluid, 1e-6) * gap * gap) / 12);
}
