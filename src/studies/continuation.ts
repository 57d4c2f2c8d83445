import { explained, forPrograms } from '../support/wording';
import { ConvergenceError, solveSteady, type SteadyOptions } from '../time/steady';
import type { BaseSetup } from './setup';
import { createStage, type Stage } from './stage';

/** Each easier problem has a fluid this many times as viscous, down to a Reynolds number at which any flow is found from rest. */
const [THICKER, EASY] = [2, 10];

/** A first attempt that needs more products than this has usually lost its way. */
const FIRST_ATTEMPT = 4000;

/**
 * Solves a stage for its steady flow. Where Newton's method fails from the state that it has, it starts again from the solution at half
 * the Reynolds number, which has a coarser grid and is found in the same way. A `maxEvaluations` holds for each attempt.
 */
export function solveStage(setup: BaseSetup, stage: Stage, options: SteadyOptions): void {
  const { flow, state } = stage;
  const isEasy = setup.reynolds <= EASY;
  let failure = attempt(stage, { maxEvaluations: isEasy ? undefined : FIRST_ATTEMPT, ...options });
  if (failure && !isEasy) {
    const thicker = setup.thickened(THICKER);
    const easier = createStage(thicker, 'steady');
    const guess = { ...stage };
    try {
      solveStage(thicker, easier, { ...options, tolerance: Math.max(options.tolerance ?? 0, 0.1) });
      guess.state = flow.adopt(easier.state, easier.flow);
      failure = attempt(guess, options);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
    }
    if (!failure) state.u = guess.state.u;
  }
  if (!failure) return;
  const remedy = `Use run() to follow the flow in time${options.maxEvaluations ? ', or raise maxEvaluations' : ''}.`;
  throw explained(
    new ConvergenceError(
      `${setup.who}: no steady flow was found at ${setup.named}${isEasy ? '' : ', even from a lower Reynolds number'}. There may be none. ${forPrograms(remedy)}`,
      failure.residual,
    ),
  );
}

function attempt({ flow, state }: Stage, options: SteadyOptions): ConvergenceError | undefined {
  try {
    return void solveSteady(flow, state, options);
  } catch (error) {
    if (error instanceof ConvergenceError) return error;
    throw error;
  }
}
