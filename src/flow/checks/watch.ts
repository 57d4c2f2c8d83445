import { warn, type Warning } from '../../support/warnings';
import { findGhostMotion, findPumping } from '../../bodies/contact';
import { touch } from '../../bodies/touching';
import type { Snapshot } from '../../2d/flow/measure/snapshot';
import type { Scalar } from '../../2d/flow/scalars/scalar';
import type { Problem } from '../../2d/flow/system/problem';
import { findBlockedMean, findFluxMismatch } from './mean-flow-checks';
import { findRinging } from '../../2d/flow/checks/scalar-resolution';

/** What changes with time is looked at once in this many right-hand sides. */
const INTERVAL = 64;

/** Looks for one kind of set-up that cannot mean what it says. */
type Check = (problem: Problem, mean: Float64Array) => Warning | undefined;

/** A free body that meets a solid is a matter of contact. */
function pumping({ bodies: { solids } }: Problem): Warning | undefined {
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

const breach: Check = ({ free }) => free.collisions.breach;

function ghostMotion({ bodies: { solids } }: Problem): Warning | undefined {
  for (const solid of solids) {
    const found = solid.body.deforms && findGhostMotion(solid);
    if (found) return found;
  }
  return undefined;
}

/** Warns of each such set-up once: when the flow is made, or if anything depends on time, as it runs. */
export class Watch {
  private readonly checks = new Set<Check>([pumping, breach, ghostMotion, findFluxMismatch, findBlockedMean]);
  private readonly changes: boolean;
  private calls = 0;
  private steps = 0;
  private readonly unreported: Set<Scalar>;

  constructor(private readonly problem: Problem) {
    const { bodies, meanFlow, layout } = problem;
    this.changes = meanFlow.schedule !== undefined || bodies.placements.some(({ body }) => body.changes);
    this.unreported = new Set(problem.scalars);
    if (this.changes) return;
    bodies.moveTo(0);
    this.look(meanFlow.read(0, new Float64Array(meanFlow.isHeld ? 0 : layout.length)));
  }

  /** Call it after each right-hand side. */
  check(mean: Float64Array): void {
    const isBreached = this.problem.free.collisions.breach && this.checks.has(breach);
    if (this.changes && (this.calls++ % INTERVAL === 0 || isBreached)) this.look(mean);
  }

  /** Call it after each step. It says whether it is time to check the scalars. */
  isDue(): boolean {
    return this.unreported.size > 0 && ++this.steps % INTERVAL === 0;
  }

  checkScalars(snapshot: Snapshot): void {
    for (const scalar of this.unreported) {
      const warning = findRinging(snapshot, scalar);
      if (!warning) continue;
      this.unreported.delete(scalar);
      warn(warning.code, warning.message);
    }
  }

  private look(mean: Float64Array): void {
    for (const check of this.checks) {
      const warning = check(this.problem, mean);
      if (!warning) continue;
      this.checks.delete(check);
      warn(warning.code, warning.message);
    }
  }
}
