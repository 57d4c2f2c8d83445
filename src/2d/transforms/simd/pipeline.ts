import type { Complex } from '../../../axis/fft/complex';
import type { Code, Int, Pair } from '../../../wasm/code';
import type { Layout } from './layout';

/** A quantity at the modes +kx and -kx, for two neighbouring ky. */
export type Sides = readonly Complex[];

/** The modes that a kernel is at. kx is not negative. */
export interface Mode {
  readonly code: Code;
  readonly kx: Pair;
  readonly ky: Pair;
  /** Reads the source spectrum there. */
  source(this: void): Sides;
}

/** Makes up to three fields from one spectrum. Their means are then added from `ARGUMENT.meansIn`. */
export interface Expansion {
  readonly name: string;
  readonly count: number;
  write(mode: Mode): Sides[];
}

/** Makes one spectrum from up to two fields, which must be multiplied by `scale`. Their means go to `ARGUMENT.meansOut`. */
export interface Contraction {
  readonly name: string;
  readonly count: number;
  write(mode: Mode, fields: readonly Sides[], scale: Pair): Sides;
}

/**
 * A calculation that goes from modes to nodes and back, so that no field need ever exist whole: a block of rows is
 * transformed, worked on and transformed back while it is in cache. Each part writes a piece of a kernel.
 */
export interface Pipeline {
  readonly name: string;
  readonly expansion: Expansion;
  /** How many of its fields go to the nodes, if not all. */
  readonly fields?: number;
  /** Whether a block needs a field at its nodes. Left out, or where it gives nothing, every block does. */
  needs?(code: Code, layout: Layout, block: Int, field: number): Int | undefined;
  /** Works on one block of each field, in place. The fields are `layout.lineStride` apart, from `lines`. */
  atNodes(code: Code, layout: Layout, block: Int, lines: Int): void;
  readonly contraction?: Contraction;
}

/** Pipelines to compile beside the plain transforms. */
export interface Extension {
  /** Equal keys mean equal kernels. */
  readonly key: string;
  readonly pipelines: readonly Pipeline[];
  /** How much memory they need for each block of rows, at `layout.extra`. */
  readonly bytesPerBlock: number;
}

export const COPY_IN: Expansion = { name: 'copyIn', count: 1, write: ({ source }) => [source()] };

export const COPY_OUT: Contraction = {
  name: 'copyOut',
  count: 1,
  write: (_, [field], scale) => field.map(({ re, im }) => ({ re: re.times(scale), im: im.times(scale) })),
};
