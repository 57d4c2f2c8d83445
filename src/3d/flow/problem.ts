import { flag, isList, nonNegative, oneOf, refuse } from '../../support/checks';
import { Bodies, PUSH, TERM } from '../bodies/bodies';
import { CHI, ENTRY } from '../masks/coverage';
import type { PenalizedOperator } from '../bodies/penalized-operator';
import type { Grid } from '../grid/grid';
import { Modes } from '../transforms/modes';
import { Drive } from './drive';
import { type SpectralNS3DOptions, WHO } from './options';

/** The masks on the two sides of a mirror may differ by this share, as a mesh's do. */
const LOPSIDED = 0.1;

/** The equations of one flow, with no means of solving them. */
export class Problem {
  readonly nu: number;
  readonly advection: boolean;
  readonly dampsWake: boolean;
  readonly bodies: Bodies;
  readonly drive: Drive;
  private readonly term = new Float64Array(TERM);

  constructor(
    readonly modes: Modes,
    penalties: readonly PenalizedOperator[],
    options: SpectralNS3DOptions,
  ) {
    this.nu = nonNegative(WHO, 'nu', options.nu);
    this.advection = flag(WHO, 'advection', options.advection ?? true);
    this.dampsWake = flag(WHO, 'wakeDamping', options.wakeDamping ?? true) && this.advection;
    this.bodies = new Bodies(penalties.map(({ body }) => body));
    this.drive = new Drive(modes, options);
    if (!this.bodies.changes) this.bodies.place(0);
    modes.axes.forEach(({ isMirrored }, axis) => isMirrored && this.checkMirror(axis));
  }

  /** Whether the terms at the nodes depend on time. */
  get changes(): boolean {
    return this.bodies.changes || this.drive.forceAt !== undefined;
  }

  moveTo(t: number): void {
    this.bodies.place(t);
    this.drive.moveTo(t);
  }

  /** Every term of the bodies and of a force field, at the nodes that are computed. */
  forEachTerm(visit: (node: number, term: Float64Array) => void): void {
    const { modes, bodies, term } = this;
    const { field } = this.drive;
    for (let b = 0; b < bodies.all.length; b++)
      bodies.forEachTerm(b, (node, own) => modes.holds(node) && visit(modes.imageOf(node), own));
    for (let node = 0; field && node < field[0].length; node++) {
      for (let axis = 0; axis < 3; axis++) term[PUSH + axis] = field[axis][node];
      visit(node, term);
    }
  }

  /** Only one side is computed, so the other's bodies would be lost without a word. */
  private checkMirror(axis: number): void {
    const { grid } = this.modes;
    const [chi, count] = [new Map<number, number>(), grid.shape[axis]];
    const stride = grid.shape.slice(axis + 1).reduce((a, b) => a * b, 1);
    for (const body of this.bodies.all.filter(({ role }) => role !== 'sponge')) {
      const { count: entries, nodes, values } = body.place(0).coverage;
      for (let entry = 0; entry < entries; entry++)
        chi.set(nodes[entry], Math.max(chi.get(nodes[entry]) ?? 0, values[ENTRY * entry + CHI]));
    }
    let [difference, total] = [0, 0];
    for (const [node, value] of chi) {
      const index = grid.index(node, axis);
      difference += Math.abs(value - (chi.get(node + stride * (((count - index) % count) - index)) ?? 0));
      total += value;
    }
    if (difference > LOPSIDED * total)
      throw new RangeError(
        `${WHO}: the bodies are not symmetric about the middle of the box along ${'xyz'[axis]}. Centre them there, or drop that mirror.`,
      );
  }
}

export function modesFor(grid: Grid, { mirrors = [] }: SpectralNS3DOptions): Modes {
  if (!grid.periodic)
    throw new RangeError(
      `${WHO}: needs a grid that is periodic along every axis, but got ${String(grid)}. Make walls with a mask.`,
    );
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
