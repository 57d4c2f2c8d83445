import type { Edge } from './edge';
import { SMOOTH_STEPS } from './profiles';

const { exp, log, PI, sqrt } = Math;

/** The standard deviation of b in cells, the deviations at which it is cut off, and its integral. */
const [SPREAD, CUT, DROP] = [1.5, 5, log(1e4)];

/** `exp(-integral(b))` from a place outwards, in cells from the middle of b. */
const weight = (z: number): number => exp(-DROP * SMOOTH_STEPS.erf.value(z / (SPREAD * sqrt(2 * PI))));

/** The depth of b's middle at which `integral(phi - step(d)) = 0`. It is about 2.2 cells. */
function depth(): number {
  const [steps, reach, floor] = [400, CUT * SPREAD, exp(-DROP)];
  let fluid = 0;
  for (let k = 0; k < steps; k++)
    fluid += (((weight(reach * ((2 * k + 1) / steps - 1)) - floor) / (1 - floor)) * 2 * reach) / steps;
  return reach - fluid;
}

/**
 * The edge of a wall with a given flux. Diffusion is weighted by phi, which falls from 1 in the fluid to 1e-4 in the solid.
 * Divided by phi, that adds `b (kappa n . grad T + q)` to the plain equation, where `b = phi' / phi` is a Gaussian.
 * Here chi is `1 - phi`, and b is kept with the normal. The error is of second order.
 */
export function fluxEdge(): Edge {
  const middle = -depth();
  return {
    normalSpacing: 'length',
    extent: (h) => ({
      full: h * (middle - CUT * SPREAD),
      clear: h * (middle + CUT * SPREAD),
      shift: 0,
      width: h * SPREAD,
    }),
    writeChi(node) {
      node.chi = 1 - weight(node.distance / node.spacing - middle);
    },
    writeAcross(node) {
      const z = (node.distance / node.spacing - middle) / SPREAD;
      node.across = z * z < CUT * CUT ? (PEAK_SLOPE * exp((-z * z) / 2)) / node.spacing : 0;
    },
  };
}

/** The peak of b, times the spacing. */
export const PEAK_SLOPE = DROP / (SPREAD * sqrt(2 * PI));
