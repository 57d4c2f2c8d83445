import type { Wall } from '../../axis/fit';
import { bisect } from '../../support/bisect';
import { checkOptions, finite, nonNegative, oneOf, positive, refuse } from '../../support/checks';
import type { Field } from '../../support/field';
import { type Scheme, SCHEMES } from '../../walls/channel';
import { calibratedEdge, type Edge, sharpEdge, smoothEdge } from '../../walls/edge';
import { matchedEdge } from '../../walls/matched';
import { optimalShift, SMOOTH_STEPS, zeroShiftWidth } from '../../walls/profiles';
import { trueDistance } from '../geometry/measure';
import { removeSeams } from '../geometry/seams';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { checkGrid, type Grid } from '../grid/grid';
import { Coverage } from './coverage';
import { reportCoverage } from './report';

/**
 * How chi falls from 1 to 0 at a wall.
 *
 * - 'sharp': at once, `sqrt(nu eta)` into the fluid (Iwakami et al.).
 * - 'erf', 'tanh': smoothly, with the shift of Hester, Vasil and Burns (2021).
 * - 'calibrated': as erf over two cells or more, with the shift computed for the discrete operator. It stays
 *   accurate when the grid does not resolve `sqrt(nu eta)`.
 * - 'matched': as 'calibrated', with a slight negative lobe that also cancels the slip under a pressure gradient, and with
 *   a drag across thin parts. It is the most accurate.
 */
export type Profile = 'sharp' | 'erf' | 'tanh' | 'calibrated' | 'matched';

export const PROFILES: readonly Profile[] = ['sharp', 'erf', 'tanh', 'calibrated', 'matched'];

/** Whether a profile is made for the discrete operator, and so needs no grid that resolves its layer. */
export const isCalibrated = (profile: Profile): boolean => profile === 'calibrated' || profile === 'matched';

export interface MaskOptions {
  /** The viscosity or diffusivity of the equation that the mask will be used in. */
  nu: number;
  /** The penalty time, in which the solid brings the fluid to its own velocity. The solid's Darcy permeability is `nu eta`. */
  eta: number;
  /** Default 'sharp'. */
  profile?: Profile;
  /**
   * True (the default) puts the effective wall on the true surface, false leaves the mask's edge there, and a
   * length moves the edge that far into the fluid.
   */
  shift?: boolean | number;
  /** For 'erf' and 'tanh': the length over which chi falls. Default: the width that needs no shift. */
  width?: number;
  /** For 'calibrated' and 'matched': the least width in cells, from 1 to 8. Default 2. */
  cells?: number;
  /** For 'calibrated' and 'matched': the solver's scheme. Default 'fourier' on a periodic 2D grid, otherwise 'compact4'. */
  scheme?: Scheme;
}

const WHO = 'MaskFunction';

/** Relative to the bounds. It takes in the wall node of a Type A grid, which is solid by a hair. */
const ON_WALL = 1e-10;

/** Points at which a 1D mask is searched for walls. */
const WALL_SAMPLES = 2 ** 15;

/**
 * The mask chi of a solid: 1 inside it and 0 in the fluid.
 *
 * Penalized flow reaches `sqrt(nu eta)` into a mask, so an unshifted wall acts that far behind the surface. The
 * shift moves the mask out to meet it, which takes the error from order `sqrt(eta)` to order `eta`.
 */
export class MaskFunction {
  readonly shape: Shape;
  readonly nu: number;
  readonly eta: number;
  readonly profile: Profile;
  /** The thickness of the penalty layer, `sqrt(nu eta)`. */
  readonly layer: number;
  /** Undefined where it is left to the calibration. */
  private readonly shift?: number;
  private readonly width: number = 0;
  private readonly cells: number;
  private readonly options: MaskOptions;
  private readonly scheme?: Scheme;

  constructor(shape: ShapeLike, options: MaskOptions) {
    this.shape = toShape(WHO, shape);
    this.options = { ...options };
    checkOptions(WHO, options, ['nu', 'eta', 'profile', 'shift', 'width', 'cells', 'scheme']);
    this.nu = positive(WHO, 'nu', options.nu);
    this.eta = positive(WHO, 'eta', options.eta);
    this.layer = Math.sqrt(this.nu * this.eta);
    const profile = (this.profile = oneOf(WHO, 'profile', options.profile ?? 'sharp', PROFILES));
    const smooth = profile === 'erf' || profile === 'tanh';
    const { shift = true, width, cells, scheme } = options;
    if (typeof shift !== 'boolean' && !Number.isFinite(shift))
      refuse(WHO, 'shift', 'true, false or a length', shift);
    if (width !== undefined && !smooth)
      refuse(WHO, 'profile', "'erf' or 'tanh' when a width is given", profile);
    if ((cells ?? scheme) !== undefined && !isCalibrated(profile)) {
      refuse(WHO, 'profile', "'calibrated' or 'matched' when cells or scheme is given", profile);
    }
    if (shift !== true && profile === 'matched')
      refuse(WHO, 'shift', "left out for the 'matched' profile, which finds its own", shift);
    this.cells = finite(WHO, 'cells', cells ?? 2);
    if (this.cells < 1 || this.cells > 8) refuse(WHO, 'cells', 'from 1 to 8', cells);
    if (scheme !== undefined) this.scheme = oneOf<Scheme>(WHO, 'scheme', scheme, SCHEMES);

    let best = profile === 'sharp' ? this.layer : undefined;
    if (smooth) {
      const step = SMOOTH_STEPS[profile];
      this.width = positive(WHO, 'width', width ?? zeroShiftWidth(step) * this.layer);
      if (this.width > 1e4 * this.layer)
        refuse(WHO, 'width', `at most 10000 sqrt(nu eta) = ${1e4 * this.layer}`, width);
      best = width === undefined ? 0 : optimalShift(step, width / this.layer) * this.layer;
    }
    this.shift = shift === true ? best : shift === false ? 0 : shift;
  }

