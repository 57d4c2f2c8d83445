import { findGhostMotion, findPumping } from '../../bodies/contact';
import { touch } from '../../bodies/touching';
import { warn, type Warning } from '../../support/warnings';
import type { Fluid } from '../fluid';
import { findBlockedMean, findFluxMismatch } from './mean-flow-checks';

/** What changes with time is looked at often at first, and then once in this many right-hand sides. */
export const INTERVAL = 64;

/** Looks for one kind of set-up that cannot mean what it says. */
export type Check = (fluid: Fluid, mean: Float64Array) => Warning | undefined;

/** A free body that meets a solid is a matter of contact. */
function pumping({ bodies: { solids } }: Fluid): Warning | undefined {
  for (let a = 0; a < solids.length; a++) {
    for (let b = a + 1; b < solids.length; b++) {
      const found =
        solids[a].components + solids[b].components > 0 &&
        !(solids[a].body.freedom ?? solids[b].body.freedom) &&
        touch(solids[a], solids[b]) &&
        findPumping(solids[a], solids[b]);
      if (found) return found;
    }
  }
  return undefined;
}

function ghostMotion({ bodies: { solids } }: Fluid): Warning | undefined {
  for (const solid of solids) {
    const found = solid.body.deforms && findGhostMotion(solid);
    if (found) return found;
  }
  return undefined;
}

/** Warns of each such set-up once: when the flow is made, or if anything depends on time, as it runs. */
export class Watch {
  private readonly checks: Set<Check>;
  private readonly changes: boolean;
  private calls = 0;

  /** @param more - What one dimension has of its own. */
  constructor(
    private readonly fluid: Fluid,
    ...more: Check[]
  ) {
    const { bodies, meanFlow, force, layout } = fluid;
    this.checks = new Set([pumping, ...more, ghostMotion, findFluxMismatch, findBlockedMean]);
    this.changes =
      (meanFlow.schedule ?? force.forceAt) !== undefined ||
      bodies.placements.some(({ body }) => body.changes);
    if (this.changes) return;
    bodies.moveTo(0);
    this.look(meanFlow.read(0, new Float64Array(meanFlow.isHeld ? 0 : layout.length)));
  }

  /**
   * Call it after each right-hand side.
   *
   * @param urgent - A check that is known to have found something.
   */
  check(mean: Float64Array, urgent?: Check): void {
    const calls = this.calls++;
    const isDue = calls % INTERVAL === 0 || (calls < INTERVAL && (calls & (calls - 1)) === 0);
    if (this.changes && (isDue || (urgent && this.checks.has(urgent)))) this.look(mean);
  }

  private look(mean: Float64Array): void {
    for (const check of this.checks) {
      const warning = check(this.fluid, mean);
      if (!warning) continue;
      this.checks.delete(check);
      warn(warning.code, warning.message);
    }
  }
}
