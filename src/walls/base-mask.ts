import { type BaseGrid, checkAnyGrid } from '../axis/base-grid';
import { checkOptions, positive, oneOf, refuse, finite, nonNegative } from '../support/checks';
import { type Scheme, SCHEMES } from './channel';
import { calibratedEdge, type Edge, sharpEdge, smoothEdge } from './edge';
import { matchedEdge } from './matched';
import { SMOOTH_STEPS, zeroShiftWidth, optimalShift } from './profiles';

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
  /** For 'calibrated' and 'matched': the solver's scheme. Default 'fourier' on a periodic 2D or 3D grid, otherwise 'compact4'. */
  scheme?: Scheme;
}

const WHO = 'MaskFunction';

/** Relative to the bounds. It takes in the wall node of a Type A grid, which is only just solid. */
const ON_WALL = 1e-10;

/** What the masks of every dimension have in common: how chi falls along a normal. */
export abstract class BaseMask {
  abstract readonly shape: { readonly name: string };
  readonly nu: number;
  readonly eta: number;
  readonly profile: Profile;
  /** The thickness of the penalty layer, `sqrt(nu eta)`. */
  readonly layer: number;
  /** @internal Undefined where it is left to the calibration. */
  protected readonly shift?: number;
  private readonly width: number = 0;
  /** @internal */
  readonly cells: number;
  /** @internal */
  protected readonly options: MaskOptions;
  private readonly scheme?: Scheme;

  /** @internal */
  protected constructor(options: MaskOptions) {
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

  /** How far into the fluid the mask's edge, where chi is one half, lies on this grid. Negative if in the solid. If the spacing varies, at the finest. */
  shiftOn(grid: BaseGrid): number {
    return this.edge(grid).extent(Math.min(...grid.spacing)).shift;
  }

  toString(): string {
    return `MaskFunction of ${this.shape.name}: ${this.profile}, nu = ${this.nu}, eta = ${this.eta}`;
  }

  /** @internal The scheme that the mask is calibrated for on this grid, if it is calibrated. */
  schemeOn(grid: BaseGrid): Scheme | undefined {
    if (!isCalibrated(this.profile)) return undefined;
    return this.scheme ?? (grid.periodic && grid.dimension >= 2 ? 'fourier' : 'compact4');
  }

  /** @internal */
  edge(grid: BaseGrid): Edge {
    checkAnyGrid(WHO, grid);
    const { profile, shift } = this;
    if (profile === 'calibrated')
      return calibratedEdge(grid, this.layer, this.schemeOn(grid) as Scheme, this.cells, shift);
    if (profile === 'matched')
      return matchedEdge(grid, this.layer, this.schemeOn(grid) as Scheme, this.cells);
    if (profile === 'sharp') return sharpEdge(grid, shift as number);
    return smoothEdge(SMOOTH_STEPS[profile], shift as number, this.width);
  }

  /** @internal The distance from the surface at which `fluid` begins. */
  protected fluidFrom(grid: BaseGrid, options: { margin?: number }): number {
    checkOptions(`${WHO}.fluid`, options, ['margin']);
    const margin =
      options.margin === undefined ? -Infinity : nonNegative(`${WHO}.fluid`, 'margin', options.margin);
    const edge = Math.max(this.profile === 'sharp' ? (this.shift as number) : this.layer, margin);
    return edge - ON_WALL * Math.max(...grid.bounds.flat().map(Math.abs));
  }
}
