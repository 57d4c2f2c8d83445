import { BaseSnapshot } from '../../../flow/measure/snapshot';
import { finite } from '../../../support/checks';
import type { Components } from '../../../support/field';
import { remembered } from '../../../support/remembered';
import type { Vector } from '../../../support/vector';
import { derivative, divergence, inverseCurl, solvePoisson } from '../../transforms/calculus';
import { Series } from '../../transforms/series';
import { spectrumOf, type Transform, valuesOf } from '../../transforms/transform';
import { type Scalar, scalarNamed } from '../scalars/scalar';
import { packed } from '../state/node-values';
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
export class Snapshot extends BaseSnapshot<Problem> {
  readonly transform: Transform;
  private readonly scalars = new Map<Scalar, Float64Array>();
  private readonly gradients = new Map<number, Float64Array>();
  private velocities?: Components;
  private solved?: Pressure;

  constructor(
    private readonly dynamics: Dynamics,
    t: number,
    state: Float64Array,
  ) {
    super(dynamics.problem, t, state);
    this.transform = dynamics.transform;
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
  tendency(): Float64Array {
    const out = new Float64Array(this.state.length);
    this.dynamics.tendency(this.t, this.state, out);
    return out;
  }

  /** A free body has no path to differentiate, so its velocity is followed a little way along the state's own tendency. */
  override findAccelerations(): void {
    const { free, bodies } = this.problem;
    const [tendency, span] = [this.tendency(), 1e-3 / bodies.rate];
    const [now, soon] = [0, span].map((time) => {
      new Snapshot(
        this.dynamics,
        this.t + time,
        this.state.map((value, k) => value + time * tendency[k]),
      ).place();
      return free.all.map(({ placement }) => placement.rates.slice());
    });
    this.place();
    free.all.forEach(({ placement }, b) =>
      placement.acceleration.set(now[b].map((speed, k) => (soon[b][k] - speed) / span)),
    );
  }

  override buoyancy(): ((axis: number, node: number) => number) | undefined {
    return this.problem.buoyancy.forceOf((scalar, node) => this.scalar(scalar)[node]);
  }

  scalar(scalar: Scalar): Float64Array {
    return remembered(this.scalars, scalar, () => this.values({ spectrum: scalar.view(this.state) }));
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

  periodicPressure(): Float64Array {
    return valuesOf(this.transform, this.pressure().spectrum);
  }

  pressureGradient(): Vector {
    return this.pressure().gradient ?? [0, 0];
  }

  velocityGradient(component: number, axis: number): Float64Array {
    return remembered(this.gradients, 2 * component + axis, () =>
      valuesOf(this.transform, derivative(this.problem.modes, this.velocity(component).spectrum, axis)),
    );
  }

  velocityTendency(): Components {
    const { meanFlow, modes, bodies } = this.problem;
    const tendency = this.tendency();
    const mean = meanFlow.isHeld
      ? meanFlow.acceleration(this.t, 1 / bodies.rate)
      : meanFlow.read(this.t, tendency);
    return [0, 1].map((axis) => valuesOf(this.transform, inverseCurl(modes, tendency, axis, mean[axis])));
  }

  imbalance(_: number, source: Float64Array, flux: (axis: number) => Float64Array): Float64Array {
    const { transform } = this;
    const outflow = divergence(
      transform.modes,
      spectrumOf(transform, flux(0)),
      spectrumOf(transform, flux(1)),
    );
    return valuesOf(
      transform,
      spectrumOf(transform, source).map((value, k) => value - outflow[k]),
    );
  }

  /** A quantity at the nodes. */
  values({ spectrum, gradient }: Quantity): Float64Array {
    return this.withPlane(valuesOf(this.transform, spectrum), gradient);
  }

  /** A quantity at any point. */
  sampler(derive: () => Quantity): (x: number, y: number) => number {
    let known: [Series, readonly number[]] | undefined;
    return (x, y) => {
      if (!known) {
        const { spectrum, gradient = [0, 0] } = derive();
        known = [new Series(this.problem.modes, spectrum), gradient];
      }
      return known[0].at(finite('probe', 'x', x), finite('probe', 'y', y)) + this.plane(known[1], [x, y]);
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
}
