import type { Arrangement } from '../../../bodies/arrangement';
import type { ScalarRow } from '../../../bodies/scalars/scalar-row';
import { ScalarWalls } from '../../../bodies/scalars/scalar-walls';
import {
  type Condition,
  INSULATED,
  prescribed,
  type Prescribed,
} from '../../../bodies/scalars/wall-condition';
import type { Part } from '../../../flow/state';
import { bodyReadings, readingAt, readingOn, scatteredNodes } from '../../../flow/step-limit';
import { checkOptions, finite, pair, positive, refuse, show } from '../../../support/checks';
import { createPoint, type Vector } from '../../../support/vector';
import type { Reading } from '../../../time/follow';
import type { Distribution } from '../../bodies/options';
import type { Modes } from '../../transforms/modes';
import { scalarPart } from '../state/state';

/** Something that the flow carries, such as heat or dye: `dT/dt + u . grad T = diffusivity laplacian T + source`. */
export interface ScalarOptions {
  diffusivity: number;
  /** Per unit time. It acts in the fluid. */
  source?: Distribution;
  /** A source that changes with time, in place of `source`. */
  sourceAt?: (t: number, x: number, y: number) => number;
  /** The fluid feels a force per unit mass of this vector times `T - reference` (Boussinesq). */
  buoyancy?: Vector;
  /** Also what a new state and an inlet hold, unless they are given another value. Default 0. */
  reference?: number;
}

/** One scalar of a flow. */
export class Scalar {
  readonly diffusivity: number;
  readonly source?: Prescribed;
  readonly buoyancy?: Vector;
  readonly reference: number;
  readonly part: Part;
  /** Where its spectrum lies in a state. */
  offset = 0;
  /** Where its mean lies in that spectrum. */
  readonly zero: number;
  readonly walls: ScalarWalls;
  private t = 0;
  private readonly point = createPoint();

  constructor(
    readonly name: string,
    options: ScalarOptions,
    private readonly modes: Modes,
    bodies: Arrangement,
  ) {
    const who = `SpectralNS2D, scalar ${name}`;
    checkOptions(who, options, ['diffusivity', 'source', 'sourceAt', 'buoyancy', 'reference']);
    this.diffusivity = positive(who, 'diffusivity', options.diffusivity);
    this.source = prescribed(who, 'source', 2, options.source, options.sourceAt);
    if (options.buoyancy !== undefined) this.buoyancy = pair(who, 'buoyancy', options.buoyancy);
    this.reference = finite(who, 'reference', options.reference ?? 0);
    this.zero = modes.index(0, 0);
    this.part = scalarPart(name, modes, this.diffusivity);

    // With no condition a solid insulates, a sponge brings in fresh fluid, and a porous bed lets the scalar through.
    const fresh: Condition = { holds: true, value: prescribed(who, 'reference', 2, this.reference) };
    const walls = bodies.placements.flatMap((placement) => {
      const { conditions, role } = placement.body;
      const condition =
        conditions.get(name) ??
        (role === 'sponge' ? fresh : bodies.solids.includes(placement) ? INSULATED : undefined);
      return condition ? [{ placement, condition }] : [];
    });
    this.walls = new ScalarWalls(modes.grid, name, this.diffusivity, walls);
  }

  /** Call it once the bodies have been placed. */
  moveTo(t: number): void {
    this.walls.moveTo((this.t = t));
    if (this.source?.varies) this.walls.held.changedRows.fill(1);
  }

  /** The walls and the source along row i. */
  row(i: number, row: ScalarRow): void {
    const { source, t, point } = this;
    const { 0: x, 1: y } = this.modes.grid.axes;
    this.walls.row(i, row);
    point[0] = x.nodes[i];
    for (let j = 0; source && j < row.length; j++) {
      point[1] = y.nodes[j];
      row.push[j] += source.at(t, point);
    }
  }

  /** What an automatic step must not stride over. */
  readings(): Reading[] {
    const { source, walls, modes } = this;
    return [
      ...walls.held.placements.flatMap(bodyReadings),
      ...(source?.varies ? [readingAt(scatteredNodes(modes.grid), source.at)] : []),
      ...walls.others.walls.flatMap(({ placement, condition: { value, flux, transfer } }) =>
        [value, flux, transfer].flatMap((each) =>
          each?.varies ? readingOn(placement.coverage, each.at) : [],
        ),
      ),
    ];
  }

  view(state: Float64Array): Float64Array {
    return state.subarray(this.offset, this.offset + this.modes.length);
  }
}

export function createScalars(
  given: Readonly<Record<string, ScalarOptions>> = {},
  modes: Modes,
  bodies: Arrangement,
): Scalar[] {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    refuse('SpectralNS2D', 'scalars', 'an object such as { T: { diffusivity: 0.01 } }', given);
  const scalars = Object.entries(given).map(([name, options]) => new Scalar(name, options, modes, bodies));
  // A body may serve a flow without scalars too, so only a flow that has some can tell a misspelt name.
  for (const { body } of scalars.length > 0 ? bodies.placements : [])
    for (const name of body.conditions.keys()) scalarNamed(scalars, name);
  return scalars;
}

export function scalarNamed(scalars: readonly Scalar[], name: string): Scalar {
  const found = scalars.find((scalar) => scalar.name === name);
  if (found) return found;
  const names = scalars.map((scalar) => scalar.name);
  throw new RangeError(
    `SpectralNS2D: there is no scalar called ${show(name)}. ${names.length > 0 ? `Its scalars are ${show(names)}` : 'It has none'}; list each under its scalars option.`,
  );
}
