import type { MaskNode } from './edge';

const { clz32, floor } = Math;

/** Entries for each doubling of the spacing. Straight lines between them are good to about 1e-5. */
const ENTRIES = 128;

/** The table starts this many doublings below the finest spacing, as that along an oblique normal is less. */
const BELOW = 2;

/** Numbers that vary smoothly with a node's spacing, in a table that fills as it is used. A moving mask reads it at each node. */
export class SpacingTable {
  /** Those of the node last read. */
  readonly values: Float64Array;
  private table = new Float64Array(0);
  private readonly inverse: number;

  constructor(
    finest: number,
    count: number,
    private readonly exact: (spacing: number) => readonly number[],
  ) {
    this.values = new Float64Array(count);
    this.inverse = 2 ** BELOW / finest;
  }

  read({ spacing }: MaskNode): Float64Array {
    const { values } = this;
    const count = values.length;
    const ratio = spacing * this.inverse;
    const doublings = 31 - clz32(ratio);
    const place = ENTRIES * (doublings + ratio / (1 << doublings) - 1);
    const entry = floor(place) | 0;
    const at = count * entry;
    if (at + count >= this.table.length || Number.isNaN(this.table[at] + this.table[at + count]))
      this.fill(entry);
    const { table } = this;
    for (let k = 0; k < count; k++)
      values[k] = table[at + k] + (place - entry) * (table[at + count + k] - table[at + k]);
    return values;
  }

  /** Works out an entry and the next. */
  private fill(first: number): void {
    const { table, values } = this;
    const needed = values.length * (first + 2);
    if (table.length < needed)
      (this.table = new Float64Array(needed + values.length * ENTRIES).fill(NaN)).set(table);
    for (let entry = first; entry < first + 2; entry++) {
      const ratio = 2 ** floor(entry / ENTRIES) * (1 + (entry % ENTRIES) / ENTRIES);
      this.table.set(this.exact(ratio / this.inverse), values.length * entry);
    }
  }
}
