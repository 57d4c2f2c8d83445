import { windTunnel as planeTunnel } from '../2d/studies/wind-tunnel';
import { windTunnel as solidTunnel } from '../3d/studies/tunnel';
import { brief } from '../support/checks';
import { warn } from '../support/warnings';
import type { Body } from './bodies';

/** By dimension: the Reynolds number from which a run takes hours, and round ones to advise, from the highest that would end. */
const REYNOLDS = {
  2: { slow: 3000, limits: [20_000, 15_000, 10_000, 7000, 5000, 3000, 2000, 1000, 500, 200, 100] },
  3: { slow: 400, limits: [2000, 1000, 500, 200, 100] },
};

/** Refuses a Reynolds number that the default grid cannot reach, and advises one that it can for this body. */
export function checkReynolds(body: Body, reynolds: number, cells?: number): void {
  const { slow, limits } = REYNOLDS[body.dimension];
  const cause = `Re ${brief(reynolds)} needs a very fine grid, as every eddy is resolved and there is no model of turbulence`;
  if (cells === undefined && reynolds > slow && !(reynolds <= limits[0] && hasGrid(body, reynolds))) {
    const limit = limits.find((each) => each < reynolds && hasGrid(body, each));
    throw new Error(
      `${cause}. ${limit ? `Keep Re below ${limit} for this body, or choose` : 'Choose'} the grid with --cells.`,
    );
  }
  if (reynolds > slow) warn('under-resolved', `${cause}. This may take hours.`);
}

function hasGrid(body: Body, reynolds: number): boolean {
  const options = { nu: 1 / reynolds, speed: 1, length: 1, log(): void {} };
  try {
    (body.dimension === 2
      ? planeTunnel(body.shape, options)
      : solidTunnel(body.shape, { ...options, area: 1 })
    ).checkGrids();
    return true;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
