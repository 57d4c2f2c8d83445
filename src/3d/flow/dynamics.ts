import { brief } from '../../support/checks';
import { sizeOf } from '../../support/field';
import type { Rates, Workspace } from '../../time/equation';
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
import type { Problem } from './problem';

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

/** The right-hand side of a flow, on the back end that suits it. */
export class Dynamics {
  readonly transform: Transform;
  readonly workspace?: Workspace;
  private readonly momentum: Momentum;
  /** The state's own mean velocity, and the one that it is evaluated with. */
  private readonly own = new Float64Array(3);
  private readonly mean = new Float64Array(3);
  private readonly fixedRates: { diffusion: number; penalty: number; moving: number; areStill: boolean };

  constructor(
    readonly problem: Problem,
    options: SpectralNS3DOptions,
  ) {
    const { modes, bodies, nu } = problem;
    const backend = choose<{ transform: Transform; momentum: Momentum; workspace?: Workspace }>(
      WHO,
      options,
      {
        worthwhile: sizeOf(modes.nodes) / NODES_PER_THREAD,
        simd(threads) {
          const momentum = new FusedMomentum(problem, new Layout(modes, threads));
          const { transform } = momentum;
          return transform.reserve()
            ? { transform, momentum, workspace: new StoreWorkspace(transform, [3 * modes.length]) }
            : undefined;
        },
        portable() {
          const transform = new PortableTransform(modes);
          return { transform, momentum: new PlainMomentum(problem, transform) };
        },
      },
    );
    [this.transform, this.momentum, this.workspace] = [
      backend.transform,
      backend.momentum,
      backend.workspace,
    ];
    this.fixedRates = {
      diffusion: nu * modes.axes.reduce((sum, { wavenumbers }) => sum + max(...wavenumbers) ** 2, 0),
      penalty: bodies.rate(),
      moving: bodies.rate(true),
      areStill: bodies.all.every(
        ({ role, changes, components }) => role === 'sponge' || (!changes && components === 0),
      ),
    };
  }

  /** @param isSteady - Leaves out the wake's damping, which a steady flow does not need. */
  slope(
    t: number,
    state: Float64Array,
    out: Float64Array,
    rates: Rates | undefined,
    isSteady: boolean,
  ): void {
    const { own, mean } = this;
    const { drive, modes } = this.problem;
    const { means } = drive;
    // A held mean is lent to the state for this one evaluation.
    for (let axis = 0; axis < 3; axis++) own[axis] = means[axis] < 0 ? 0 : state[means[axis]];
    drive.hold(t, state);
    for (let axis = 0; axis < 3; axis++) mean[axis] = means[axis] < 0 ? 0 : state[means[axis]];
    try {
      this.momentum.slope(t, state, out, this.dampingSpeed(0, isSteady));
    } finally {
      for (let axis = 0; axis < 3; axis++) if (means[axis] >= 0) state[means[axis]] = own[axis];
    }
    for (let axis = 1; axis < 3; axis++) {
      // A free mean across a stream along x is slight, and its damping is not worth the slower path.
      if (this.dampingSpeed(axis, isSteady) <= 0.01 * abs(mean[0])) continue;
      addDamping(modes, axis, this.dampingSpeed(axis, isSteady), state, out);
      project(modes, out);
    }
    for (let axis = 0; axis < 3; axis++)
      if (means[axis] >= 0) out[means[axis]] = drive.isHeld ? 0 : out[means[axis]] + drive.uniformForce[axis];
    if (rates) this.writeRates(rates, isSteady);
  }

  private dampingSpeed(axis: number, isSteady: boolean): number {
    const { dampsWake, modes } = this.problem;
    return dampsWake && !isSteady && modes.axes[axis].modes.basis ? abs(this.mean[axis]) : 0;
  }

  private writeRates(rates: Rates, isSteady: boolean): void {
    const { advection, nu, modes } = this.problem;
    const { diffusion, penalty, moving, areStill } = this.fixedRates;
    const { survey } = this.momentum;
    rates.diffusion = diffusion;
    rates.penalty = penalty;
    rates.movingPenalty = moving;
    rates.advection = advection ? survey[0] : 0;
    rates.undampedAdvection = !advection ? 0 : nu > 0 ? survey[1] / nu : Infinity;
    rates.penalizedAdvection = areStill ? 0 : rates.advection;
    for (let axis = 0; axis < 3; axis++)
      rates.penalty = max(
        rates.penalty,
        this.dampingSpeed(axis, isSteady) * (modes.axes[axis].modes.basis?.dampingRate ?? 0),
      );
  }
}
