import type { Field } from '../grid/field';
import type { Grid } from '../grid/grid';
import { finite } from '../support/checks';
import type { Backend, Problem } from './backend';
import { evaluate, streamSpectrum, velocitySpectrum } from '../fourier/calculus';
import type { Drive } from './drive';
import { solvePressure } from './pressure';

/** A flow at one time, to be read at any point by summing its Fourier series. Later steps do not change it. */
export interface Probe {
  velocity(this: void, x: number, y: number): [number, number];
  vorticity(this: void, x: number, y: number): number;
  pressure(this: void, x: number, y: number): number;
  streamFunction(this: void, x: number, y: number): number;
}

/** A quantity as a periodic part plus a plane through the middle of the box. */
interface Series {
  readonly spectrum: Float64Array;
  readonly gradient?: readonly number[];
}

export type Quantity = 'u' | 'v' | 'vorticity' | 'pressure' | 'streamFunction';

/** Everything that can be derived from one state, each part when it is first asked for. */
export class Snapshot {
  private readonly mean: number[];
  private readonly known: Partial<Record<Quantity, Series>> = {};

  constructor(
    private readonly parts: { grid: Grid; problem: Problem; backend: Backend; drive: Drive },
    private readonly t: number,
    private readonly state: Float64Array,
  ) {
    this.mean = [...parts.drive.readMean(t, state)];
  }

  field(quantity: Quantity): Field {
    const { grid, backend } = this.parts;
    const { spectrum, gradient } = this.series(quantity);
    const field = grid.field();
    backend.toPhysical(spectrum, field.data);
    if (gradient) grid.forEachNode((x, y, node) => (field.data[node] += this.plane(gradient, x, y)));
    return field;
  }

  probe(): Probe {
    const { grid, problem } = this.parts;
    const at = (quantity: Quantity, x: number, y: number): number => {
      const { spectrum, gradient = [0, 0] } = this.series(quantity);
      const [dx, dy] = [
        finite('probe', 'x', x) - grid.bounds[0][0],
        finite('probe', 'y', y) - grid.bounds[1][0],
      ];
      return evaluate(problem.modes, spectrum, dx, dy) + this.plane(gradient, x, y);
    };
    return {
      velocity: (x, y) => [at('u', x, y), at('v', x, y)],
      vorticity: (x, y) => at('vorticity', x, y),
      pressure: (x, y) => at('pressure', x, y),
      streamFunction: (x, y) => at('streamFunction', x, y),
    };
  }

  series(quantity: Quantity): Series {
    return (this.known[quantity] ??= this.derive(quantity));
  }

  private derive(quantity: Quantity): Series {
    const { state, mean } = this;
    const { modes } = this.parts.problem;
    if (quantity === 'vorticity') return { spectrum: state };
    if (quantity === 'pressure') return this.pressure();
    const out = new Float64Array(modes.length);
    if (quantity === 'streamFunction')
      return { spectrum: streamSpectrum(modes, state, out), gradient: [-mean[1], mean[0]] };
    const axis = quantity === 'u' ? 0 : 1;
    return { spectrum: velocitySpectrum(modes, state, axis, mean[axis], out) };
  }

  private pressure(): Series {
    const { problem, backend, drive } = this.parts;
    drive.moveTo(this.t);
    problem.forcing.moveTo(this.t);
    const values = (['u', 'v', 'vorticity'] as const).map((quantity) => this.field(quantity).data);
    const { spectrum, meanForce } = solvePressure(problem, backend, values);
    if (!drive.holdsMean) return { spectrum };
    // dU/dt = mean force - mean pressure gradient
    const acceleration = drive.meanAcceleration(this.t, this.state, 1 / (problem.forcing.rate || 1e4));
    return {
      spectrum,
      gradient: meanForce.map((force, axis) => force + drive.uniformForce[axis] - acceleration[axis]),
    };
  }

  /** Zero on average over the nodes. */
  private plane(gradient: readonly number[], x: number, y: number): number {
    const [xs, ys] = [this.parts.grid.axes[0].nodes, this.parts.grid.axes[1].nodes];
    return (
      gradient[0] * (x - (xs[0] + xs[xs.length - 1]) / 2) +
      gradient[1] * (y - (ys[0] + ys[ys.length - 1]) / 2)
    );
  }
}
