import type { Arrangement } from '../bodies/arrangement';
import type { Modes } from '../fourier/modes';
import type { Grid } from '../grid/grid';
import type { BodyForce } from './body-force';
import type { MeanFlow } from './mean-flow';
import type { StateLayout } from './state';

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
}

/** Brings the bodies and the force to time t. Whatever reads them calls this first. */
export function moveTo({ bodies, force }: Problem, t: number): void {
  force.moveTo(t);
  bodies.moveTo(t);
}
