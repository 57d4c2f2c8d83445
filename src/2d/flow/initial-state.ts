import { sampleVectors } from '../../flow/vector-field';
import { refuse } from '../../support/checks';
import { checkField, checkFinite, type Field, isField, packedValues } from '../../support/field';
import { curl } from '../transforms/calculus';
import { carry } from '../transforms/series';
import { spectrumOf, type Transform } from '../transforms/transform';
import type { VectorField } from './equations/drive';
import type { Quantity, Snapshot } from './measure/snapshot';
import { scalarNamed } from './scalars/scalar';
import type { Problem } from './system/problem';

/** A number, a function of position, or a field. */
export type ScalarField = number | ((x: number, y: number) => number) | Field;

const WHO = 'SpectralNS2D';

export function initialState(
  problem: Problem,
  transform: Transform,
  velocity?: VectorField,
  given: Readonly<Record<string, ScalarField>> = {},
): Float64Array {
  const { grid, modes, layout, meanFlow, scalars, free } = problem;
  const state = new Float64Array(layout.length);
  if (velocity !== undefined) {
    const spectra = sampleVectors(grid, 'the initial velocity', velocity).map((values) =>
      spectrumOf(transform, values),
    );
    modes.symmetrize(curl(modes, spectra[0], spectra[1], state));
    meanFlow.write(
      spectra.map((spectrum) => spectrum[modes.index(0, 0)]),
      state,
    );
  }
  if (typeof given !== 'object' || given === null)
    refuse(WHO, 'the initial scalars', 'an object such as { T: (x, y) => 0 }', given);
  for (const scalar of scalars) scalar.view(state)[modes.index(0, 0)] = scalar.reference;
  for (const [name, value] of Object.entries(given)) {
    const field = isField(value) ? value : grid.sample(typeof value === 'function' ? value : () => value);
    checkField(WHO, `the initial ${name}`, field, grid.shape);
    checkFinite(WHO, `the initial ${name}`, field);
    const spectrum = scalarNamed(scalars, name).view(state);
    spectrum.set(spectrumOf(transform, packedValues(field)));
    modes.symmetrize(spectrum, true);
  }
  free.start(state);
  return state;
}

/** Another flow's state on this one's grid. A scalar or a free body that the other lacks starts afresh. */
export function carriedState(problem: Problem, transform: Transform, source: Snapshot): Float64Array {
  const { modes, layout, meanFlow } = problem;
  const theirs = source.problem;
  const state = initialState(problem, transform);
  const carried = ({ spectrum }: Quantity): Float64Array => carry(theirs.modes, spectrum, transform);
  // The velocity is smoother than the vorticity, and so survives sampling better.
  if (modes.isGraded || theirs.modes.isGraded)
    modes.symmetrize(curl(modes, carried(source.velocity(0)), carried(source.velocity(1)), state));
  else state.set(carried(source.vorticity()));
  meanFlow.write(source.mean, state);
  // The vorticity and the mean velocity come first.
  for (const other of theirs.layout.parts.slice(2)) {
    const part = layout.parts.find(({ name }) => name === other.name);
    if (!part)
      throw new RangeError(
        `${WHO}.resample: the state holds ${other.name}, which this flow lacks. Give both flows the same scalars and free bodies.`,
      );
    const [from, to] = [theirs.layout.view(source.state, other), layout.view(state, part)];
    to.set(part.isSpectrum ? carried({ spectrum: from }) : from);
    if (part.isSpectrum) modes.symmetrize(to, true);
  }
  return state;
}
