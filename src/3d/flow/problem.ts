import { Arrangement } from '../../bodies/arrangement';
import type { Body } from '../../bodies/body';
import { BodyForce } from '../../flow/body-force';
import type { Fluid } from '../../flow/fluid';
import { MeanFlow } from '../../flow/mean-flow';
import { StateLayout } from '../../flow/state';
import { flag, isList, oneOf, refuse } from '../../support/checks';
import type { Grid } from '../grid/grid';
import { Modes } from '../transforms/modes';
import { Mirrors } from './mirrors';
import { type SpectralNS3DOptions, WHO } from './options';
import { velocityPart } from './state';

/** The equations of one flow, with no means of solving them. */
export interface Problem extends Fluid {
  readonly grid: Grid;
  readonly modes: Modes;
  readonly mirrors: Mirrors;
}

export function createProblem(modes: Modes, bodies: readonly Body[], options: SpectralNS3DOptions): Problem {
  const { grid } = modes;
  const { nu } = options;
  const advection = flag(WHO, 'advection', options.advection ?? true);
  const force = new BodyForce(grid, options);
  const meanFlow = new MeanFlow(
    WHO,
    options.meanFlow,
    [0, 1, 2].map((axis) => modes.meanAt(axis)),
  );
  meanFlow.checkAllowed('force', force.uniform);
  return {
    grid,
    modes,
    mirrors: new Mirrors(modes),
    nu,
    advection,
    carries: advection,
    dampsWakes: flag(WHO, 'wakeDamping', options.wakeDamping ?? true) && advection,
    highest: modes.axes.map(({ wavenumbers }) => Math.max(...wavenumbers)),
    layout: new StateLayout([0, 1, 2].map((part) => velocityPart(modes, part, nu))),
    bodies: new Arrangement(grid, bodies),
    force,
    meanFlow,
  };
}

/** Brings the bodies and the force to time t, for the nodes that are computed. */
export function moveTo({ bodies, force, mirrors }: Problem, t: number): void {
  force.moveTo(t, mirrors.counts);
  bodies.moveTo(t);
}

export function modesFor(grid: Grid, { mirrors = [] }: SpectralNS3DOptions): Modes {
  if (!isList(mirrors)) refuse(WHO, 'mirrors', "a list of axes, such as ['y', 'z']", mirrors);
  const names = mirrors.map((name) => oneOf(WHO, 'each mirror', name, ['x', 'y', 'z']));
  const modes = new Modes(
    grid,
    [...'xyz'].map((name) => names.includes(name)),
  );
  modes.axes.forEach(({ isMirrored, axis, modes: { basis } }, k) => {
    if (isMirrored && (axis.count % 2 !== 0 || basis?.isSymmetric === false))
      throw new RangeError(
        `${WHO}: a mirror along ${'xyz'[k]} needs an even number of nodes, graded alike on both sides of the middle. Change the grid, or drop that mirror.`,
      );
  });
  return modes;
}
