import type { Stage } from '../../studies/stage';
import type { Shown } from '../../studies/stages';
import { type BaseRunOptions, BaseTunnel } from '../../studies/tunnel';
import { brief } from '../../support/checks';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import type { SpectralNS2D } from '../flow/spectral-ns2d';
import { steadyResult, type SteadyResult, unsteadyResult, type UnsteadyResult } from './results';
import type { Setup } from './setup';

export interface RunOptions extends BaseRunOptions {
  /** False keeps the whole run on the fine grid, for when the start itself matters. Default true. */
  coarseStart?: boolean;
}

export interface AsyncRunOptions extends RunOptions {
  /** Aborting it rejects the promise. A later run goes on from there. */
  signal?: AbortSignal;
}

/**
 * A stream past bodies, made by {@link windTunnel} or {@link channel}. It hands back its pieces, so that you can take over.
 * They are those of the last `steady()` or `run()`, which use different grids; before either, those that a run will use.
 */
export class Tunnel extends BaseTunnel<SpectralNS2D, SteadyResult, UnsteadyResult, RunOptions> {
  /** @internal */
  protected readonly steadyResult = steadyResult;
  /** @internal */
  protected readonly runResult = unsteadyResult;

  /** @internal */
  constructor(private readonly setup: Setup) {
    super(setup, 'run', ['to', 'tolerance', 'observers', 'coarseStart', 'progress']);
  }

  /** A channel's two walls, between its inlet and its outlet. */
  get walls(): PenalizedOperator {
    const { walls } = this.stages.get(this.purpose);
    if (!walls) throw new TypeError(`${this.setup.who}: an open stream has no walls. Use channel.`);
    return walls;
  }

  override toString(): string {
    return this.describe(this.flow, this.purpose);
  }

  /** @internal */
  protected override announceGrid({ flow }: Stage<SpectralNS2D>, purpose: Shown): void {
    const { cells, log = console.log } = this.setup.options;
    if (cells === undefined) log(this.describe(flow, purpose));
  }

  private describe({ grid, penalties }: SpectralNS2D, purpose: Shown): string {
    const { setup } = this;
    return `${setup.who}: ${setup.named}, ${setup.cellsFor(purpose)} cells per length, ${grid.shape.join(' x ')} nodes, matched mask, eta ${brief(penalties[0].mask.eta)}`;
  }
}
