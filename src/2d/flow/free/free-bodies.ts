import type { Arrangement } from '../../../bodies/arrangement';
import { PenaltyRow } from '../../../bodies/holders';
import { addForce } from '../../../bodies/pose';
import { mayMeet } from '../../../bodies/touching';
import { type Components, createComponents } from '../../../support/field';
import { createPoint } from '../../../support/vector';
import type { Rates } from '../../../time/equation';
import type { NodeValues } from '../state/node-values';
import { Collisions } from './collisions';
import { FreeBody } from './free-body';
import { RATE } from './freedoms';

const { max } = Math;

/** All the free bodies of one flow. They are placed from a state, and get their velocity once the flow's is known. */
export class FreeBodies {
  readonly all: readonly FreeBody[];
  readonly collisions: Collisions;
  private readonly row: PenaltyRow;
  /** Along one row. */
  private readonly velocity: Components;
  private readonly force = createPoint();

  constructor(private readonly bodies: Arrangement) {
    this.all = bodies.placements
      .filter(({ body }) => body.freedom)
      .map((placement, k) => new FreeBody(placement, k));
    const porous = this.all.find(({ placement }) => !bodies.solids.includes(placement));
    if (porous)
      throw new RangeError(
        `SpectralNS2D: the free ${porous.placement.body.shape.name} is far more porous than the other solids. Give it their eta, or role: 'solid'.`,
      );
    this.collisions = new Collisions(this.all, bodies.solids);
    this.row = new PenaltyRow(bodies.grid);
    this.velocity = createComponents(2, this.row.length);
  }

  /** Gives a new state each body's starting momentum. */
  start(state: Float64Array): void {
    for (const { offset, freedom } of this.all)
      freedom.start.forEach(
        (speed, k) => (state[offset + RATE + k] = freedom.isFree[k] ? speed * freedom.excess[k] : 0),
      );
  }

  /** Makes the bodies' masks where `place` said. `settle` must follow. */
  readonly cover = (): void => this.bodies.coverFreeBodies();

  /** Says where each body is. */
  place(state: Float64Array): void {
    for (let b = 0; b < this.all.length; b++) {
      const { pose, offset, placement } = this.all[b];
      for (let k = 0; k < RATE; k++) pose[k] = state[offset + k];
      this.bodies.setPose(placement, pose);
    }
  }

  settle(t: number, state: Float64Array, velocity: readonly NodeValues[]): void {
    if (this.all.length === 0) return;
    for (let b = 0; b < this.all.length; b++) {
      this.all[b].settle(state, velocity);
      this.bodies.setPose(this.all[b].placement, this.all[b].pose);
    }
    this.bodies.moveFreeBodies(t);
  }

  /** Finds the force of the penalty and of collisions on each body. */
  feel(velocity: readonly NodeValues[]): void {
    for (let b = 0; b < this.all.length; b++) {
      const body = this.all[b];
      const { rowStart } = body.placement.coverage;
      if (this.isAlone(body)) {
        body.feelAlone();
        continue;
      }
      body.force.fill(0);
      for (let i = 0; i < rowStart.length - 1; i++)
        if (rowStart[i] < rowStart[i + 1]) this.feelRow(body, i, velocity);
    }
    this.collisions.apply();
  }

  writeTendency(state: Float64Array, tendency: Float64Array, rates?: Rates): void {
    for (let b = 0; b < this.all.length; b++) {
      const body = this.all[b];
      body.writeTendency(state, tendency);
      if (!rates) continue;
      rates.penalty = max(rates.penalty, 1 / body.placement.body.mask.eta + body.rate('damping'));
      rates.advection = max(rates.advection, body.rate('stiffness'));
      rates.penalizedAdvection = max(rates.penalizedAdvection ?? 0, body.rate('stiffness'));
      if (body.rate('stiffness') > 0)
        rates.undampedAdvection = max(rates.undampedAdvection ?? 0, 2 * body.rate('stiffness'));
    }
  }

  /** Whether its mask meets no other, which is the usual case and needs no merging. */
  private isAlone({ placement }: FreeBody): boolean {
    const { coverage } = placement;
    const { solids } = this.bodies;
    for (let s = 0; s < solids.length; s++) {
      const other = solids[s].coverage;
      if (other !== coverage && mayMeet(coverage, other, other.reach)) return false;
    }
    return true;
  }

  /** Adds the penalty's force at the nodes of a row that the body holds. */
  private feelRow({ placement, force: total }: FreeBody, i: number, velocity: readonly NodeValues[]): void {
    const { bodies, row, force } = this;
    const { coverage } = placement;
    const { rowStart, nodes } = coverage;
    const base = i * row.length;
    const index = bodies.solids.indexOf(placement);
    for (let axis = 0; axis < 2; axis++) {
      const { data, stride } = velocity[axis];
      const start = velocity[axis].rowStart(i);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        this.velocity[axis][nodes[k] - base] = data[start + stride * (nodes[k] - base)];
    }
    bodies.row(i, row, 0);

    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = nodes[k] - base;
      if (row.holder[j] === index)
        addForce(total, placement.armAt(k), row.forceAt(j, this.velocity, j, force), -coverage.volume(k));
    }
  }
}
