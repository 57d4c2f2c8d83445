import { finite } from '../../../support/checks';
import { derivative, inverseCurl, solvePoisson } from '../../transforms/calculus';
import { Series } from '../../transforms/series';
import { type Transform, valuesOf } from '../../transforms/transform';
import { type Scalar, scalarNamed } from '../scalars/scalar';
import { packed } from '../state/node-values';
import type { Components } from '../../../flow/vector-field';
import type { Dynamics } from '../system/dynamics';
import { moveTo, type Problem } from '../system/problem';
import { type Pressure, solvePressure } from './pressure';

/** A flow at one time, to be read at any point by summing its Fourier series. Later steps do not change it. */
export interface Probe {
  velocity(this: void, x: number, y: number): [number, number];
  vorticity(this: void, x: number, y: number): number;
  pressure(this: void, x: number, y: number): number;
  streamFunction(this: void, x: number, y: number): number;
  scalar(this: void, name: string, x: number, y: number): number;
}

/** A periodic part, plus a plane through the middle of the box. */
export interface Quantity {
  readonly spectrum: Float64Array;
  readonly gradient?: readonly number[];
}

/** Everything that can be derived from one state, each part when it is first asked for. */
export class Snapshot {
  readonly problem: Problem;
  readonly transform: Transform;
  readonly mean: Float64Array;
  private readonly scalars = new Map<Scalar, Float64Array>();
  /** Where a plane is zero, so that its mean over the nodes is. */
  readonly middle: number[];
  private velocities?: Components;
  private solved?: Pressure;

  constructor(
    private readonly dynamics: Dynamics,
    readonly t: number,
    readonly state: Float64Array,
  ) {
    const { problem, transform } = dynamics;
    [this.problem, this.transform] = [problem, transform];
    this.mean = problem.meanFlow.read(t, state);
    this.middle = problem.grid.axes.map(
      ({ nodes, widths, length }) => nodes.reduce((sum, x, i) => sum + x * widths[i], 0) / length,
    );
  }

  /** Puts the bodies and the walls of every scalar where they are in this state. */
  place(): void {
    const { problem, t, state } = this;
    moveTo(problem, t, state);
    if (problem.free.all.length > 0)
      problem.free.settle(
        t,
        state,
        this.velocityValues().map((values) => packed(values, problem.modes.ny)),
      );
    for (const scalar of problem.scalars) scalar.moveTo(t);
  }

  /** The rate of change of the state. */
  slope(): Float64Array {
    const out = new Float64Array(this.state.length);
    this.dynamics.slope(this.t, this.state, out);
    return out;
  }

  /** Where this state is heading, to first order. */
  after(time: number, slope: Float64Array): Snapshot {
    return new Snapshot(
      this.dynamics,
      this.t + time,
      this.state.map((value, k) => value + time * slope[k]),
    );
  }

  scalar(scalar: Scalar): Float64Array {
    if (!this.scalars.has(scalar))
      this.scalars.set(scalar, this.values({ spectrum: scalar.view(this.state) }));
    return this.scalars.get(scalar) as Float64Array;
  }

  velocity(axis: number): Quantity {
    return { spectrum: inverseCurl(this.problem.modes, this.state, axis, this.mean[axis]) };
  }

  vorticity(): Quantity {
    return { spectrum: this.state };
  }

  streamFunction(): Quantity {
    return {
      spectrum: solvePoisson(this.problem.modes, this.state),
      gradient: [-this.mean[1], this.mean[0]],
    };
  }

  pressure(): Pressure {
    if (this.solved) return this.solved;
    const velocity = this.velocityValues();
    this.place();
    return (this.solved = solvePressure(this.problem, this.transform, this.t, this.state, velocity));
  }

  velocityValues(): Components {
    return (this.velocities ??= [0, 1].map((axis) => this.values(this.velocity(axis))));
  }

  /** `du/dx`, `du/dy` and `dv/dx`. The fourth, `dv/dy`, is minus the first. */
  velocityGradient(): Quantity[] {
    const [u, v] = [0, 1].map((axis) => this.velocity(axis).spectrum);
    const { modes } = this.problem;
    return [derivative(modes, u, 0), derivative(modes, u, 1), derivative(modes, v, 0)].map((spectrum) => ({
      spectrum,
    }));
  }

  /** A quantity at the nodes. */
  values({ spectrum, gradient }: Quantity): Float64Array {
    const values = valuesOf(this.transform, spectrum);
    if (gradient) this.problem.grid.forEachNode((x, y, node) => (values[node] += this.plane(gradient, x, y)));
    return values;
  }

  /** A quantity at any point. */
  sampler(derive: () => Quantity): (x: number, y: number) => number {
    let known: [Series, readonly number[]] | undefined;
    return (x, y) => {
      if (!known) {
        const { spectrum, gradient = [0, 0] } = derive();
        known = [new Series(this.problem.modes, spectrum), gradient];
      }
      return known[0].at(finite('probe', 'x', x), finite('probe', 'y', y)) + this.plane(known[1], x, y);
    };
  }

  probe(): Probe {
    const [u, v] = [0, 1].map((axis) => this.sampler(() => this.velocity(axis)));
    const scalars = this.problem.scalars.map((scalar) =>
      this.sampler(() => ({ spectrum: scalar.view(this.state) })),
    );
    return {
      velocity: (x, y) => [u(x, y), v(x, y)],
      scalar: (name, x, y) =>
        scalars[this.problem.scalars.indexOf(scalarNamed(this.problem.scalars, name))](x, y),
      vorticity: this.sampler(() => this.vorticity()),
      pressure: this.sampler(() => this.pressure()),
      streamFunction: this.sampler(() => this.streamFunction()),
    };
  }

  plane(gradient: readonly number[], x: number, y: number): number {
    return gradient[0] * (x - this.middle[0]) + gradient[1] * (y - this.middle[1]);
  }
}
