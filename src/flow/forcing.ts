import type { Grid } from '../grid/grid';
import type { Body } from '../bodies/body';

/** The linear terms along one grid line of fixed x: they add `push - drag * u` to du/dt. */
export class ForcingRow {
  readonly drag: Float64Array;
  readonly pushX: Float64Array;
  readonly pushY: Float64Array;
  /** Which body each node belongs to, where the drag is not zero, and how far that body is. */
  readonly owner: Int32Array;
  readonly distance: Float32Array;

  constructor(length: number) {
    this.drag = new Float64Array(length);
    this.pushX = new Float64Array(length);
    this.pushY = new Float64Array(length);
    this.owner = new Int32Array(length);
    this.distance = new Float32Array(length);
  }

  clear(): void {
    this.drag.fill(0);
    this.pushX.fill(0);
    this.pushY.fill(0);
  }
}

/** A body force that varies in space, as one value per node. */
export interface ForceField {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Goes up whenever the values change. */
  readonly version: number;
}

/**
 * All the bodies of a flow and its force field, merged row by row.
 *
 * Where masks overlap, the drag is the largest of theirs, so that the stability limit stays as it is. The node
 * takes the velocity of the first body that truly holds it, or else of the nearest.
 */
export class Forcing {
  /** In the order in which they claim nodes. */
  readonly bodies: readonly Body[];
  /** The largest drag anywhere. */
  readonly rate: number;
  /** Goes up whenever anything changes; `changed[i]` is its value when row i last did. */
  clock = 1;
  readonly changed: Float64Array;
  private readonly versions: Float64Array;
  private readonly touched: Uint8Array[];
  private fieldVersion = 0;

  constructor(
    grid: Grid,
    bodies: readonly Body[],
    private readonly field?: ForceField,
  ) {
    this.bodies = [...bodies.filter((body) => !body.isSponge), ...bodies.filter((body) => body.isSponge)];
    this.rate = bodies.reduce((most, { mask }) => Math.max(most, 1 / mask.eta), 0);
    this.changed = new Float64Array(grid.shape[0]).fill(this.clock);
    this.versions = new Float64Array(bodies.length);
    this.touched = this.bodies.map(({ changes }) => new Uint8Array(changes ? grid.shape[0] : 0));
  }

  /** Brings every body to time t, and notes the rows that they have entered or left. */
  moveTo(t: number): void {
    const { bodies, changed, field } = this;
    for (let b = 0; b < bodies.length; b++) {
      const body = bodies[b];
      body.moveTo(t);
      body.expect('SpectralNS2D', 2);
      if (body.version === this.versions[b]) continue;
      this.versions[b] = body.version;
      this.clock++;
      const { rowStart } = body.coverage;
      const touched = this.touched[b];
      for (let i = 0; i < touched.length; i++) {
        const now = rowStart[i + 1] > rowStart[i] ? 1 : 0;
        if (now || touched[i]) changed[i] = this.clock;
        touched[i] = now;
      }
    }
    if (field && field.version !== this.fieldVersion) {
      this.fieldVersion = field.version;
      changed.fill(++this.clock);
    }
  }

  /** The penalty alone. */
  penaltyRow(i: number, row: ForcingRow): void {
    row.clear();
    const { drag, pushX, pushY, owner, distance } = row;
    const base = i * drag.length;
    for (let b = 0; b < this.bodies.length; b++) {
      const { coverage, mask, components, targetX, targetY } = this.bodies[b];
      const { nodes, chi, distance: distances } = coverage;
      const rate = 1 / mask.eta;
      for (let k = coverage.rowStart[i], end = coverage.rowStart[i + 1]; k < end; k++) {
        const j = nodes[k] - base;
        const before = drag[j];
        const own = rate * chi[k];
        if (own > before) drag[j] = own;
        if (before === 0 || (distance[j] > 0 && distances[k] < distance[j])) {
          owner[j] = b;
          distance[j] = distances[k];
          pushX[j] = components === 0 ? 0 : drag[j] * targetX[k];
          pushY[j] = components === 0 ? 0 : drag[j] * targetY[k];
        } else if (own > before) {
          pushX[j] = (pushX[j] / before) * own;
          pushY[j] = (pushY[j] / before) * own;
        }
      }
    }
  }

  /** The penalty and the force field. */
  row(i: number, row: ForcingRow): void {
    this.penaltyRow(i, row);
    if (!this.field) return;
    const { x, y } = this.field;
    const { pushX, pushY } = row;
    for (let j = 0, node = i * pushX.length; j < pushX.length; j++, node++) {
      pushX[j] += x[node];
      pushY[j] += y[node];
    }
  }
}
