import type { BaseGrid } from '../axis/base-grid';
import type { Role } from '../walls/penalty';
import { Blend } from './blend';
import type { Body } from './body';
import { addPorous, addSolid, type PenaltyRow } from './holders';
import { createPlacement, type Placement } from './placement';
import { createPose, type PoseVector } from './pose';

const { max, min } = Math;

const ORDER: readonly Role[] = ['solid', 'porous', 'sponge'];

/** A body with no role is a porous bed if the flow reaches a cell into it and its eta is this many times the solids' least. */
const BED = 10;

function rolesOf(grid: BaseGrid, bodies: readonly Body[]): Role[] {
  const least = bodies.reduce(
    (eta, { mask, role = 'solid' }) => (role === 'solid' ? min(eta, mask.eta) : eta),
    Infinity,
  );
  return bodies.map(
    ({ role, mask }) =>
      role ?? (mask.eta >= BED * least && mask.layer >= max(...grid.spacing) ? 'porous' : 'solid'),
  );
}

/** What messages call the flow on a grid. */
export function flowName({ dimension }: BaseGrid): string {
  return `SpectralNS${dimension}D`;
}

/** All the bodies of one flow, placed at one time. */
export class Arrangement {
  /** Solids in the order listed; then porous beds, then sponges. */
  readonly placements: readonly Placement[];
  readonly solids: readonly Placement[];
  /** The largest drag anywhere, and of any body that changes with time. */
  readonly rate: number;
  readonly movingRate: number;
  /** 1 for each row that has changed since its reader last cleared the mark. */
  readonly changedRows: Uint8Array;
  /** Where solids rub on each other. */
  readonly blend: Blend;
  /** Whatever was worked out from the bodies' places. It is emptied when one moves. */
  readonly derived = new Map<unknown, unknown>();
  private readonly poses: PoseVector[];
  private readonly moved: Uint8Array;

  /** @param leaders - For the walls of a scalar: where each body that they copy is. */
  constructor(
    readonly grid: BaseGrid,
    bodies: readonly Body[],
    private readonly leaders?: (body: Body) => Placement,
  ) {
    const roles = rolesOf(grid, bodies);
    const rank = (body: Body): number => ORDER.indexOf(roles[bodies.indexOf(body)]);
    this.placements = bodies.toSorted((a, b) => rank(a) - rank(b)).map(createPlacement);
    this.solids = this.placements.filter(({ body }) => rank(body) === 0);
    this.rate = bodies.reduce((most, { mask }) => max(most, 1 / mask.eta), 0);
    this.movingRate = bodies.reduce(
      (most, { mask, changes }) => (changes ? max(most, 1 / mask.eta) : most),
      0,
    );
    this.changedRows = new Uint8Array(grid.rows);
    this.poses = bodies.map(({ dimension }) => createPose(dimension));
    this.moved = new Uint8Array(bodies.length).fill(1);
    this.blend = new Blend(grid, this.solids, (i, row) => this.mergeSolids(i, row));
  }

  placementOf(body: Body): Placement {
    return this.placements.find((placement) => placement.body === body) as Placement;
  }

  /** Says where a free body is to go. */
  setPose(placement: Placement, pose: PoseVector): void {
    this.poses[this.placements.indexOf(placement)].set(pose);
  }

  /** Puts every body where it is at time t. */
  moveTo(t: number): void {
    this.moveDrivenBodies(t);
    this.moveFreeBodies(t);
  }

  /** The first half of `moveTo`, which `moveFreeBodies` must complete. */
  moveDrivenBodies(t: number): void {
    for (let b = 0; b < this.placements.length; b++) {
      const { changes, freedom } = this.placements[b].body;
      if (changes && !freedom) this.move(b, t);
    }
  }

  /** Makes the free bodies' masks ahead of `moveFreeBodies`, as their velocity depends on them. */
  coverFreeBodies(): void {
    for (let b = 0; b < this.placements.length; b++) {
      if (!this.placements[b].body.freedom) continue;
      this.markRows(this.placements[b]);
      this.placements[b].cover(this.poses[b]);
    }
  }

  moveFreeBodies(t: number): void {
    for (let b = 0; b < this.placements.length; b++) if (this.placements[b].body.freedom) this.move(b, t);
    this.merge();
  }

  private move(b: number, t: number): void {
    const placement = this.placements[b];
    const pose = this.poses[b];
    const { path, leader } = placement.body;
    if (leader && this.leaders) pose.set(this.leaders(leader).pose);
    else path?.poseAt(t, pose);
    placement.t = t;
    if (!placement.differsFrom(pose)) return;
    // The marks come first, so that they stand even if a callback throws.
    this.moved[b] = 1;
    this.markRows(placement);
    placement.place(t, pose);
    this.markRows(placement);
    placement.expect(flowName(this.grid), leader ? 1 : this.grid.dimension);
  }

  private merge(): void {
    const { moved } = this;
    if (!moved.includes(1)) return;
    if (this.derived.size > 0) this.derived.clear();
    this.blend.update(moved, this.changedRows);
    moved.fill(0);
  }

  /** The penalty along row i: of the solids, and of the porous bodies among the first `count` placements. */
  row(i: number, row: PenaltyRow, count = this.placements.length): void {
    this.mergeSolids(i, row);
    this.blend.apply(i, row);
    for (let b = this.solids.length; b < count; b++) addPorous(row, i, this.placements[b]);
  }

  /** Whether any body has a node in row i. */
  meetsRow(i: number): boolean {
    for (let b = 0; b < this.placements.length; b++) if (this.placements[b].coverage.meetsRow(i)) return true;
    return false;
  }

  /** The largest size of one component of any target. */
  speed(axis: number): number {
    let most = 0;
    for (let b = 0; b < this.placements.length; b++) most = max(most, this.placements[b].speeds[axis]);
    return most;
  }

  /** The fraction of the box that the solids' masks cover, overlaps counted twice. */
  solidFraction(): number {
    let volume = 0;
    for (const { coverage } of this.solids)
      for (let k = 0; k < coverage.count; k++) volume += coverage.chi[k] * coverage.volume(k);
    return volume / this.grid.boxVolume;
  }

  private mergeSolids(i: number, row: PenaltyRow): void {
    row.clear();
    for (let b = 0; b < this.solids.length; b++) addSolid(row, i, this.solids[b], b);
  }

  private markRows({ coverage }: Placement): void {
    const { changedRows } = this;
    const { count } = coverage;
    if (count === 0) return;
    for (let i = coverage.row(0), last = coverage.row(count - 1); i <= last; i++)
      if (coverage.meetsRow(i)) changedRows[i] = 1;
  }
}
