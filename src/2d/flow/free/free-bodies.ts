import type { Rates } from '../../../time/equation';
import type { Arrangement } from '../../../bodies/arrangement';
import { PenaltyRow } from '../../../bodies/holders';
import { addForce, RATE } from '../../../bodies/pose';
import { mayMeet } from '../../../bodies/touching';
import { addPenalty } from '../equations/terms';
import type { NodeValues } from '../state/node-values';
import { type Components, createComponents } from '../../../flow/vector-field';
import { Collisions } from './collisions';
import { FreeBody } from './free-body';

const { max } = Math;

/** All the free bodies of one flow. They are placed from a state, and get their velocity once the flow's is known. */
export class FreeBodies {
  readonly all: readonly FreeBody[];
  readonly collisions: Collisions;
  private readonly row: PenaltyRow;
  /** Along one row. */
  private readonly velocity: Components;
  private readonly force: Components;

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
    this.row = new PenaltyRow(bodies.grid.shape[1]);
    this.velocity = createComponents(this.row.length);
    this.force = createComponents(this.row.length);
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

  writeSlope(state: Float64Array, slope: Float64Array, rates?: Rates): void {
    for (let b = 0; b < this.all.length; b++) {
      const body = this.all[b];
      body.writeSlope(state, slope);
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
      if (
        other !== coverage &&
        mayMeet(coverage, other, 0, other.reach) &&
        mayMeet(coverage, other, 1, other.reach)
      )
        return false;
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
      force[axis].fill(0);
    }
    bodies.row(i, row, 0);
    addPenalty(force, this.velocity, row, 0);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = nodes[k] - base;
      if (row.holder[j] !== index) continue;
      const area = -coverage.area(k);
      addForce(
        total,
        coverage.x(k) - placement.center(0),
        coverage.y(k) - placement.center(1),
        area * force[0][j],
        area * force[1][j],
      );
    }
  }
}
