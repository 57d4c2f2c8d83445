import { breathe } from '../support/breathe';
import { checkOptions, positive, refuse } from '../support/checks';
import { type Equation, type RightHandSide, type State, toEquation } from './equation';
import { type AdvanceOptions, type AdvanceResult, type AsyncAdvanceOptions, Run } from './run';
import type { TimeScheme } from './scheme';
import { StepControl } from './step-control';

const ADVANCE_OPTIONS = ['to', 'dt', 'maxDt', 'observers'];

/** Milliseconds of stepping between two turns of the event loop. */
const TIME_SLICE = 10;

/**
 * What every time stepper can do. A step that fails, or whose callback throws, leaves the state as it was.
 * Use this as a type; it is not meant to be extended.
 */
export abstract class Stepper {
  private readonly control: StepControl;

  /** @internal */
  protected constructor(
    private readonly who: string,
    equation: Equation | RightHandSide,
    schemeFor: (equation: Equation) => TimeScheme,
  ) {
    const checked = toEquation(who, equation);
    this.control = new StepControl(who, checked, schemeFor(checked));
  }

  /**
   * Takes one step, of size `dt` or of a stable size if that is left out.
   *
   * @returns The size of the step.
   */
  step(state: State, dt?: number): number {
    if (dt !== undefined) positive(this.who, 'dt', dt);
    return this.control.move(state, dt, Infinity, Infinity);
  }

  /** Steps until `state.t` is exactly `to`, or an observer stops the run. Call it again to go on. */
  advance(state: State, options: AdvanceOptions): AdvanceResult {
    const run = this.start(state, options, ADVANCE_OPTIONS);
    try {
      while (!run.done) run.step();
    } finally {
      run.finish();
    }
    return run.result;
  }

  /** The same steps as `advance`, with pauses that keep a page or a server responsive. */
  async advanceAsync(state: State, options: AsyncAdvanceOptions): Promise<AdvanceResult> {
    const run = this.start(state, options, [...ADVANCE_OPTIONS, 'signal']);
    const { signal } = options;
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
      refuse(this.who, 'signal', 'an AbortSignal', signal);
    }
    try {
      while (!run.done) {
        await breathe();
        const pause = performance.now() + TIME_SLICE;
        do {
          signal?.throwIfAborted();
          run.step();
        } while (!run.done && performance.now() < pause);
      }
    } finally {
      run.finish();
    }
    return run.result;
  }

  private start(state: State, options: AdvanceOptions, known: readonly string[]): Run {
    checkOptions(`${this.who}.advance`, options, known);
    this.control.reset(state);
    return new Run(this.who, state, options, this.control);
  }
}
