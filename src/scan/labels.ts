import { checkOptions, finite, flag, listOf, nonNegative, refuse } from '../support/checks';
import { warn } from '../support/warnings';
import { explained, option } from '../support/wording';

/** A material whose pores are too fine for the scan to show. */
export interface Phase {
  /** An area, in the voxel's unit. Zero is solid. */
  permeability?: number;
  /** Its effective diffusivity over the fluid's. */
  diffusivity?: number;
  /** The fraction of it that is fluid, which counts towards the scan's porosity. Default 0. */
  porosity?: number;
}

/** What the stored values of a scan mean. */
export interface LabelOptions {
  /** The value or values that are fluid. Default: the lower of two. In a scan of one value, 0 is fluid. */
  pore?: number | readonly number[];
  /** The values that are solid, where there is more than one. */
  solid?: number | readonly number[];
  /** The values that are no part of the sample, such as the air round a core. They are closed, and count in no area or volume. */
  outside?: number | readonly number[];
  /** Parts a grey scan: values below it are fluid. */
  threshold?: number;
  /** With `threshold`, makes the bright side the fluid. Default false. */
  invert?: boolean;
  /** The microporous values, such as `{ 2: { permeability: 1e-15, diffusivity: 0.1 } }`. */
  phases?: Readonly<Record<number, Phase>>;
}

export const LABEL_OPTIONS = ['pore', 'solid', 'outside', 'threshold', 'invert', 'phases'];

/** The roles of a voxel. The phases follow. */
export const [SOLID, PORE, FIRST_PHASE] = [0, 1, 2];
export const OUTSIDE = 254;

/** What the kinds of voxel in a scan are. Each role is a kind, and a role's second and later labels are further kinds, while there is room. */
export interface Legend {
  readonly phases: readonly (Phase & { label: number })[];
  /** The role of each kind. */
  readonly roles: Uint8Array;
  /** The stored value of each kind that has just one. */
  readonly labels: readonly (number | undefined)[];
  readonly hasOutside: boolean;
}

/** More values than this are greys, not labels. */
const MOST_LABELS = 16;

const UNKNOWN = 255;

