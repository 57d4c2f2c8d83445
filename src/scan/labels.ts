import { checkOptions, finite, flag, listOf, nonNegative, refuse } from '../support/checks';
import { warn } from '../support/warnings';
import { explained, option } from '../support/wording';

/** A material whose pores are too fine for the scan to show. */
export interface Phase {
  /** An area, in the voxel's unit. Zero is solid. */
  permeability?: number;
  /** Its effective diffusivity over the fluid's. */
  diffusivity?: number;
  /** The share of it that is fluid, which counts towards the scan's porosity. Default 0. */
  porosity?: number;
}

/** What the stored values of a scan mean. */
export interface LabelOptions {
  /** The value or values that are fluid. Default: the lower of two. In a scan of one value, 0 is fluid. */
  pore?: number | readonly number[];
  /** The values that are solid, where there is more than one. */
  solid?: number | readonly number[];
  /** Parts a grey scan: values below it are fluid. */
  threshold?: number;
  /** With `threshold`, makes the bright side the fluid. Default false. */
  invert?: boolean;
  /** The microporous values, such as `{ 2: { permeability: 1e-15, diffusivity: 0.1 } }`. */
  phases?: Readonly<Record<number, Phase>>;
}

export const LABEL_OPTIONS = ['pore', 'solid', 'threshold', 'invert', 'phases'];

/** The kinds of voxel. The phases follow. */
export const [SOLID, PORE, FIRST_PHASE] = [0, 1, 2];

/** More values than this are greys, not labels. */
const MOST_LABELS = 16;

const UNKNOWN = 255;

/** Turns stored values into kinds of voxel. It learns the values from the layers that it is shown, and refuses any that it cannot place. */
export class Labels {
  readonly phases: readonly (Phase & { label: number })[];
  private readonly named = new Map<number, number>();
  private readonly found = new Set<number>();
  private readonly threshold?: number;
  private readonly isInverted: boolean;
  private readonly hasPore: boolean;
  /** The kind of each whole number that 16 bits can hold, once it has been seen. */
  private readonly table = new Uint8Array(2 ** 16).fill(UNKNOWN);

  constructor(
    private readonly who: string,
    options: LabelOptions,
  ) {
    const { pore, solid = [], threshold, invert = false, phases = {} } = options;
    this.hasPore = pore !== undefined;
    this.isInverted = flag(who, 'invert', invert);
    if (threshold !== undefined) this.threshold = finite(who, 'threshold', threshold);
    if (threshold !== undefined && (this.hasPore || options.solid !== undefined))
      throw explained(
        new TypeError(
          `${who}: give ${option('threshold')}, or ${option('pore')} and ${option('solid')}, but not both.`,
        ),
      );
    if (invert && threshold === undefined)
      throw explained(
        new TypeError(
          `${who}: ${option('invert')} goes with ${option('threshold')}. For labels, name the fluid's with ${option('pore')}.`,
        ),
      );
    if (typeof phases !== 'object' || phases === null || Object.keys(phases).length >= UNKNOWN - FIRST_PHASE)
      refuse(who, 'phases', 'an object of up to 252 labels, such as { 2: { permeability: 1e-15 } }', phases);
    this.phases = Object.entries(phases).map(([label, phase]) => {
      checkOptions(`${who} phases[${label}]`, phase, ['permeability', 'diffusivity', 'porosity']);
      for (const [name, value] of Object.entries(phase))
        if (value !== undefined) nonNegative(who, `phases[${label}].${name}`, value);
      if ((phase.porosity ?? 0) > 1) refuse(who, `phases[${label}].porosity`, 'at most 1', phase.porosity);
      return { ...phase, label: Number(label) };
    });
    for (const value of listOf(pore ?? [])) this.name('pore', value, PORE);
    for (const value of listOf(solid)) this.name('solid', value, SOLID);
    this.phases.forEach(({ label }, k) => this.name('each label of phases', label, FIRST_PHASE + k));
  }

