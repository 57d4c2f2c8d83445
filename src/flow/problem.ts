import { Arrangement } from '../bodies/arrangement';
import type { Body } from '../bodies/body';
import { Modes } from '../fourier/modes';
import type { Grid } from '../grid/grid';
import { flag } from '../support/checks';
import { BodyForce } from './body-force';
import { FreeBodies } from './free-bodies';
import { MeanFlow } from './mean-flow';
import type { SpectralNS2DOptions } from './options';
import { createScalars, type Scalar } from './scalar';
import { MEAN_VELOCITY, StateLayout, vorticityPart } from './state';

/** Everything that a flow's equations are made of, apart from a state and a way to transform. */
export interface Problem {
  readonly grid: Grid;
  readonly modes: Modes;
  readonly layout: StateLayout;
  readonly nu: number;
  readonly advection: boolean;
  readonly bodies: Arrangement;
  readonly force: BodyForce;
  readonly meanFlow: MeanFlow;
  readonly scalars: readonly Scalar[];
  readonly free: FreeBodies;
  readonly dampsWakes: boolean;
}

export function createProblem(grid: Grid, solids: readonly Body[], options: SpectralNS2DOptions): Problem {
  const { nu } = options;
  const [modes, bodies] = [new Modes(grid), new Arrangement(grid, solids)];
  const [scalars, free] = [createScalars(options.scalars, modes, bodies), new FreeBodies(bodies)];
  const others = [...scalars, ...free.all];
  const layout = new StateLayout([
    vorticityPart(modes, nu),
    MEAN_VELOCITY,
    ...others.map(({ part }) => part),
  ]);
  for (const other of others) other.offset = layout.offsetOf(other.part);
  return {
    grid,
    modes,
    layout,
    nu,
    bodies,
    scalars,
    free,
    advection: flag('SpectralNS2D', 'advection', options.advection ?? true),
    dampsWakes: flag('SpectralNS2D', 'wakeDamping', options.wakeDamping ?? true) && modes.isGraded,
    force: new BodyForce(grid, options),
    meanFlow: new MeanFlow(options.meanFlow, layout.offsetOf(MEAN_VELOCITY)),
  };
}

/** Brings the force and the bodies to time t, and free bodies to where the state has them. Whatever reads them calls this first. */
export function moveTo({ bodies, force, free }: Problem, t: number, state: Float64Array): void {
  force.moveTo(t);
  free.place(state);
  bodies.moveTo(t);
}
