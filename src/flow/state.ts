/** One named stretch of a state's numbers. */
export interface Part {
  readonly name: string;
  readonly length: number;
  /** Whether it is the spectrum of a field, which a stream carries along. */
  readonly isSpectrum?: boolean;
  /** The stiff rate L of each number, where its tendency contains `L u`. Default 0. */
  stiffness?(out: Float64Array): void;
  /** What each number's square adds to twice the energy per unit area. Default 1. */
  weights?(out: Float64Array): void;
  /** The part as a checkpoint holds it, with its length, and back again. Default: as it is. */
  readonly storedLength?: number;
  store?(values: Float64Array): Float64Array;
  restore?(stored: Float64Array): Float64Array;
}

/** Where each part lies in a state. */
export class StateLayout {
  readonly length: number;
  private readonly offsets = new Map<Part, number>();

  constructor(readonly parts: readonly Part[]) {
    this.length = parts.reduce((offset, part) => (this.offsets.set(part, offset), offset + part.length), 0);
  }

  offsetOf(part: Part): number {
    return this.offsets.get(part) as number;
  }

  view(state: Float64Array, part: Part): Float64Array {
    return state.subarray(this.offsetOf(part), this.offsetOf(part) + part.length);
  }

  stiffness(): Float64Array {
    const all = new Float64Array(this.length);
    for (const part of this.parts) part.stiffness?.(this.view(all, part));
    return all;
  }

  weights(): Float64Array {
    const all = new Float64Array(this.length).fill(1);
    for (const part of this.parts) part.weights?.(this.view(all, part));
    return all;
  }
}
