import { brief } from '../../support/checks';
import { warn } from '../../support/warnings';

const { ceil, max, min, sqrt } = Math;

/** Cells across a body for each `sqrt(Re)`, at which its drag is about `NOMINAL` per cent out. */
const [CELLS_PER_ROOT, NOMINAL] = [2.8, 1.5];

/** The least cells along a bluff body and a slender one, however slow the flow. */
const [BLUFF, SLENDER] = [16, 40];

/** The least cells along a body in a channel's steady flow. Its lift is a small difference between the flows on its two sides. */
export const CONFINED = 24;

/** The width and the height of one connected piece of a body. */
export type Sides = readonly number[];

export function isSlender(sides: Sides): boolean {
  return min(...sides) < max(...sides) / 3;
}

/**
 * The spacing that resolves a piece and its thinnest boundary layer.
 *
 * @param diffusivity - The least of the viscosity and the scalars' diffusivities.
 */
export function spacingFor(sides: Sides, speed: number, diffusivity: number): number {
  const size = max(...sides);
  return size / max(isSlender(sides) ? SLENDER : BLUFF, CELLS_PER_ROOT * sqrt((speed * size) / diffusivity));
}

/** Warns of a choice of `cells` that cannot give a useful drag. The matched mask's error is of third order. */
export function reportTooCoarse(
  who: string,
  cells: number,
  needed: number,
  cellsPerSize: number,
  reynolds: number,
): void {
  const error = NOMINAL * ((CELLS_PER_ROOT * sqrt(reynolds)) / cellsPerSize) ** 3;
  if (error <= 10 && cells >= needed / 3) return;
  warn(
    'under-resolved',
    `${who}: ${cells} cells per length are too few for these bodies at Re ${brief(reynolds)}. Expect the drag to be ${error > 50 ? 'wholly wrong' : `${brief(max(error, 10))} % out`}. Use ${ceil(needed)} or more.`,
  );
}
