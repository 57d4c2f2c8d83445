import type { Arrangement } from '../../../bodies/arrangement';
import { blockedPart } from '../../../bodies/blockage';
import type { Vector } from '../../../support/vector';
import type { Modes } from '../../transforms/modes';
import type { Scalar } from './scalar';

// The Boussinesq force `buoyancy (T - reference)`. It is linear in T, so it needs no transform.

/** The buoyancy of all of a flow's scalars. */
export class Buoyancy {
  private readonly scalars: readonly Scalar[];
  /** For each: the part of its buoyancy that walls at rest hold up, so that its mean is only a pressure gradient. */
  private readonly upheld: readonly Vector[];
  private state?: Float64Array;
  private tendency?: Float64Array;

  constructor(
    private readonly modes: Modes,
    scalars: readonly Scalar[],
    bodies: Arrangement,
  ) {
    this.scalars = scalars.filter(({ buoyancy }) => buoyancy);
    this.upheld = this.scalars.map(({ buoyancy }) => blockedPart(bodies, buoyancy as Vector));
  }

  /** One component of the mean force. Applying what the walls hold up would only drive the fluid through them. */
  meanForce(state: Float64Array, axis: number): number {
    let sum = 0;
    for (let k = 0; k < this.scalars.length; k++)
      sum +=
        ((this.scalars[k].buoyancy as Vector)[axis] - this.upheld[k][axis]) *
        this.excess(this.scalars[k], state);
    return sum;
  }

  /** The uniform pressure gradient that takes the place of the rest. */
  hydrostatic(state: Float64Array): Vector | undefined {
    if (this.scalars.length === 0) return undefined;
    return [0, 1].map((axis) =>
      this.scalars.reduce((sum, scalar, k) => sum + this.upheld[k][axis] * this.excess(scalar, state), 0),
    );
  }

  /**
   * A job that adds the force's curl to the tendency of the vorticity, and does nothing if it is called again. The calling thread does it while
   * the helpers begin a scalar. It is always the same function, so a step makes no closure.
   */
  curlJob(state: Float64Array, tendency: Float64Array): () => void {
    this.state = state;
    this.tendency = tendency;
    return this.addCurls;
  }

  private readonly addCurls = (): void => {
    const { modes, scalars, state, tendency } = this;
    // The arrays may lie in a stepper's memory, which must be free to go.
    this.state = this.tendency = undefined;
    for (let k = 0; state && tendency && k < scalars.length; k++) addCurl(modes, scalars[k], state, tendency);
  };

  /** The force at a node, given each scalar's value there. Undefined if no scalar is buoyant. */
  forceOf(
    valueAt: (scalar: Scalar, at: number) => number,
  ): ((axis: number, at: number) => number) | undefined {
    const { scalars } = this;
    if (scalars.length === 0) return undefined;
    return (axis, at) => {
      let sum = 0;
      for (let k = 0; k < scalars.length; k++)
        sum += (scalars[k].buoyancy as Vector)[axis] * (valueAt(scalars[k], at) - scalars[k].reference);
      return sum;
    };
  }

  private excess({ offset, zero, reference }: Scalar, state: Float64Array): number {
    return state[offset + zero] - reference;
  }
}

function addCurl(
  modes: Modes,
  { buoyancy, offset }: Scalar,
  state: Float64Array,
  tendency: Float64Array,
): void {
  const { 0: bx, 1: by } = buoyancy as Vector;
  const { highestX, highestY } = modes;
  const kx = modes.axes[0].wavenumbers;
  for (let my = 0, at = 0; my <= highestY; my++) {
    const alongY = bx * modes.axes[1].wavenumbers[my];
    for (let mx = -highestX; mx <= highestX; mx++, at += 2) {
      const factor = by * (mx < 0 ? -kx[-mx] : kx[mx]) - alongY;
      tendency[at] -= factor * state[offset + at + 1];
      tendency[at + 1] += factor * state[offset + at];
    }
  }
}
