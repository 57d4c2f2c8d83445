import { type BaseGrid, checkAnyGrid } from '../axis/base-grid';
import { checkOptions, oneOf, positive, roundDown } from '../support/checks';
import type { AllRates } from '../time/rates';
import { RK4_LIMIT } from '../time/rk4-limit';
import { STABILIZED_LIMIT } from '../time/stabilized';
import { isCalibrated, type Profile, PROFILES } from '../walls/base-mask';
import { type FlowScales, seepageOf } from './seepage';

const { max, min, PI, sqrt } = Math;

export interface Recommendation {
  readonly eta: number;
  /** Stable at that eta with RK4Stepper, or with StabilizedStepper if that is the method, allowing for speeds of twice the given one. */
  readonly dt: number;
  /** The profile that eta was chosen for. */
  readonly profile: Profile;
  /** The relative error in a drag or a flux to expect from the flow through the solid. */
  readonly seepage: number;
}

export interface RecommendOptions extends FlowScales {
  nu: number;
  /** Default 'calibrated'. */
  profile?: Profile;
  /** How the flow will be solved: by RK4Stepper (the default), by StabilizedStepper, or by solveSteady. */
  method?: 'rk4' | 'stabilized' | 'steady';
  /** The largest relative error that you accept from the flow through the solid, such as 0.001. */
  seepage?: number;
}

/** The shortest time in a flow: to pass its length, or to diffuse across it. */
export function timeScale(nu: number, { speed, length }: FlowScales): number {
  return min(length / speed, length ** 2 / nu);
}

/** The rates that limit RK4: for the spectral solver on a periodic 2D or 3D grid, and otherwise for compact schemes. */
export function estimateRates(grid: BaseGrid, nu: number, eta: number, speed: number): AllRates {
  const cutoff = grid.periodic && grid.dimension > 1 ? (2 * PI) / 3 : sqrt(48 / 7);
  const squared = grid.spacing.reduce((sum, h) => sum + (cutoff / h) ** 2, 0);
  return {
    diffusion: nu * squared,
    penalty: 1 / eta,
    advection: speed * sqrt(squared),
    penalizedAdvection: 0,
    undampedAdvection: speed ** 2 / nu,
    movingPenalty: 0,
  };
}

/**
 * Proposes eta and dt.
 *
 * eta is at most 1 % of the flow's shortest time. For the calibrated mask (the default here) and the matched one, it is as small
 * as costs little: for RK4, where `1 / eta` matches the rates that limit dt anyway; for stabilized steps, a tenth of that; and for a
 * steady solve, `(0.06 h)^2 / nu`. If you give a `seepage`, eta is small enough for it. The other masks need a grid that
 * resolves `sqrt(nu eta)`, so for them it is `h^2 / nu` if the first rule allows.
 */
export function recommend(grid: BaseGrid, options: RecommendOptions): Recommendation {
  const who = 'recommend';
  checkAnyGrid(who, grid);
  checkOptions(who, options, ['nu', 'speed', 'length', 'profile', 'method', 'seepage']);
  const [nu, speed, length] = (['nu', 'speed', 'length'] as const).map((name) =>
    positive(who, name, options[name]),
  );
  const profile = oneOf(who, 'profile', options.profile ?? 'calibrated', PROFILES);

  const { diffusion, advection } = estimateRates(grid, nu, Infinity, 2 * speed);
  const method = oneOf(who, 'method', options.method ?? 'rk4', ['rk4', 'stabilized', 'steady']);
  const spacing = max(...grid.spacing);
  const perEta = seepageOf(nu, 1, { speed, length }, 1 / 2);
  const accepted =
    options.seepage === undefined ? Infinity : positive(who, 'seepage', options.seepage) / perEta;
  const forSteps = (method === 'stabilized' ? 0.1 : 1) / (diffusion + advection);
  const forSteady = accepted < Infinity ? accepted : (0.06 * spacing) ** 2 / nu;
  const preferred = isCalibrated(profile)
    ? method === 'steady'
      ? forSteady
      : forSteps
    : (1.1 * spacing ** 2) / nu;
  const eta = roundDown(min(preferred, accepted, timeScale(nu, { speed, length }) / 100));
  const limit = method === 'stabilized' ? STABILIZED_LIMIT : RK4_LIMIT;
  return {
    eta,
    profile,
    seepage: eta * perEta,
    dt: roundDown(limit.safeStep(estimateRates(grid, nu, eta, 2 * speed))),
  };
}
