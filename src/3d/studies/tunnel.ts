import type { Stage } from '../../studies/stage';
import { type BaseRunOptions, BaseTunnel } from '../../studies/tunnel';
import { brief } from '../../support/checks';
import { createField } from '../../support/field';
import type { SpectralNS3D } from '../flow/spectral-ns3d';
import { steadyResult, type SteadyResult, unsteadyResult, type UnsteadyResult } from './results';
import { Setup, type StreamOptions, type StudyBody, WHO } from './setup';

export type RunOptions = BaseRunOptions;

/** What a solve and a run usually take: vectors of the state's size, and right-hand sides for each cell across the body. */
const COSTS = { steady: { vectors: 32, evaluations: 12 }, run: { vectors: 14, evaluations: 2000 } };

/**
 * Bodies in an unbounded stream along +x, on a graded grid. Call `steady()` or `run()` on the result.
 */
export function windTunnel(bodies: StudyBody | readonly StudyBody[], options: StreamOptions): Tunnel {
  return new Tunnel(new Setup(bodies, options));
}

/** A 3D stream past bodies. It hands back its pieces: those of the last `steady()` or `run()`, and before either those of `steady()`. */
export class Tunnel extends BaseTunnel<SpectralNS3D, SteadyResult, UnsteadyResult, RunOptions> {
  /** @internal */
  protected readonly steadyResult = steadyResult;
  /** @internal */
  protected readonly runResult = unsteadyResult;

  /** @internal */
  constructor(private readonly setup: Setup) {
    super(setup, setup.moves ? 'run' : 'steady', ['to', 'tolerance', 'observers', 'progress']);
  }

  /** What the coefficients refer to. */
  get area(): number {
    return this.setup.area;
  }

  override toString(): string {
    const { flow, mirrors } = this.stages.get(this.purpose);
    const planes =
      mirrors.length > 0 ? `, mirrored in ${mirrors.map((axis) => 'xyz'[axis]).join(' and ')}` : '';
    return `${WHO}: ${this.setup.named}, ${this.cells} cells per length, ${flow.grid.shape.join(' x ')} nodes${planes}`;
  }

  /** @internal Says what the work will cost, from the time of one right-hand side. A user who chose the cells is told only of a long one. */
  protected override announceWork({ flow, state }: Stage<SpectralNS3D>): void {
    const { options, size, length } = this.setup;
    const tendency = createField(flow.stateShape);
    const [, ...times] = [0, 1, 2, 3].map(() => {
      const start = performance.now();
      flow.rhs(state.t, state.u, tendency);
      return performance.now() - start;
    });
    const { vectors, evaluations } = COSTS[this.purpose];
    const seconds = ((Math.min(...times) / 1000) * evaluations * this.cells * size) / length;
    const time =
      seconds < 90
        ? `${Math.ceil(seconds / 5) * 5} seconds`
        : seconds < 5400
          ? `${Math.round(seconds / 60)} minutes`
          : `${brief(seconds / 3600)} hours`;
    const megabytes = 10 * Math.ceil(10 + (8 * vectors * flow.stateShape[0]) / 1e7);
    if (options.cells === undefined || seconds > 60)
      (options.log ?? console.log)(`${this.toString()}; about ${megabytes} MB and ${time}`);
  }
}
