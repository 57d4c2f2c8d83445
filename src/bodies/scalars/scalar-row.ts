import { Grid } from '../../2d/grid/grid';
import { Arrangement } from '../arrangement';
import type { Body } from '../body';
import { PenaltyRow } from '../holders';
import { Placement } from '../placement';
import type { Condition } from './wall-condition';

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

/** One of a flow's bodies, and what it does to a scalar. */
export interface ScalarWall {
  readonly placement: Placement;
  readonly condition: Condition;
}

/** Copies of some walls, which take their poses. */
export function followersOf(grid: Grid, walls: readonly ScalarWall[], copies: readonly Body[]): Arrangement {
  const leaders = new Map(walls.map(({ placement }) => [placement.body, placement]));
  return new Arrangement(grid, copies, (body) => leaders.get(body) as Placement);
}