  /** chi at each node. The matched mask's drag across thin parts is no part of it. */
  sample(grid: Grid): Field {
    const shape = this.shapeOn(grid);
    const coverage = new Coverage(grid, this.edge(grid)).scan(shape);
    reportCoverage(coverage, shape);
    return coverage.toField();
  }

  /**
   * The fluid nodes, as a region for the error norms: those on or outside a sharp mask's edge, and for the
   * smooth profiles those at least `sqrt(nu eta)` from the surface.
   *
   * Within a few cells of a wall, a smooth mask's tail and its ripples fall only at first order. To measure the order in the
   * rest of the fluid, leave out a `margin`: one length for all your grids, of four cells or more on the coarsest.
   */
  fluid(grid: Grid, options: { margin?: number } = {}): Field {
    checkOptions(`${WHO}.fluid`, options, ['margin']);
    const margin =
      options.margin === undefined ? -Infinity : nonNegative(`${WHO}.fluid`, 'margin', options.margin);
    const edge = Math.max(this.profile === 'sharp' ? (this.shift as number) : this.layer, margin);
    const from = edge - ON_WALL * Math.max(...checkGrid(WHO, grid).bounds.flat().map(Math.abs));
    const { count, nodes } = new Coverage(grid, sharpEdge(grid, from)).scan(this.shapeOn(grid));
    const region = grid.region();
    for (let k = 0; k < count; k++) region.data[nodes[k]] = 0;
    return region;
  }

  /** How far into the fluid the mask's edge, where chi is one half, lies on this grid. Negative if in the solid. If the spacing varies, at the finest. */
  shiftOn(grid: Grid): number {
    return this.edge(grid).extent(Math.min(...grid.spacing)).shift;
  }

  /** The edges of the mask along the x axis between two points, for {@link Grid.fitted}. */
  walls(low: number, high: number): Wall[] {
    const step = (finite(WHO, 'high', high) - finite(WHO, 'low', low)) / WALL_SAMPLES;
    const shift = this.shift ?? 0;
    const line = new Float64Array(WALL_SAMPLES + 1).map((_, k) => low + k * step);
    const { distance } = removeSeams(
      trueDistance(this.shape, [line])(this.shape),
      step,
      Math.abs(shift) + 2 * step,
    );
    const isSolid = (x: number): boolean => distance(x) < shift;
    const walls: Wall[] = [];
    for (let k = 1, solid = isSolid(low); k <= WALL_SAMPLES; k++) {
      const x = low + k * step;
      if (isSolid(x) === solid) continue;
      solid = !solid;
      walls.push({ position: bisect((at) => isSolid(at) !== solid, x - step, x), side: solid ? 1 : -1 });
    }
    return walls;
  }

  toString(): string {
    return `MaskFunction of ${this.shape.name}: ${this.profile}, nu = ${this.nu}, eta = ${this.eta}`;
  }

  /** @internal The same mask for a field of another diffusivity. */
  withDiffusivity(nu: number): MaskFunction {
    return new MaskFunction(this.shape, { ...this.options, nu });
  }

  /** @internal The scheme that the mask is calibrated for on this grid, if it is calibrated. */
  schemeOn(grid: Grid): Scheme | undefined {
    if (!isCalibrated(this.profile)) return undefined;
    return this.scheme ?? (grid.periodic && grid.dimension === 2 ? 'fourier' : 'compact4');
  }

  /** @internal The shape with a true distance, if this grid shows that its own function is none. */
  shapeOn(grid: Grid): Shape {
    return trueDistance(
      this.shape,
      checkGrid(WHO, grid).axes.map(({ nodes }) => nodes),
    )(this.shape);
  }

  /** @internal */
  edge(grid: Grid): Edge {
    checkGrid(WHO, grid);
    const { profile, shift } = this;
    if (profile === 'calibrated')
      return calibratedEdge(grid, this.layer, this.schemeOn(grid) as Scheme, this.cells, shift);
    if (profile === 'matched')
      return matchedEdge(grid, this.layer, this.schemeOn(grid) as Scheme, this.cells);
    if (profile === 'sharp') return sharpEdge(grid, shift as number);
    return smoothEdge(SMOOTH_STEPS[profile], shift as number, this.width);
  }
}

export function checkMask(who: string, mask: MaskFunction): MaskFunction {
  return typeof mask?.edge === 'function' ? mask : refuse(who, 'the mask', 'a MaskFunction', mask);
}
