import type { BaseGrid } from '../../axis/base-grid';
import { reportThinWall } from '../../masks/report';
import type { Arrangement } from '../arrangement';
import { FluxWalls } from './flux-walls';
import { followersOf, type ScalarRow, type ScalarWall } from './scalar-row';

/** In cells: the least thickness of a wall with a flux, and of one that holds a value. */
const [FOR_FLUX, FOR_VALUE] = [8, 3];

/** The walls of one scalar. They are copies of the flow's bodies, with masks made for that scalar. */
export class ScalarWalls {
  /** The walls that hold a value. They merge, and blend where they meet, just as solids do. */
  readonly held: Arrangement;
  readonly others: FluxWalls;
  /** Whether no wall draws the scalar to a value. */
  readonly keepsAmount: boolean;
  private checked = false;

  constructor(
    grid: BaseGrid,
    private readonly name: string,
    readonly diffusivity: number,
    walls: readonly ScalarWall[],
  ) {
    const held = walls.filter(({ condition }) => condition.holds);
    this.held = followersOf(
      grid,
      held,
      held.map(({ placement, condition }) => placement.body.forScalar(diffusivity, condition)),
    );
    this.keepsAmount = walls.every(({ condition }) => !condition.value);
    this.others = new FluxWalls(grid, diffusivity, walls);
  }

  /** Call it once the bodies themselves have been placed. It marks the rows that change in `held.changedRows`. */
  moveTo(t: number): void {
    this.held.moveTo(t);
    this.others.moveTo(t, this.held.changedRows);
    if (!this.checked) this.reportThinWalls();
  }

  row(i: number, row: ScalarRow): void {
    this.held.row(i, row.penalty);
    this.others.addTo(i, row);
  }

  private reportThinWalls(): void {
    this.checked = true;
    const coverages = this.others.walls.map(({ placement }) => placement.coverage);
    for (const coverage of coverages)
      reportThinWall(coverage, FOR_FLUX, `to set the flux of ${this.name}`, coverages);
    for (const { coverage, body } of this.held.solids)
      if (body.mask.profile !== 'sharp') reportThinWall(coverage, FOR_VALUE, `to hold ${this.name}`);
  }
}
