/**
 * Grids, shapes, masks, derivatives, time steppers and the spectral flow solver.
 *
 * @module volume-penalization
 */
export type { Axis } from './grid/axis';
export type { Field } from './grid/field';
export type { Wall, WallPlacement } from './grid/fit';
export { type FittedGridOptions, type GradedGridOptions, Grid, type GridOptions } from './grid/grid';
export type { Zone } from './grid/graded-axis';
export { maxError, meanError, type NormOptions, observedOrder, rmsError } from './grid/norms';
export type { Cluster } from './grid/stretching';

export { difference, intersection, outside, union } from './geometry/combine';
export { fromLevelSet, type LevelSetOptions } from './geometry/level-set';
export { naca } from './geometry/naca';
export { plate } from './geometry/plate';
export { type FillRule, polygon } from './geometry/polygon';
export { capsule, circle, ellipse, halfPlane, interval, rectangle } from './geometry/primitives';
export {
  type Bounds,
  type CustomShapeOptions,
  type DistanceFunction,
  fromDistance,
  type Shape,
  type ShapeLike,
} from './geometry/shape';
export { rotate, scale, translate } from './geometry/transform';

export { assess, type Assessment, type Finding } from './advice/assess';
export type { PenaltyOptions, Target } from './bodies/body';
export type { Scheme } from './masks/channel';
export { inlet, type InletOptions } from './bodies/inlet';
export { MaskFunction, type MaskOptions, type Profile } from './masks/mask-function';
export type { DegreeOfFreedom, FreeOptions } from './bodies/freedom';
export type { Distribution, WallCondition } from './bodies/wall-condition';
export type { Pose } from './bodies/pose';
export { PenalizedOperator } from './bodies/penalized-operator';
export { type FlowScales, recommend, type Recommendation, type RecommendOptions } from './advice/recommend';

export { CompactDerivative, type CompactDerivativeOptions } from './compact/compact-derivative';

export type {
  Equation,
  JacobianProduct,
  Preconditioner,
  Rates,
  RightHandSide,
  State,
  Workspace,
} from './time/equation';
export { ETDRK4Stepper } from './time/etdrk4';
export type { SteadyProgress } from './time/newton';
export { RK4Stepper } from './time/rk4';
export type { AdvanceOptions, AdvanceResult, AsyncAdvanceOptions } from './time/run';
export type { Observe, Observer, Progress } from './time/schedule';
export { StabilizedStepper } from './time/stabilized';
export { StabilityError } from './time/stability';
export { ConvergenceError, solveSteady, type SteadyOptions } from './time/steady';
export { Stepper } from './time/stepper';

export type { BackendChoice } from './flow/choose-backend';
export type { DriveOptions } from './flow/options';
export type { VectorField } from './flow/vector-field';
export type { ScalarField } from './flow/initial-state';
export type { ScalarOptions } from './flow/scalar';
export type { Load } from './flow/load';
export type { SurfacePoint } from './flow/surface';
export type { Probe } from './flow/snapshot';
export type { SpectralNS2DOptions } from './flow/options';
export { SpectralNS2D } from './flow/spectral-ns2d';

export type { Range, Vector } from './support/vector';
export { setWarningHandler, type Warning, type WarningHandler } from './support/warnings';