  /** Whether the values seen so far leave nothing to be decided by those in other layers. */
  get isSettled(): boolean {
    if (this.threshold !== undefined || this.found.size > MOST_LABELS) return true;
    return (
      [...this.named.keys()].every((value) => this.found.has(value)) &&
      this.unnamed().length >= this.vacancies().length
    );
  }

  tally(values: ArrayLike<number>): void {
    const { found } = this;
    for (let k = 0, last = NaN; k < values.length && found.size <= MOST_LABELS; k++)
      if (values[k] !== last) found.add((last = values[k]));
  }

  /** Gives the values that were not named their meaning. */
  settle(): void {
    if (this.threshold !== undefined) return;
    const { who, named } = this;
    const [unnamed, vacancies] = [this.unnamed(), this.vacancies()];
    const isGrey = this.found.size > MOST_LABELS && unnamed.length > vacancies.length;
    if (
      isGrey ||
      unnamed.some(Number.isNaN) ||
      (unnamed.length > vacancies.length && !(this.hasPore && vacancies.includes(SOLID)))
    )
      this.refuse();
    const absent = [...named.keys()].filter((value) => !this.found.has(value));
    if (unnamed.length > 1 && this.hasPore) {
      if ([...named].every(([value, kind]) => kind !== PORE || absent.includes(value))) this.refuse();
      warn(
        'assumed',
        `${who}: the values ${unnamed.join(', ')} are all taken as solid. Say so with ${option('solid')}, or describe the microporous ones in ${option('phases')}.`,
      );
    }
    const isLoneSolid = unnamed.length === 1 && vacancies.length === 2 && unnamed[0] !== 0;
    unnamed.forEach((value, k) => named.set(value, k === 0 && !isLoneSolid ? vacancies[0] : SOLID));
  }

  kindsOf(values: ArrayLike<number>): Uint8Array {
    const { table } = this;
    const kinds = new Uint8Array(values.length);
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (value !== (value & 0xffff)) kinds[k] = this.kindOf(value);
      else kinds[k] = table[value] === UNKNOWN ? (table[value] = this.kindOf(value)) : table[value];
    }
    return kinds;
  }

  private kindOf(value: number): number {
    const { threshold } = this;
    const kind = this.named.get(value);
    if (kind !== undefined) return kind;
    if (threshold !== undefined && !Number.isNaN(value))
      return value < threshold !== this.isInverted ? PORE : SOLID;
    this.found.add(value);
    return this.refuse();
  }

  private name(role: string, value: number, kind: number): void {
    if ((this.named.get(finite(this.who, role, value)) ?? kind) !== kind)
      throw explained(
        new RangeError(
          `${this.who}: the value ${value} is named twice among ${option('pore')}, ${option('solid')} and ${option('phases')}. Name it once.`,
        ),
      );
    this.named.set(value, kind);
  }

  private unnamed(): number[] {
    return [...this.found].filter((value) => !this.named.has(value)).sort((a, b) => a - b);
  }

  private vacancies(): number[] {
    return [PORE, SOLID].filter((kind) => ![...this.named.values()].includes(kind));
  }

  private refuse(): never {
    const values = [...this.found].sort((a, b) => a - b);
    if (values.some(Number.isNaN))
      throw new RangeError(
        `${this.who}: the scan holds NaN, or a value that is no number. Replace it by the solid's value.`,
      );
    throw explained(
      new RangeError(
        values.length > MOST_LABELS
          ? `${this.who}: this is a grey scan, with more than ${MOST_LABELS} values, such as ${values[0]}, ${values[1]} and ${values.at(-1)}. Pass ${option('threshold')}, the value below which a voxel is pore.`
          : `${this.who}: the scan holds the values ${values.join(', ')}, and not all of them are named. Pass ${option('pore')} for those that are fluid, ${option('solid')} for those that are not, and ${option('phases')} for microporous ones; or pass a ${option('threshold')}.`,
      ),
    );
  }
}
