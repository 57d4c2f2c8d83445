import { padded } from '../../support/padding';
import { WORKSPACE_FIELDS } from '../../time/workspace';
import { COMBINE } from '../../wasm/combine';
import type { Modes } from '../modes';
import { MOST_THREADS } from '../../wasm/platform';
import { ELEMENT } from './complex';
import { MODE } from './fft';

const { ceil, max } = Math;

/** The addresses through which JavaScript passes arguments to kernels and reads their results. */
export const ARGUMENT = {
  // Integers. The combining kernels use these two as well, and have others in the gaps.
  source: COMBINE.source,
  target: COMBINE.target,
  // Floats; the last four fill two lanes each.
  unitX: 64,
  unitY: 72,
  nu: 80,
  meanX: 96,
  meanY: 112,
  forceX: 192,
  forceY: 208,
  end: COMBINE.notFinite + 64,
} as const;

/** Grid rows that go through a transform together: two lanes, each with one row as real part and one as imaginary. */
export const BLOCK = 4;

/** A span of the penalty table starts with where it ends, its kind, and the drag and push if they are uniform. */
export const SPAN = { end: 0, kind: 4, drag: 8, pushX: 16, pushY: 24, bytes: 32 } as const;
export const KIND = { fluid: 0, uniform: 1, varying: 2 } as const;

/** A varying span goes on with drag, pushX and pushY for the four rows, at each of its columns. */
export const VARYING = 3 * ELEMENT;

/** Where everything lives in WebAssembly memory, for one size of grid. All in bytes. */
export class Layout {
  readonly nx: number;
  readonly ny: number;
  readonly highestX: number;
  readonly highestY: number;
  /** Column transforms take ky two at a time; row transforms take blocks of rows. */
  readonly pairs: number;
  readonly blocks: number;
  /** The bytes of a state. */
  readonly vectorBytes: number;

  /** The fields that a stepper borrows, and one for a state that lives elsewhere. */
  readonly vectors: number[];
  /** Transformed in x but not in y: `[block][field][ky]`, with room for three fields. */
  readonly mixed: number;
  readonly fieldStride: number;
  readonly blockStride: number;
  /** The advective rate of each block. */
  readonly rates: number;
  /** The spans of each block. There is room for the worst case, but memory that is never touched costs nothing. */
  readonly penalty: number;
  readonly penaltyStride: number;
  /** Each thread's own lines. */
  readonly scratch: number[];
  readonly lineStride: number;
  readonly bytes: number;

  constructor({ nx, ny, highestX, highestY, length }: Modes) {
    [this.nx, this.ny, this.highestX, this.highestY] = [nx, ny, highestX, highestY];
    this.pairs = ceil((highestY + 1) / 2);
    this.blocks = ceil(nx / BLOCK);
    this.vectorBytes = 8 * length;
    this.fieldStride = 2 * this.pairs * MODE;
    this.blockStride = padded(3 * this.fieldStride);
    this.penaltyStride = padded(ny * (SPAN.bytes + VARYING));
    this.lineStride = padded((max(nx, ny) + BLOCK) * ELEMENT + 320);

    // The constant tables come first; twiddles take under 16 bytes per node of a line, and reordering under 4.
    let end = ARGUMENT.end + padded(20 * (nx + ny) + 1024);
    const take = (bytes: number): number => (end += padded(bytes)) - padded(bytes);
    this.rates = take(16 * this.blocks);
    this.scratch = Array.from({ length: MOST_THREADS }, () => take(4 * this.lineStride + 4096));
    this.vectors = Array.from({ length: WORKSPACE_FIELDS + 1 }, () => take(this.vectorBytes));
    this.mixed = take(this.blocks * this.blockStride);
    this.penalty = take(this.blocks * this.penaltyStride);
    this.bytes = end;
  }
}
