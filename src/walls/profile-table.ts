import type { WallNode } from './edge';

/** A mask at one spacing. It is 1 below `full`, and 0 from `clear` on. */
export interface Profile {
  readonly full: number;
  readonly clear: number;
  chi(this: void, distance: number): number;
}

/** Rows for each doubling of the spacing, and intervals in a row. Straight lines between them are good to about 2e-5. */
const ROWS = 128;
const INTERVALS = 768;

/** A node reads the profiles of spacings up to this many times its own. */
export const OVERREACH = 1 + 1 / ROWS;

/** The table starts this many doublings below the finest spacing, as that along an oblique normal is less. */
const BELOW = 2;

/** One profile, sampled evenly. */
class Row {
  private readonly values: Float32Array;
  private readonly full: number;
  private readonly density: number;

  constructor({ full, clear, chi }: Profile) {
    this.full = full;
    this.density = INTERVALS / (clear - full);
    this.values = new Float32Array(INTERVALS + 1);
    this.values[0] = 1;
    for (let k = 1; k < INTERVALS; k++) this.values[k] = chi(full + k / this.density);
  }

  at(distance: number): number {
    const { values } = this;
    const place = (distance - this.full) * this.density;
    if (place <= 0) return 1;
    if (!(place < values.length - 1)) return 0;
    const k = place | 0;
    return values[k] + (place - k) * (values[k + 1] - values[k]);
  }
}

/** chi by distance and spacing, in a table that fills as it is used. A moving mask reads it at each node of each stage. */
export class ProfileTable {
  private readonly rows: (Row | undefined)[] = [];
  private readonly inverse: number;

  constructor(
    finest: number,
    private readonly profileAt: (spacing: number) => Profile,
  ) {
    this.inverse = 2 ** BELOW / finest;
  }

  writeChi(node: WallNode): void {
    let ratio = node.spacing * this.inverse;
    let first = 0;
    for (; ratio >= 2; ratio *= 0.5) first += ROWS;
    const place = first + ROWS * (ratio - 1);
    const row = place | 0;
    const finer = (this.rows[row] ?? this.fill(row)).at(node.distance);
    const coarser = (this.rows[row + 1] ?? this.fill(row + 1)).at(node.distance);
    node.chi = finer + (place - row) * (coarser - finer);
  }

  private fill(row: number): Row {
    const { rows } = this;
    while (rows.length <= row + 1) rows.push(undefined);
    const ratio = 2 ** Math.floor(row / ROWS) * (1 + (row % ROWS) / ROWS);
    return (rows[row] = new Row(this.profileAt(ratio / this.inverse)));
  }
}
