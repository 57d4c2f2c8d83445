import type { Bounds } from '../../support/bounds';
import type { PenaltyOptions } from '../bodies/options';
import type { ScalarOptions } from '../flow/scalars/scalar';
import type { ShapeLike } from '../geometry/shape';

/** A shape, or a shape with any of the options of `PenalizedOperator`, such as a `motion`. */
export type StudyBody = ShapeLike | ({ shape: ShapeLike } & PenaltyOptions);

export interface StreamOptions {
  /** The kinematic viscosity, and the speed of the stream, which runs along +x. */
  nu: number;
  speed: number;
  /** The length that coefficients and the Strouhal number refer to, such as a diameter or a chord. */
  length: number;
  /** Cells per `length` at the bodies. Default: enough for a steady drag to 0.5 %, and a run's to 2 %. */
  cells?: number;
  /** A box that the bodies never leave. Default: found from their shapes and motions; a free body gets 0.7 of its size each way. */
  region?: Bounds;
  /** What the stream carries, as for `SpectralNS2D`. Each body gives its own conditions. */
  scalars?: Readonly<Record<string, ScalarOptions>>;
  /** The value of each scalar in the stream that comes in. Default: its `reference`. */
  inflow?: PenaltyOptions['scalars'];
  threads?: number;
  /** Receives the line that says which resolution was chosen. Default `console.log`. */
  log?: (line: string) => void;
}

export const STREAM_OPTIONS = [
  'nu',
  'speed',
  'length',
  'cells',
  'region',
  'scalars',
  'inflow',
  'threads',
  'log',
];
