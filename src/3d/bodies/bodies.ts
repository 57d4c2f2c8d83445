import type { Body } from './body';
import { ACROSS, CHI, DISTANCE, ENTRY } from '../masks/coverage';

/** The force at a node is `push - drag u - across (across . u)`. These are the places of its seven numbers. */
export const [DRAG, PUSH, NORMAL, TERM] = [0, 1, 4, 7];

/** Is told the force at a node. The array is written over for the next. */
export type VisitTerm = (node: number, term: Float64Array, entry: number) => void;

/** The bodies of a flow together. Where solids overlap they act as their union does, and beds and sponges act only outside them. */
export class Bodies {
  readonly changes: boolean;
  /** For each body and entry: how much of its term acts. */
  private readonly shares: Float64Array[];
  private readonly term = new Float64Array(TERM);
  /** The bodies that share a node with another solid. */
  readonly touching = new Set<Body>();
  private t = NaN;

  constructor(readonly all: readonly Body[]) {
    this.changes = all.some(({ changes }) => changes);
    this.shares = all.map(() => new Float64Array(0));
  }

  /** The fastest decay: of all, and of those that change. A solid's rate adds to no other's. */
  rate(onlyChanging = false): number {
    let [solids, others] = [0, 0];
    for (const { role, mask, changes } of this.all)
      if (!changes && onlyChanging) continue;
      else if (role === 'solid') solids = Math.max(solids, 1 / mask.eta);
      else others += 1 / mask.eta;
    return Math.max(solids, others);
  }

  place(t: number): void {
    const { all, shares } = this;
    // Another flow may have moved a body, so each is placed even if the time is the same.
    for (const body of all) body.place(t).expect('SpectralNS3D', 3);
    if (this.changes ? t === this.t : !Number.isNaN(this.t)) return;
    this.t = t;
    this.touching.clear();
    for (let b = 0; b < all.length; b++) {
      if (shares[b].length < all[b].coverage.count)
        shares[b] = new Float64Array(all[b].coverage.nodes.length);
      shares[b].fill(1);
      for (let other = 0; other < all.length; other++)
        if (other !== b && all[other].role === 'solid') this.yieldTo(b, other);
    }
  }

  /** The term of one body at each of its nodes. */
  forEachTerm(b: number, visit: VisitTerm): void {
    const { term } = this;
    const { coverage, mask, targets, components } = this.all[b];
    const { count, nodes, values } = coverage;
    for (let entry = 0, at = 0; entry < count; entry++, at += ENTRY) {
      const rate = this.shares[b][entry] / mask.eta;
      if (rate === 0) continue;
      const root = Math.sqrt(rate);
      let through = 0;
      term[DRAG] = rate * values[at + CHI];
      for (let axis = 0; axis < 3; axis++) {
        term[NORMAL + axis] = root * values[at + ACROSS + axis];
        term[PUSH + axis] = components > 0 ? targets[3 * entry + axis] : 0;
        through += term[NORMAL + axis] * term[PUSH + axis];
      }
      for (let axis = 0; axis < 3; axis++)
        term[PUSH + axis] = term[DRAG] * term[PUSH + axis] + through * term[NORMAL + axis];
      visit(nodes[entry], term, entry);
    }
  }

  /** Walks two sorted lists of nodes together. A solid keeps the nodes to which it is nearest. */
  private yieldTo(b: number, other: number): void {
    const { coverage: own, role } = this.all[b];
    const theirs = this.all[other].coverage;
    for (let i = 0, j = 0; i < own.count && j < theirs.count;) {
      const gap = own.nodes[i] - theirs.nodes[j];
      if (gap === 0) {
        const [mine, yours] = [own.values[ENTRY * i + DISTANCE], theirs.values[ENTRY * j + DISTANCE]];
        if (role !== 'solid') this.shares[b][i] *= 1 - Math.max(theirs.values[ENTRY * j + CHI], 0);
        else if (yours < mine || (yours === mine && other < b)) this.shares[b][i] = 0;
        if (role === 'solid' && Math.max(mine, yours) <= 0) this.touching.add(this.all[b]);
      }
      if (gap <= 0) i++;
      if (gap >= 0) j++;
    }
  }
}
