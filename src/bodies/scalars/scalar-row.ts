import type { BaseGrid } from '../../axis/base-grid';
import { type Components, createComponents } from '../../support/field';
import { Arrangement } from '../arrangement';
import type { Body } from '../body';
import { PenaltyRow } from '../holders';
import type { Placement } from '../placement';
import type { Condition } from './wall-condition';

/** What the walls add to a scalar's tendency along one row: `push - drag T + drift . grad T`. */
export class ScalarRow {
  readonly penalty: PenaltyRow;
  readonly push: Float64Array;
  readonly drag: Float64Array;
  readonly drift: Components;
  readonly length: number;

  constructor(grid: BaseGrid) {
    this.length = grid.rowLength;
    this.penalty = new PenaltyRow(grid);
    this.push = this.penalty.push[0];
    this.drag = this.penalty.drag;
    this.drift = createComponents(grid.periods.length, this.length);
  }
}

/** One of a flow's bodies, and what it does to a scalar. */
export interface ScalarWall {
  readonly placement: Placement;
  readonly condition: Condition;
}

/** Copies of some walls, which take their poses. */
export function followersOf(
  grid: BaseGrid,
  walls: readonly ScalarWall[],
  copies: readonly Body[],
): Arrangement {
  const leaders = new Map(walls.map(({ placement }) => [placement.body, placement]));
  return new Arrangement(grid, copies, (body) => leaders.get(body) as Placement);
}
