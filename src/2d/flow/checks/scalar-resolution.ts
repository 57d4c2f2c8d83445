import { INTERVAL } from '../../../flow/checks/watch';
import { brief } from '../../../support/checks';
import { warn, type Warning } from '../../../support/warnings';
import { fourierSeriesOf, spectrumOfSeries } from '../../transforms/basis-change';
import { valuesOf } from '../../transforms/transform';
import type { Snapshot } from '../measure/snapshot';
import type { Scalar } from '../scalars/scalar';

const { abs, max, min } = Math;

/** The largest share of a scalar's range that its shortest waves may have. A jump has about twice this. */
const RINGING = 0.03;

/** Finds a scalar whose shortest waves are strong somewhere in the open fluid. Walls have such waves by design. */
function findRinging(snapshot: Snapshot, scalar: Scalar): Warning | undefined {
  const { modes, bodies, grid } = snapshot.problem;
  snapshot.place();
  const series = fourierSeriesOf(modes, scalar.view(snapshot.state));
  modes.forEach((at, _kx, _ky, mx, my) => {
    const fraction = max(abs(mx) / modes.highestX, my / modes.highestY) ** 6;
    series[at] *= fraction;
    series[at + 1] *= fraction;
  });
  const [values, short] = [
    snapshot.scalar(scalar),
    valuesOf(snapshot.transform, spectrumOfSeries(modes, series)),
  ];
  for (const { coverage } of bodies.placements)
    for (let k = 0; k < coverage.count; k++) short[coverage.nodes[k]] = 0;
  let [low, high, worst] = [Infinity, -Infinity, 0];
  for (let node = 0; node < values.length; node++) {
    low = min(low, values[node]);
    high = max(high, values[node]);
    if (abs(short[node]) > abs(short[worst])) worst = node;
  }
  if (!(abs(short[worst]) > RINGING * (high - low) + 1e-9 * abs(high))) return undefined;
  const place = [grid.axes[0].nodes[Math.floor(worst / modes.ny)], grid.axes[1].nodes[worst % modes.ny]];
  return {
    code: 'under-resolved',
    message:
      `at t = ${brief(snapshot.t)} the grid cannot resolve ${scalar.name} near (${place.map(brief).join(', ')}), where it rings by ` +
      `${brief((100 * abs(short[worst])) / (high - low))} % of its range. Refine the grid, raise its diffusivity, or start it more smoothly.`,
  };
}

/** Warns once of each scalar that rings. */
export class RingingWatch {
  private readonly unreported: Set<Scalar>;
  private steps = 0;

  constructor(scalars: readonly Scalar[]) {
    this.unreported = new Set(scalars);
  }

  /** Call it after each step. It says whether it is time to check. */
  isDue(): boolean {
    return this.unreported.size > 0 && ++this.steps % INTERVAL === 0;
  }

  check(snapshot: Snapshot): void {
    for (const scalar of this.unreported) {
      const warning = findRinging(snapshot, scalar);
      if (!warning) continue;
      this.unreported.delete(scalar);
      warn(warning.code, warning.message);
    }
  }
}
