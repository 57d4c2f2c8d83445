import { type Axis, indexAt } from '../../axis/axis';
import { type AxisModes } from '../../axis/modes/axis-modes';
import { modesOf } from '../../axis/modes/graded-modes';
import { type Dense, dense, dot } from '../../support/dense';

const { cos, PI, sin, SQRT2 } = Math;

/**
 * The two families of modes along an axis. A velocity is in the `NORMAL` one along its own axis, and in the `PLAIN` one along the others.
 *
 * | Slot   | Plain   | Normal   |
 * | ------ | ------- | -------- |
 * | 2m     | cos m x | -sin m x |
 * | 2m + 1 | sin m x | cos m x  |
 *
 * So `d plain / dx = k normal` and `d normal / dx = -k plain`, slot by slot: a curl, a divergence and a projection never mix slots, as
 * on a staggered grid. A flow that is its own mirror image has only the even slots, and needs only half the nodes.
 */
export const [PLAIN, NORMAL] = [0, 1];

/** Slots and nodes are stored in fours, which is what two SIMD vectors hold. */
export const inFours = (count: number): number => 4 * Math.ceil(count / 4);

/** The real modes of one periodic axis, each with a mean square of 1. On a graded axis they stand in for cosines and sines. */
export class AxisBasis {
  readonly modes: AxisModes;
  /** The nodes that are computed: all, or those up to the mirror. */
  readonly nodes: number;
  /** The slots in use, and with padding. */
  readonly used: number;
  readonly slots: number;
  readonly wavenumbers: Float64Array;
  private readonly known: Dense[] = [];

  constructor(
    readonly axis: Axis,
    readonly isMirrored = false,
  ) {
    this.modes = modesOf(axis);
    this.nodes = isMirrored ? axis.count / 2 + 1 : axis.count;
    this.used = (isMirrored ? 1 : 2) * (this.modes.highest + 1);
    this.slots = inFours(this.used);
    this.wavenumbers = new Float64Array(this.slots).map(
      (_, slot) => this.modes.wavenumbers[this.whole(slot) >> 1] ?? 0,
    );
  }

  /** The slot that holds a constant in one family, or -1. */
  constantSlot(family: number): number {
    return this.isMirrored && family === NORMAL ? -1 : family;
  }

  /** The value of each slot's mode at an index, which need not be whole. */
  valuesAt(index: number, family: number): Float64Array {
    const { highest, basis } = this.modes;
    const half = highest + 1;
    const waves = new Float64Array(2 * half).map((_, k) =>
      (k < half ? cos : sin)((2 * PI * (k % half) * index) / this.axis.count),
    );
    return new Float64Array(this.used).map((_, slot) => {
      const [row, factor] = this.rowOf(slot, family);
      return factor * (basis ? dot(waves, basis.fromFourier[row]) : waves[row]);
    });
  }

  /** By nodes and slots. */
  toNodes(family: number): Dense {
    return (this.known[family] ??= Array.from({ length: this.nodes }, (_, node) =>
      this.valuesAt(node, family),
    ));
  }

  /** By slots and nodes. The modes are orthonormal, so it is the transpose, weighted by each node's share of the axis. */
  toModes(family: number): Dense {
    const values = this.toNodes(family);
    const { widths, length } = this.axis;
    const copies = (node: number): number => (this.isMirrored && node > 0 && node < this.nodes - 1 ? 2 : 1);
    return dense(
      this.used,
      this.nodes,
      (slot, node) => (values[node][slot] * copies(node) * widths[node]) / length,
    );
  }

  /** From the slots of another basis to these. Beyond the other's span, the values at its ends go on. */
  from(other: AxisBasis, family: number): Dense {
    const { nodes, widths, length } = this.axis;
    const [low] = other.axis.nodes;
    const within = (x: number): number => Math.min(Math.max(x, low), low + other.axis.length);
    const [own, theirs] = [this, other].map((basis) =>
      Array.from(nodes, (x, node) =>
        basis.valuesAt(basis === this ? node : indexAt(other.axis, within(x)), family),
      ),
    );
    return dense(
      this.used,
      other.used,
      (row, column) =>
        widths.reduce((sum, width, node) => sum + width * own[node][row] * theirs[node][column], 0) / length,
    );
  }

  /** The damping of short waves in coarse cells, per unit speed, if the axis is graded. */
  damping(family: number): Dense | undefined {
    const { basis } = this.modes;
    const rows = Array.from({ length: this.used }, (_, slot) => this.rowOf(slot, family));
    return (
      basis &&
      dense(
        this.used,
        this.used,
        (p, q) => Math.sign(rows[p][1] * rows[q][1]) * basis.damping[rows[p][0]][rows[q][0]],
      )
    );
  }

  /** Which of the axis' even and then odd modes a slot holds, and times what. */
  private rowOf(slot: number, family: number): [number, number] {
    const [m, isOdd] = [this.whole(slot) >> 1, this.whole(slot) % 2 !== family];
    if (m === 0) return [0, Number(!isOdd)];
    return [m + (isOdd ? this.modes.highest + 1 : 0), isOdd && family === NORMAL ? -SQRT2 : SQRT2];
  }

  private whole(slot: number): number {
    return this.isMirrored ? 2 * slot : slot;
  }
}
