import type { Vector } from '../../../support/vector';
import type { Placement } from '../../bodies/placement';
import { ANGLE } from '../../bodies/pose';
import type { Modes } from '../../transforms/modes';
import type { NodeValues } from '../state/node-values';
import type { Scalar } from './scalar';

// The Boussinesq force `buoyancy (T - reference)`. It is linear in T, so it needs no transform.

/** The force's curl, as a job that the calling thread does while the helpers work on the scalar's own slope. */
export class BuoyancyCurl {
  private force?: Vector;
  private spectrum?: Float64Array;
  private slope?: Float64Array;

  constructor(private readonly modes: Modes) {}

  /** A function that adds the curl to the slope of the vorticity, once. It is always the same one, so a step makes no closure. */
  adder(force: Vector, spectrum: Float64Array, slope: Float64Array): () => void {
    this.force = force;
    this.spectrum = spectrum;
    this.slope = slope;
    return this.add;
  }

  private readonly add = (): void => {
    const { modes, force, spectrum, slope } = this;
    // The arrays may lie in a stepper's memory, which must be free to go.
    this.spectrum = this.slope = undefined;
    if (force && spectrum && slope) addCurl(modes, force, spectrum, slope);
  };
}

function addCurl(modes: Modes, { 0: bx, 1: by }: Vector, spectrum: Float64Array, slope: Float64Array): void {
  const { highestX, highestY } = modes;
  const kx = modes.axes[0].wavenumbers;
  for (let my = 0, at = 0; my <= highestY; my++) {
    const alongY = bx * modes.axes[1].wavenumbers[my];
    for (let mx = -highestX; mx <= highestX; mx++, at += 2) {
      const factor = by * (mx < 0 ? -kx[-mx] : kx[mx]) - alongY;
      slope[at] -= factor * spectrum[at + 1];
      slope[at + 1] += factor * spectrum[at];
    }
  }
}

/** The force also acts on the fluid that a solid stands in for, but that is no load. This takes it off `[fx, fy, torque]`. */
export function removeBuoyancy(
  load: Float64Array | number[],
  placement: Placement,
  { buoyancy, reference }: Scalar,
  values: NodeValues,
): void {
  if (!buoyancy) return;
  const { coverage } = placement;
  const { 0: x, 1: y } = coverage.grid.axes;
  for (let k = 0; k < coverage.count; k++) {
    const i = coverage.row(k);
    const j = coverage.nodes[k] - i * y.count;
    const area = x.widths[i] * y.widths[j];
    const solid = Math.min(Math.max(0.5 - coverage.distance[k] / Math.sqrt(area), 0), 1);
    const amount = area * solid * (values.data[values.rowStart(i) + values.stride * j] - reference);
    load[0] -= amount * buoyancy[0];
    load[1] -= amount * buoyancy[1];
    load[ANGLE] -=
      amount *
      ((coverage.xs[i] - placement.center(0)) * buoyancy[1] -
        (coverage.ys[j] - placement.center(1)) * buoyancy[0]);
  }
}
