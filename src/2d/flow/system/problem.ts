import { Arrangement } from '../../../bodies/arrangement';
import type { Body } from '../../../bodies/body';
import { BodyForce } from '../../../flow/body-force';
import { MeanFlow } from '../../../flow/mean-flow';
import { StateLayout } from '../../../flow/state';
import { flag } from '../../../support/checks';
import type { Grid } from '../../grid/grid';
import { Modes } from '../../transforms/modes';
import type { PlaneFluid } from '../equations/momentum';
import { FreeBodies } from '../free/free-bodies';
import { Buoyancy } from '../scalars/buoyancy';
import { createScalars, type Scalar } from '../scalars/scalar';
import { MEAN_VELOCITY, vorticityPart } from '../state/state';
import type { SpectralNS2DOptions } from './options';

/** Everything that a flow's equations are made of, apart from a state and a way to transform. */
export interface Problem extends PlaneFluid {
  readonly scalars: readonly Scalar[];
  readonly buoyancy: Buoyancy;
  readonly free: FreeBodies;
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
  const advection = flag('SpectralNS2D', 'advection', options.advection ?? true);
  return {
    grid,
    modes,
    layout,
    nu,
    bodies,
    scalars,
    buoyancy: new Buoyancy(modes, scalars, bodies),
    free,
    advection,
    highest: modes.axes.map(({ wavenumbers, highest }) => wavenumbers[highest]),
    carries: advection || scalars.length > 0,
    dampsWakes: flag('SpectralNS2D', 'wakeDamping', options.wakeDamping ?? true) && modes.isGraded,
    force: new BodyForce(grid, options),
    meanFlow: new MeanFlow('SpectralNS2D', options.meanFlow, [modes.length, modes.length + 1]),
  };
}

/** Brings the force and the bodies to time t, and free bodies to where the state has them. Whatever reads them calls this first. */
export function moveTo({ bodies, force, free }: Problem, t: number, state: Float64Array): void {
  force.moveTo(t);
  free.place(state);
  bodies.moveTo(t);
}
