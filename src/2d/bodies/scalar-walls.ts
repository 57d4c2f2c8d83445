import { PEAK_SLOPE } from '../../walls/flux-edge';
import type { Grid } from '../grid/grid';
import { reportThinWall } from '../masks/report';
import { Arrangement } from './arrangement';
import type { Body } from './body';
import { PenaltyRow } from './holders';
import type { Placement } from './placement';
import type { Condition } from './wall-condition';

/** In cells: the least thickness of a wall with a flux, and of one that holds a value. */
const [FOR_FLUX, FOR_VALUE] = [8, 3];

/** What the walls add to a scalar's slope along one row: `push - drag T + driftX dT/dx + driftY dT/dy`. */
export class ScalarRow {
  readonly penalty: PenaltyRow;
  readonly push: Float64Array;
  readonly drag: Float64Array;
  readonly driftX: Float64Array;
  readonly driftY: Float64Array;

  constructor(readonly length: number) {
    this.penalty = new PenaltyRow(length);
    this.push = this.penalty.pushX;
    this.drag = this.penalty.drag;
    this.driftX = new Float64Array(length);
    this.driftY = new Float64Array(length);
  }
}

/** A wall with a given flux, transfer coefficient or neither. */
export interface FluxWall {
  readonly placement: Placement;
  readonly condition: Condition;
}

/** The walls of one scalar. Each is a copy of one of the flow's bodies, with a mask made for that scalar. */
export class ScalarWalls {
  /** The walls that hold a value. They merge, and blend where they meet, just as solids do. */
  readonly held: Arrangement;
  /** The others. Their weights phi multiply, so their terms add. */
  readonly others: readonly FluxWall[];
  /** The fastest decay and the fastest drift that they cause. */
  decay = 0;
  readonly drift: number;
  private readonly all: Arrangement[];
  private readonly varies: boolean;
  private t = 0;
  private checked = false;

  /** @param leaders - Where the bodies themselves are. */
  constructor(
    grid: Grid,
    private readonly name: string,
    readonly diffusivity: number,
    walls: readonly (readonly [Body, Condition])[],
    leaders: (body: Body) => Placement,
  ) {
    const [held, others] = [true, false].map((holds) =>
      walls.filter(([, condition]) => condition.holds === holds),
    );
    this.all = [held, others].map(
      (some) =>
        new Arrangement(
          grid,
          some.map(([body, condition]) => body.forScalar(diffusivity, condition)),
          leaders,
        ),
    );
    [this.held] = this.all;
    this.others = this.all[1].placements.map((placement, k) => ({ placement, condition: others[k][1] }));
    this.varies = others.some(
      ([, { value, flux, transfer }]) => value?.varies || flux?.varies || transfer?.varies,
    );
    this.drift = others.length > 0 ? (diffusivity * PEAK_SLOPE) / Math.min(...grid.spacing) : 0;
  }

  /** Call it once the bodies themselves have been placed. It marks the rows that change in `held.changedRows`. */
  moveTo(t: number): void {
    const { all, held } = this;
    this.t = t;
    for (let k = 0; k < all.length; k++) all[k].moveTo(t);
    const { changedRows } = all[1];
    for (let i = 0; i < changedRows.length; i++) held.changedRows[i] |= this.varies ? 1 : changedRows[i];
    changedRows.fill(0);
    if (this.checked) return;
    this.checked = true;
    for (const { placement } of this.others)
      reportThinWall(placement.coverage, FOR_FLUX, `to set the flux of ${this.name}`);
    for (const { coverage, body } of held.solids)
      if (body.mask.profile !== 'sharp') reportThinWall(coverage, FOR_VALUE, `to hold ${this.name}`);
  }

  row(i: number, row: ScalarRow): void {
    const { t, diffusivity, others } = this;
    const { push, drag, driftX, driftY } = row;
    this.held.row(i, row.penalty);
    driftX.fill(0);
    driftY.fill(0);
    for (let w = 0; w < others.length; w++) {
      const { coverage } = others[w].placement;
      const { value, flux, transfer } = others[w].condition;
      const { across, nodes, rowStart, xs, ys, distance } = coverage;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const b = across[3 * k];
        if (!(b > 0)) continue;
        const j = nodes[k] - i * row.length;
        driftX[j] += diffusivity * b * across[3 * k + 1];
        driftY[j] += diffusivity * b * across[3 * k + 2];
        if (!flux && !transfer) continue;
        // A condition is read on the surface itself.
        const x = xs[i] - distance[k] * across[3 * k + 1];
        const y = ys[j] - distance[k] * across[3 * k + 2];
        const h = transfer?.at(t, x, y) ?? 0;
        push[j] += b * ((flux?.at(t, x, y) ?? 0) + h * (value?.at(t, x, y) ?? 0));
        drag[j] += b * h;
        this.decay = Math.max(this.decay, drag[j]);
      }
    }
  }

  /** phi at each node: the weight of the fluid, for the walls that hold no value. */
  weights(): Float64Array {
    const phi = new Float64Array(this.held.grid.size).fill(1);
    for (const { placement } of this.others) {
      const { count, nodes, chi } = placement.coverage;
      for (let k = 0; k < count; k++) phi[nodes[k]] *= Math.max(1 - chi[k], 1e-4);
    }
    return phi;
  }
}
