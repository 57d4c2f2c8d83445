import type { MaskOptions, SpectralNS2D } from 'volume-penalization';

/** One computed figure beside its published value. */
export interface Measure {
  name: string;
  value: number;
  published: number;
  /** The relative difference allowed. */
  within: number;
}

export interface Case {
  title: string;
  source: string;
  /** The resolution that must pass, and coarser ones for the test of error bars. */
  resolution: number;
  starts: number[];
  /** Some cases can be run with another mask than the matched one. */
  run(resolution: number, mask?: Partial<MaskOptions>): { flow: SpectralNS2D; measures: Measure[] };
}

export function relativeDifference({ value, published }: Measure): number {
  return value / published - 1;
}

export const measure = (name: string, value: number, published: number, within: number): Measure => ({
  name,
  value,
  published,
  within,
});

/** A zone's range along an axis that it leaves alone. */
export const ALONE = [-Infinity, Infinity];
