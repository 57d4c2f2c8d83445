/**
 * Flow in three dimensions. The pieces keep their 2D names and options. Steppers, `solveSteady` and the error norms are in `volume-penalization`.
 *
 * @module volume-penalization/3d
 */
export { Grid } from './grid/grid';
export { type Plane, type Slice, slice } from './grid/slice';

export { difference, intersection, outside, union } from './geometry/combine';
export { mesh, type MeshOptions } from './geometry/mesh';
export { box, capsule, cylinder, disc, ellipsoid, halfSpace, sphere, torus } from './geometry/primitives';
export { type DistanceFunction, fromDistance, type Shape, type ShapeLike } from './geometry/shape';
export { extrude, revolve } from './geometry/sweep';
export { rotate, scale, translate } from './geometry/transform';

export { MaskFunction } from './masks/mask-function';
export { inlet, type InletOptions } from './bodies/inlet';
export type { PenaltyOptions, Pose } from './bodies/options';
export { PenalizedOperator } from './bodies/penalized-operator';

export { assess } from '../advice/assess';
export { recommend } from '../advice/recommend';
export { CompactDerivative } from '../grid/compact-derivative';

export type { SpectralNS3DOptions, VectorField } from './flow/options';
export type { Load, Probe, SurfacePoint, Triple } from './flow/results';
export { SpectralNS3D } from './flow/spectral-ns3d';

export type { Coefficients, SteadyResult, UnsteadyCoefficients, UnsteadyResult } from './studies/results';
export type { StreamOptions, StudyBody } from './studies/setup';
export { type RunOptions, Tunnel, windTunnel } from './studies/tunnel';
