import { bisect } from '../support/bisect';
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

/** How far behind the surface a straight profile reaches the wall's value, in cells, under a sink `biot b (value - T)`. */
function extrapolationLength(biot: number): number {
  const [steps, reach] = [600, CUT * SPREAD];
  const dz = (2 * reach) / steps;
  // Riccati's equation for r = T' / T, by the midpoint rule.
  const slope = (z: number, r: number): number =>
    PEAK_SLOPE * exp(-((z / SPREAD) ** 2) / 2) * (biot - r) - r * r;
  let r = 0;
  for (let z = -reach; z < reach - dz / 2; z += dz) r += dz * slope(z + dz / 2, r + (dz / 2) * slope(z, r));
  return 1 / r - reach + depth();
}

/** Intervals in the table of {@link transferFactor}. */
const ENTRIES = 64;

const factors: number[] = [1];

/**
 * What to multiply a transfer coefficient h by, given the Biot number of a cell, `h spacing / kappa`. The sink is spread over the edge, so a
 * strong one would act from the fluid's side of the surface. With this factor a straight profile meets Robin's condition exactly, and an
 * infinite h holds the value on the surface with a finite sink.
 */
export function transferFactor(biot: number): number {
  const place = (ENTRIES * biot) / (1 + biot);
  const k = Math.min(Math.floor(place), ENTRIES - 1);
  return (tableAt(k) + (place - k) * (tableAt(k + 1) - tableAt(k))) / (1 + biot);
}

/** The sink's own Biot number over `s = biot / (1 + biot)`, at evenly spaced s. */
function tableAt(k: number): number {
  return (factors[k] ??= solveEntry(k / ENTRIES));
}

function solveEntry(s: number): number {
  return bisect((own) => extrapolationLength(own) > 1 / s - 1, 0, 32, 30) / s;
}
