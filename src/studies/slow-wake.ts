import type { Flow } from '../flow/flow';
import type { State } from '../time/equation';
import type { BaseSetup } from './setup';
import type { Stage } from './stage';

const { max, min, PI } = Math;

/** Fluid is slow if it goes downstream at less than this fraction of the stream. A wake with less of a deficit washes every disturbance away. */
export const SLOW = 0.1;

/** In cells: a mask ripples at its surface, so this much is left out there. */
const MARGIN = 2;

/** The slow fluid behind the bodies of a steady flow. It is where a disturbance can stay and grow (Huerre and Monkewitz 1990). */
export interface SlowWake {
  /** The largest `integral(SLOW U - u) dx / nu` along the stream. */
  readonly reynolds: number;
  /** Of its section where it is slowest: 1 for a round one, and 0 for a long or a plane one. */
  readonly roundness: number;
  /** The axis across the stream along which that section is narrowest. */
  readonly narrowAxis: number;
}

/** `SLOW U - u` at each node of the open fluid where that is positive, and otherwise 0. */
export function slowness({ speed }: BaseSetup, flow: Flow, state: State, spacing: number): Float64Array {
  const slow = flow
    .snapshot(state)
    .velocityValues()[0]
    .map((u) => max(SLOW * speed - u, 0));
  for (const { mask, body } of flow.penalties) {
    if (body.role === 'sponge') continue;
    const { count, nodes } = mask.within(flow.grid, MARGIN * spacing);
    for (let k = 0; k < count; k++) slow[nodes[k]] = 0;
  }
  return slow;
}

export function slowWakeOf(setup: BaseSetup, { flow, state }: Stage): SlowWake {
  const { axes, strides, dimension } = flow.grid;
  const slow = slowness(setup, flow, state, setup.spacing('steady'));
  const lines = new Float64Array(strides[0]);
  let slowest = 0;
  slow.forEach((deficit, node) => {
    lines[node % strides[0]] += (deficit * axes[0].widths[Math.floor(node / strides[0])]) / setup.nu;
    if (deficit > slow[slowest]) slowest = node;
  });
  const reynolds = lines.reduce((a, b) => max(a, b));
  if (dimension < 3 || reynolds === 0) return { reynolds, roundness: 0, narrowAxis: 1 };
  const first = slowest - (slowest % strides[0]);
  return {
    reynolds,
    ...shapeOfSection(axes[1].widths, axes[2].widths, slow.subarray(first, first + strides[0])),
  };
}

/** From its area and from the edges that face each axis. For a circle, the area is pi / 64 of the square of their sum. */
function shapeOfSection(
  heights: Float64Array,
  widths: Float64Array,
  slow: Float64Array,
): Omit<SlowWake, 'reynolds'> {
  const isSlow = (j: number, k: number): boolean => k < widths.length && slow[j * widths.length + k] > 0;
  let [area, facingY, facingZ] = [0, 0, 0];
  heights.forEach((height, j) =>
    widths.forEach((width, k) => {
      if (isSlow(j, k)) area += height * width;
      if (isSlow(j, k) !== isSlow(j + 1, k)) facingY += width;
      if (isSlow(j, k) !== isSlow(j, k + 1)) facingZ += height;
    }),
  );
  return {
    roundness: min(((64 / PI) * area) / (facingY + facingZ) ** 2, 1),
    narrowAxis: facingY >= facingZ ? 1 : 2,
  };
}
