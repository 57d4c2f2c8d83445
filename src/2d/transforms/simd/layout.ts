import { ELEMENT } from '../../../axis/fft/complex';
import { MODE } from '../../../axis/fft/fft';
import { padded } from '../../../support/padding';
import { MOST_THREADS } from '../../../wasm/platform';
import { VECTOR } from '../../../wasm/vector-kernels';
import { KEPT_VECTORS } from '../../../wasm/vectors';
import type { Modes } from '../modes';

const { ceil, max } = Math;

/** The addresses through which JavaScript passes arguments to kernels and reads their results. */
export const ARGUMENT = {
  // Integers, which the vector kernels use as well.
  source: VECTOR.source,
  target: VECTOR.target,
  // The means of up to three fields, each in the first of two lanes.
  meansIn: VECTOR.end,
  meansOut: VECTOR.end + 64,
  /** Eight floats for an extension, and sixteen integers for a column stage. */
  parameters: VECTOR.end + 128,
  stage: VECTOR.end + 192,
  end: VECTOR.end + 256,
} as const;

/** Grid rows that go through a transform together: two lanes, each with one row as real part and one as imaginary. */
export const BLOCK = 4;

/** What else shares the memory. */
export interface Needs {
  /** How many vectors are lent out, and their length: at least that of a spectrum. */
  readonly vectors: number;
  readonly vectorLength: number;
  readonly bytesPerBlock: number;
  readonly stageBytes: number;
}

/** Where everything lives in WebAssembly memory, for one size of grid. All in bytes. Memory that is never touched costs nothing. */
export class Layout {
  readonly nx: number;
  readonly ny: number;
  readonly highestX: number;
  readonly highestY: number;
  /** Column transforms take ky two at a time; row transforms take blocks of rows. */
  readonly pairs: number;
  readonly blocks: number;

  /** For each axis: the wavenumber of each mode, and the cutoff at each node. */
  readonly wavenumbers: number[];
  readonly cutoffs: number[];
  /** The vectors that are lent out, then room for constants; and a copy of a vector that lives elsewhere. */
  readonly vectors: number[];
  readonly staging: number;
  /** The room for constants can hold three fields at the nodes instead, as `[block][field][j]`. */
  readonly kept: number;
  /** Transformed in x but not in y: `[block][field][ky]`, with room for three fields. */
  readonly mixed: number;
  readonly fieldStride: number;
  readonly blockStride: number;
  /** An extension's memory for each block, and the column stage's. */
  readonly extra: number;
  readonly extraStride: number;
  readonly stage: number;
  /** Each thread's own lines. */
  readonly scratch: number[];
  readonly lineStride: number;
  readonly bytes: number;

  constructor(
    { nx, ny, highestX, highestY }: Modes,
    readonly needs: Needs,
  ) {
    [this.nx, this.ny, this.highestX, this.highestY] = [nx, ny, highestX, highestY];
    this.pairs = ceil((highestY + 1) / 2);
    this.blocks = ceil(nx / BLOCK);
    this.fieldStride = 2 * this.pairs * MODE;
    this.blockStride = padded(3 * this.fieldStride);
    this.extraStride = padded(needs.bytesPerBlock);
    this.lineStride = padded((max(nx, ny) + BLOCK) * ELEMENT + 320);

    // The constant tables come first; twiddles take under 16 bytes per node of a line, and reordering under 4.
    let end = ARGUMENT.end + padded(20 * (nx + ny) + 1024);
    const take = (bytes: number): number => (end += padded(bytes)) - padded(bytes);
    this.wavenumbers = [nx, ny].map((n) => take(8 * n));
    this.cutoffs = [nx, ny].map((n) => take(8 * (n + BLOCK)));
    this.scratch = Array.from({ length: MOST_THREADS }, () => take(4 * this.lineStride + 4096));
    this.stage = take(needs.stageBytes);
    this.staging = take(8 * needs.vectorLength);
    this.vectors = Array.from({ length: needs.vectors + KEPT_VECTORS }, () => take(8 * needs.vectorLength));
    this.kept = this.vectors[needs.vectors];
    end = max(end, this.kept + padded(3 * this.blocks * ny * ELEMENT));
    this.mixed = take(this.blocks * this.blockStride);
    this.extra = take(this.blocks * this.extraStride);
    this.bytes = end;
  }
}
