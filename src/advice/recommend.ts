import { checkGrid, type Grid } from '../grid/grid';
import { checkOptions, oneOf, positive, roundDown } from '../support/checks';
import type { AllRates } from '../time/rates';
import { RK4_LIMIT } from '../time/rk4-limit';
import { type Profile, PROFILES } from '../masks/mask-function';

const { min, PI, sqrt } = Math;

/** The size of a flow. */
export interface FlowScales {
  /** The largest speed that is imposed: of the stream or of a body. */
  speed: number;
  /** The smallest length that matters: a diameter, a chord, a gap. */
  length: number;
}

export interface Recommendation {
  readonly eta: number;
  /** Stable with RK4Stepper at that eta, allowing for speeds of twice the given one. */
  readonly dt: number;
  /** The profile that eta was chosen for. */
  readonly profile: Profile;
}

/** The shortest time in a flow: to pass its length, or to diffuse across it. */
export function timeScale(nu: number, { speed, length }: FlowScales): number {
  return min(length / speed, length ** 2 / nu);
}

/** The rates that limit RK4: for the spectral solver on a periodic 2D grid, and otherwise for compact schemes. */
export function estimateRates(grid: Grid, nu: number, eta: number, speed: number): AllRates {
  const cutoff = grid.periodic && grid.dimension === 2 ? (2 * PI) / 3 : sqrt(48 / 7);
  const squared = grid.spacing.reduce((sum, h) => sum + (cutoff / h) ** 2, 0);
  return {
    diffusion: nu * squared,
    penalty: 1 / eta,
    advection: speed * sqrt(squared),
    penalizedAdvection: 0,
    undampedAdvection: speed ** 2 / nu,
  };
}

/**
 * Proposes eta and dt.
 *
 * eta is at most 1 % of the flow's shortest time. For the calibrated mask (the default here) it is as small as
 * costs little: where `1 / eta` matches the rates that limit dt anyway. The other masks need a grid that
 * resolves `sqrt(nu eta)`, so for them it is `h^2 / nu` if the first rule allows.
 */
export function recommend(
  grid: Grid,
  options: FlowScales & { nu: number; profile?: Profile },
): Recommendation {
  const who = 'recommend';
  checkGrid(who, grid);
  checkOptions(who, options, ['nu', 'speed', 'length', 'profile']);
  const [nu, speed, length] = (['nu', 'speed', 'length'] as const).map((name) =>
    positive(who, name, options[name]),
  );
  const profile = oneOf(who, 'profile', options.profile ?? 'calibrated', PROFILES);

  const { diffusion, advection } = estimateRates(grid, nu, Infinity, 2 * speed);
  const preferred =
    profile === 'calibrated' ? 1 / (diffusion + advection) : (1.1 * Math.max(...grid.spacing) ** 2) / nu;
  const eta = roundDown(min(preferred, timeScale(nu, { speed, length }) / 100));
  return { eta, profile, dt: roundDown(RK4_LIMIT.safeStep(estimateRates(grid, nu, eta, 2 * speed))) };
}
