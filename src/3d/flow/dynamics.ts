import { Watch } from '../../flow/checks/watch';
import type { BaseDynamics } from '../../flow/flow';
import { reportMomentum } from '../../flow/fluid';
import { byDifferences, type Product } from '../../flow/jacobian';
import { readingsOf } from '../../flow/step-limit';
import { brief } from '../../support/checks';
import { sizeOf } from '../../support/field';
import { createPoint, type Point } from '../../support/vector';
import type { Rates, Workspace } from '../../time/equation';
import type { Reading } from '../../time/follow';
import { StoreWorkspace } from '../../time/workspace';
import { MOST_BYTES } from '../../wasm/arena';
import { choose } from '../../wasm/backend';
import { memorySize } from '../../wasm/platform';
import type { Modes } from '../transforms/modes';
import { Layout } from '../transforms/simd/layout';
import { PortableTransform, type Transform } from '../transforms/transform';
import { FusedMomentum } from './fused/fused-momentum';
import { addDamping, type Momentum, PlainMomentum, project } from './momentum';
import { type SpectralNS3DOptions, WHO } from './options';
import { moveTo, type Problem } from './problem';
import { findAsymmetry, refuseLopsided } from './symmetry';

const { abs, max, min } = Math;

/** A thread pays for its hand-offs once it has about this many nodes to itself. */
const NODES_PER_THREAD = 8192;

/** Room is left for the bodies, at this many bytes for each node. */
const BODY_BYTES = 8;

/** Refuses a grid whose fields would not fit, before anything is allocated. */
export function checkSize(modes: Modes): void {
  const [bytes, limit] = [
    new Layout(modes, 8).end + BODY_BYTES * sizeOf(modes.nodes),
    min(MOST_BYTES, memorySize()),
  ];
  if (bytes <= limit) return;
  const fits = modes.grid.shape.map(
    (count) => 8 * Math.floor((count * Math.cbrt((0.98 * limit) / bytes)) / 8) || count,
  );
  throw new RangeError(
    `${WHO}: ${modes.grid.shape.join(' x ')} nodes need ${brief(bytes / 2 ** 30)} GiB of working memory, and the limit is ${brief(limit / 2 ** 30)}. ` +
      `The largest grid of these proportions that fits is about ${fits.join(' x ')}. Grading or mirrors would save nodes.`,
  );
}

interface Backend {
  readonly transform: Transform;
  readonly momentum: Momentum;
  readonly workspace?: Workspace;
}

function chooseBackend(problem: Problem, options: SpectralNS3DOptions): Backend {
  const { modes, layout } = problem;
  return choose<Backend>(WHO, options, {
    worthwhile: sizeOf(modes.nodes) / NODES_PER_THREAD,
    simd(threads) {
      const momentum = new FusedMomentum(problem, new Layout(modes, threads));
      const { transform } = momentum;
      return transform.reserve()
        ? { transform, momentum, workspace: new StoreWorkspace(transform, [layout.length]) }
        : undefined;
    },
    portable() {
      const transform = new PortableTransform(modes);
      return { transform, momentum: new PlainMomentum(problem, transform) };
    },
  });
}

/** A mean velocity across a stream along x that is less than this fraction of it is not worth damping for. */
const SLIGHT = 0.01;

/**
 * The tendency of a whole state, as a sum of terms:
 *
 * - velocity: momentum + wake damping
 * - mean velocity: mean of the momentum's force + uniform force
 */
export class Dynamics implements BaseDynamics {
  readonly transform: Transform;
  readonly workspace?: Workspace;
  readonly readings: readonly Reading[];
  private readonly momentum: Momentum;
  private readonly watch: Watch;
  /** The time and the mean velocity of the last tendency, and what that mean had beyond the state's own. */
  private t = 0;
  private readonly mean = createPoint();
  private readonly excess = createPoint();

  constructor(
    readonly problem: Problem,
    options: SpectralNS3DOptions,
  ) {
    const isMirrored = problem.mirrors.axes.length > 0;
    if (isMirrored) {
      problem.bodies.moveTo(0);
      refuseLopsided(problem);
    }
    ({
      transform: this.transform,
      momentum: this.momentum,
      workspace: this.workspace,
    } = chooseBackend(problem, options));
    this.readings = readingsOf(problem);
    this.watch = new Watch(problem, ...(isMirrored ? [() => findAsymmetry(problem, this.t)] : []));
  }

  evaluate(
    t: number,
    state: Float64Array,
    out: Float64Array,
    rates: Rates | undefined,
    isSteady: boolean,
  ): void {
    const { problem, momentum, mean, excess } = this;
    const { meanFlow } = problem;
    this.t = t;
    meanFlow.read(t, state, mean);
    for (let axis = 0; axis < 3; axis++) excess[axis] = mean[axis] - (state[meanFlow.slots[axis]] ?? 0);
    moveTo(problem, t);

    momentum.tendency(state, excess, out, this.dampingSpeed(0, isSteady));
    this.addCrossDamping(state, out, isSteady);
    this.finishMean(out, problem.force.uniform);
    if (rates) this.report(rates, isSteady);
    this.watch.check(mean);
  }

  linearize(t: number, state: Float64Array): Product {
    const { problem, momentum, excess } = this;
    const { meanFlow, layout } = problem;
    if (!momentum.change)
      return byDifferences(
        (values, out) => this.evaluate(t, values, out, undefined, true),
        state,
        layout.weights(),
        true,
      );
    const [base, none] = [state.slice(), createPoint()];
    meanFlow.write(meanFlow.read(t, state), base);
    moveTo(problem, t);
    const changes = problem.bodies.movingRate > 0;
    return (change, out) => {
      if (changes) problem.bodies.moveTo(t);
      for (let axis = 0; axis < 3; axis++)
        excess[axis] = meanFlow.isHeld ? -(change[meanFlow.slots[axis]] ?? 0) : 0;
      momentum.change?.(base, change, excess, out);
      this.finishMean(out, none);
    };
  }

  /** The kernels damp along x only. */
  private addCrossDamping(state: Float64Array, out: Float64Array, isSteady: boolean): void {
    for (let axis = 1; axis < 3; axis++) {
      if (this.dampingSpeed(axis, isSteady) <= SLIGHT * abs(this.mean[0])) continue;
      addDamping(this.problem.modes, axis, this.dampingSpeed(axis, isSteady), state, out);
      project(this.problem.modes, out);
    }
  }

  /** A held mean velocity is not integrated: `constrain` sets it. */
  private finishMean(out: Float64Array, uniform: Point): void {
    const { slots, isHeld } = this.problem.meanFlow;
    for (let axis = 0; axis < 3; axis++)
      if (slots[axis] >= 0) out[slots[axis]] = isHeld ? 0 : out[slots[axis]] + uniform[axis];
  }

  private dampingSpeed(axis: number, isSteady: boolean): number {
    const { dampsWakes, modes } = this.problem;
    return dampsWakes && !isSteady && modes.axes[axis].modes.basis ? abs(this.mean[axis]) : 0;
  }

  private report(rates: Rates, isSteady: boolean): void {
    const { axes } = this.problem.modes;
    reportMomentum(this.problem, this.momentum.courant, rates);
    for (let axis = 0; axis < 3; axis++)
      rates.penalty = max(
        rates.penalty,
        this.dampingSpeed(axis, isSteady) * (axes[axis].modes.basis?.dampingRate ?? 0),
      );
  }
}
