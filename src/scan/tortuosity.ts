import type { Field } from '../support/field';
import { totalOf } from './census';
import { unitOf } from './materials';
import { type ScanSolveOptions, settingsOf } from './options';
import { describeSolve, fieldOf, figure, resultOf, type ScanResult } from './result';
import { run, type Solution } from './run';
import type { Scan } from './scan';
import { reportSides } from './sides';

export interface ScanTortuosity extends ScanResult {
  /**
   * The tortuosity factor: the formation factor times the whole porosity. With no path, both are Infinity. A phase counts here with its
   * diffusivity if that is more than its porosity, so straight layers have 1 or more.
   */
  readonly value: number;
  /** The sample's electrical resistance, over that of the fluid alone. */
  readonly formationFactor: number;
  /** Over the fluid's diffusivity. It is one over the formation factor, and 0 with no path. */
  readonly effectiveDiffusivity: number;
  /** With `fields: true`: the concentration, from 1 at the inlet to 0 at the outlet. `pores` is 1 where there is a solution. Elsewhere both are 0. */
  readonly fields?: Readonly<Record<'concentration' | 'pores', Field>>;
}

/** The tortuosity of a scan along one axis, from steady diffusion in its pores. Nothing crosses a sealed or a mirrored side, so those agree. */
export async function tortuosity(scan: Scan, options: ScanSolveOptions = {}): Promise<ScanTortuosity> {
  const settings = settingsOf('tortuosity', scan, options);
  const solution = await run(scan, settings, {
    physics: 'diffusion',
    needsField: false,
    valueOf: (power) => 1 / power,
  });
  const common = resultOf(solution, settings);
  const { shape, voxel } = solution.scan;
  const effectiveDiffusivity = (solution.materials.scale * solution.slabs[0].power) / solution.volume;
  const formationFactor = 1 / effectiveDiffusivity;
  const value = common.hasPath
    ? formationFactor * (straightDiffusivity(solution) ?? common.porosity)
    : Infinity;
  if (common.hasPath) reportSides(scan, settings);
  const length = (shape[settings.along] * voxel[settings.along]) / unitOf(solution.scan);
  const fields = settings.fields && {
    concentration: fieldOf(solution, settings, 1, (excess, ahead) => ahead + excess / length),
    pores: fieldOf(solution, settings, 0, () => 1),
  };
  return {
    value,
    formationFactor,
    effectiveDiffusivity,
    ...common,
    ...(fields && { fields }),
    toString: () =>
      `Tortuosity factor along ${settings.axis}, ${settings.boundary}: ${figure(value)} (formation factor ${figure(formationFactor)}, ` +
      `effective diffusivity ${figure(effectiveDiffusivity)} of the fluid's)\n${describeSolve(common)}`,
  };
}

/** What the sample would pass if all its paths were straight (Wiener 1912). Undefined if that is just its porosity. */
function straightDiffusivity({ scan: { contents }, census, volume }: Solution): number | undefined {
  if (!census || !('legend' in contents)) return undefined;
  const phases = contents.legend.phases.map(({ porosity = 0, diffusivity = 0 }) =>
    Math.max(porosity, diffusivity),
  );
  return totalOf(census, contents.legend, [0, 1, ...phases]) / volume;
}
