import { callable, checkOptions, flag, integer, oneOf, positive, refuse } from '../support/checks';
import { memorySize, MOST_THREADS } from '../wasm/platform';
import type { SideCondition } from './pores/block';
import type { Scan } from './scan';
import { ALONE, type Exchange } from './slabs/exchange';

export type ScanAxis = 'x' | 'y' | 'z';

/**
 * - `sealed`: walls at the sides and a pressure at each end, as in a laboratory.
 * - `mirrored`: the sample is one of an endless array of its mirror images, so its sides have no friction.
 * - `periodic`: the sample repeats along all three axes.
 */
export type ScanBoundary = 'sealed' | 'mirrored' | 'periodic';

/** How far a solve has come. */
export interface ScanProgress {
  readonly iterations: number;
  /** The permeability so far, the formation factor or the conductivity. */
  readonly value: number;
  /** Its relative error, roughly. The solve ends when this is below the tolerance. */
  readonly error: number;
}

/** The processes that share a solve, from `withMpi` in `volume-penalization/mpi`. */
export interface World {
  /** This process's number, from 0, and how many there are. */
  readonly rank: number;
  readonly size: number;
  /** @internal */
  readonly exchange: Exchange;
  /** @internal How many of them share this machine's memory. */
  readonly here: number;
}

export interface ScanSolveOptions {
  /** The direction of the flow. Default 'x'. */
  axis?: ScanAxis;
  /** Default 'sealed'. */
  boundary?: ScanBoundary;
  /** Splits each voxel into this many along each axis. Default 1. */
  refine?: number;
  /** The relative error that the solver may leave. Default 0.001. Single precision sets a floor of about 1e-6. */
  tolerance?: number;
  /** Default 500. */
  maxIterations?: number;
  /** Whether the result has `grid` and `fields`. Default false. */
  fields?: boolean;
  /** Default: one for each core, if the scan is large enough; in a `world` of several processes, one each. A scan gets at least one for every 14 million pores. */
  threads?: number;
  /** The bytes that the solve may use. Default: all that the machine has. */
  memory?: number;
  /** Whether to show progress on a terminal. Default true. */
  progress?: boolean;
  /** Called after each iteration. */
  onProgress?: (progress: ScanProgress) => void;
  /** Aborting it rejects the promise. */
  signal?: AbortSignal;
  /** Shares the scan out among processes. Each gets the same numbers, and the fields of its own slices. */
  world?: World;
}

/** Options that have been checked, with their defaults. */
export type Settings = Required<Omit<ScanSolveOptions, 'threads' | 'signal' | 'world'>> &
  Pick<ScanSolveOptions, 'threads' | 'signal'> & {
    readonly who: string;
    /** The axis as a number, and what lies beyond each pair of faces. */
    readonly along: number;
    readonly edges: readonly SideCondition[];
    readonly processes: Exchange;
  };

export const AXES: readonly ScanAxis[] = ['x', 'y', 'z'];

const SIDES: Record<ScanBoundary, SideCondition> = { sealed: 'wall', mirrored: 'mirror', periodic: 'wrap' };

export const SOLVE_OPTIONS = [
  'axis',
  'boundary',
  'refine',
  'tolerance',
  'maxIterations',
  'fields',
  'threads',
  'memory',
  'progress',
  'onProgress',
  'signal',
  'world',
];

export function settingsOf(who: string, scan: Scan, options: ScanSolveOptions): Settings {
  if (typeof scan?.crop !== 'function')
    refuse(who, 'the scan', 'a Scan, from Scan.fromArray or from await readScan', scan);
  checkOptions(who, options, SOLVE_OPTIONS);
  const { threads, signal, world, tolerance = 1e-3 } = options;
  const axis = oneOf(who, 'axis', options.axis ?? 'x', AXES);
  const boundary = oneOf(who, 'boundary', options.boundary ?? 'sealed', Object.keys(SIDES) as ScanBoundary[]);
  if (!(positive(who, 'tolerance', tolerance) < 1))
    refuse(who, 'tolerance', 'a fraction below 1, such as 0.001', tolerance);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    refuse(who, 'signal', 'an AbortSignal', signal);
  return {
    who,
    axis,
    boundary,
    tolerance,
    signal,
    along: AXES.indexOf(axis),
    edges: AXES.map((name) => (name === axis && boundary !== 'periodic' ? 'open' : SIDES[boundary])),
    refine: integer(who, 'refine', options.refine ?? 1, 1),
    maxIterations: integer(who, 'maxIterations', options.maxIterations ?? 500, 1),
    fields: flag(who, 'fields', options.fields ?? false),
    threads: threads === undefined ? undefined : integer(who, 'threads', threads, 1, MOST_THREADS),
    memory: positive(who, 'memory', options.memory ?? memorySize() / (world?.here ?? 1)),
    progress: flag(who, 'progress', options.progress ?? true),
    onProgress: callable(who, 'onProgress', options.onProgress ?? ((): void => {})),
    processes:
      world === undefined
        ? ALONE
        : (world?.exchange ?? refuse(who, 'world', 'what withMpi passes to its program', world)),
  };
}
