import { ELEMENT } from '../../../axis/fft/complex';
import { padded } from '../../../support/padding';
import { WORKSPACE_FIELDS } from '../../../time/workspace';
import { VECTOR } from '../../../wasm/vector-kernels';
import { KEPT_VECTORS } from '../../../wasm/vectors';
import { inFours } from '../axis-basis';
import type { Modes } from '../modes';

/** Where the kernels find their arguments, after those of the vector kernels. `damping` is a float, and the rest are integers. */
export const ARGUMENT = {
  source: VECTOR.end,
  target: VECTOR.end + 4,
  plane: VECTOR.end + 8,
  families: VECTOR.end + 12,
  damping: VECTOR.end + 24,
  end: VECTOR.end + 64,
} as const;

/** The most fields at the nodes at once: three velocities and three vorticities. */
export const FIELDS = 6;

/**
 * Where everything lies in an arena, in bytes.
 *
 * Between the passes, a field is `mixed`: nodes along x and modes along y and z. It is stored by planes of x, so that one task can take
 * a plane to the nodes and back while it is in the cache.
 */
export class Layout {
  /** Along each axis: the slots, and the nodes that are computed, both padded. */
  readonly slots: readonly number[];
  readonly nodes: readonly number[];
  /** The tasks of the pass along x. Each has four slots of y and four of z. */
  readonly columns: number;
  /** From one velocity of a state to the next. */
  readonly series: number;
  /** Within a thread's scratch: after an FFT's spectrum, lines of any length, and planes with nodes along y and modes along z. */
  readonly lines: number;
  readonly lineStride: number;
  readonly sheets: number;
  readonly sheetStride: number;
  readonly scratch: readonly number[];
  /** A plane of one field at the nodes, by fours of y, then z, then y within its four. */
  readonly plane: number;
  readonly mixed: number;
  readonly fieldStride: number;
  readonly planeStride: number;
  /** A stepper's vectors, its constants, and then two for a source and a target that live elsewhere. */
  readonly vectors: readonly number[];
  readonly end: number;

  constructor(
    readonly modes: Modes,
    threads: number,
  ) {
    this.slots = modes.axes.map(({ slots }) => slots);
    this.nodes = modes.nodes.map(inFours);
    const [, sy, sz] = this.slots;
    const [, ny, nz] = this.nodes;
    this.columns = (sy * sz) / 16;
    this.series = 8 * modes.length;
    this.lineStride = padded(ELEMENT * Math.max(...this.nodes, ...this.slots));
    this.lines = this.lineStride;
    this.sheets = this.lines + (FIELDS + 1) * this.lineStride;
    this.sheetStride = padded(8 * ny * sz);
    this.fieldStride = padded(8 * sy * sz);
    this.planeStride = padded(FIELDS * this.fieldStride);

    // Only an axis with no FFT has matrices: four, and two more for damping. An FFT compares addresses with a sign, so scratch comes first.
    let top =
      2 ** 16 +
      modes.axes.reduce(
        (sum, { slots }, axis) => sum + (48 * slots + 256) * Math.max(this.nodes[axis], slots),
        0,
      );
    const take = (bytes: number): number =>
      (top = 4096 * Math.ceil(top / 4096) + padded(bytes)) - padded(bytes);
    this.scratch = Array.from({ length: threads }, () => take(this.sheets + FIELDS * this.sheetStride));
    this.plane = take(8 * ny * nz);
    this.mixed = take(modes.nodes[0] * this.planeStride);
    const [count, stride] = [WORKSPACE_FIELDS + KEPT_VECTORS + 2, padded(3 * this.series)];
    const first = take(count * stride);
    this.vectors = Array.from({ length: count }, (_, k) => first + k * stride);
    this.end = take(0);
  }
}