/** Turns stored values into kinds of voxel. It learns the values from the layers that it is shown, and refuses any that it cannot place. */
export class Labels implements Legend {
  readonly phases: Legend['phases'];
  readonly roles = new Uint8Array(256).map((_, kind) => kind);
  readonly labels: (number | undefined)[] = [];
  readonly hasOutside: boolean;
  private readonly kinds = new Map<number, number>();
  private nextKind: number;
  /** Whether every value that has no role yet is solid. */
  private isRestSolid = false;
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
    const { pore, solid = [], outside = [], threshold, invert = false, phases = {} } = options;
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
    for (const value of listOf(outside)) this.name('outside', value, OUTSIDE);
    this.hasOutside = listOf(outside).length > 0;
    this.nextKind = FIRST_PHASE + this.phases.length;
    this.phases.forEach(({ label }, k) => this.name('each label of phases', label, FIRST_PHASE + k));
  }

  /** Whether the values seen so far leave nothing to be decided by those in other layers. */
  get isSettled(): boolean {
    if (this.threshold !== undefined || (this.found.size > MOST_LABELS && !this.hasPore)) return true;
    return (
      [...this.named.keys()].every((value) => this.found.has(value)) &&
      this.unnamed().length >= this.vacancies().length
    );
  }

  tally(values: ArrayLike<number>): void {
    const { found, named } = this;
    for (let k = 0, last = NaN; k < values.length && (this.hasPore || found.size <= MOST_LABELS); k++) {
      if (values[k] === last) continue;
      last = values[k];
      if (found.size <= MOST_LABELS || named.has(last)) found.add(last);
    }
  }

  /** Gives the values that were not named their meaning. */
  settle(): void {
    if (this.threshold !== undefined) return;
    const { who, named, found } = this;
    if (this.hasOutside && ![...named].some(([value, role]) => role === OUTSIDE && found.has(value)))
      warn(
        'assumed',
        `${who}: no voxel has the value of ${option('outside')}, so all of the box is taken as the sample.`,
      );
    const [unnamed, vacancies] = [this.unnamed(), this.vacancies()];
    const hasSurplus = unnamed.length > vacancies.length;
    const isMany = hasSurplus && found.size > MOST_LABELS;
    const seesPore = [...named].some(([value, role]) => role === PORE && found.has(value));
    if (
      unnamed.some(Number.isNaN) ||
      (hasSurplus && !(seesPore && vacancies.includes(SOLID))) ||
      (isMany && !unnamed.every(Number.isInteger))
    )
      this.refuse();
    this.isRestSolid = hasSurplus;
    if (hasSurplus)
      warn(
        'assumed',
        isMany
          ? `${who}: the scan has more than ${MOST_LABELS} values, and all but the pore's are taken as numbered grains, and so as solid. If they are greys, pass ${option('threshold')} instead.`
          : `${who}: the values ${unnamed.join(', ')} are all taken as solid. Say so with ${option('solid')}, or describe the microporous ones in ${option('phases')}.`,
      );
    const [first] = unnamed;
    const isLone = unnamed.length === 1 && vacancies.length === 2;
    // The lower of two values is pore, even if the higher is a phase.
    const isBelowPhases = this.phases.length > 0 && this.phases.every(({ label }) => first < label);
    if (isLone && first !== 0 && isBelowPhases)
      warn(
        'assumed',
        `${who}: the value ${first} is taken as pore, as it is the lowest. Say so with ${option('pore')}, or otherwise with ${option('solid')}.`,
      );
    unnamed.forEach((value, k) =>
      named.set(value, k > 0 || (isLone && first !== 0 && !isBelowPhases) ? SOLID : vacancies[0]),
    );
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
    const role = this.named.get(value) ?? (this.isRestSolid && Number.isInteger(value) ? SOLID : undefined);
    if (role !== undefined) return this.kinds.get(value) ?? this.newKind(value, role);
    if (threshold !== undefined && !Number.isNaN(value))
      return value < threshold !== this.isInverted ? PORE : SOLID;
    this.found.add(value);
    return this.refuse();
  }

  private newKind(value: number, role: number): number {
    const isFirst = !(role in this.labels);
    const kind = isFirst || role === OUTSIDE || this.nextKind === OUTSIDE ? role : this.nextKind++;
    this.roles[kind] = role;
    this.labels[kind] = isFirst || kind !== role ? value : undefined;
    this.kinds.set(value, kind);
    return kind;
  }

  private name(source: string, value: number, role: number): void {
    if ((this.named.get(finite(this.who, source, value)) ?? role) !== role)
      throw explained(
        new RangeError(
          `${this.who}: the value ${value} is named twice among ${option('pore')}, ${option('solid')}, ${option('outside')} and ${option('phases')}. Name it once.`,
        ),
      );
    this.named.set(value, role);
  }

  private unnamed(): number[] {
    return [...this.found].filter((value) => !this.named.has(value)).sort((a, b) => a - b);
  }

  private vacancies(): number[] {
    return [PORE, SOLID].filter((kind) => ![...this.named.values()].includes(kind));
  }

  private refuse(): never {
    const values = [...this.found].sort((a, b) => a - b);
    const absent = [...this.named.keys()].filter((value) => !this.found.has(value));
    if (values.some(Number.isNaN))
      throw new RangeError(
        `${this.who}: the scan holds NaN, or a value that is no number. Replace it by the solid's value.`,
      );
    throw explained(
      new RangeError(
        values.length > MOST_LABELS
          ? `${this.who}: this is a grey scan, with more than ${MOST_LABELS} values, such as ${values[0]}, ${values[1]} and ${values.at(-1)}. Pass ${option('threshold')}, the value below which a voxel is pore; or if its grains are numbered, ${option('pore')}.`
          : `${this.who}: the scan holds the values ${values.join(', ')}, ${absent.length > 0 ? `but no ${absent.join(' or ')}, ` : ''}and not all of them are named. Pass ${option('pore')} for those that are fluid, ${option('solid')} for those that are not, and ${option('phases')} for microporous ones; or pass a ${option('threshold')}. ${option('outside')} names what is no part of the sample.`,
      ),
    );
  }
}
