/**
 * Grids, shapes, masks, derivatives, time steppers and the spectral flow solver.
 *
 * @module volume-penalization
 */
export type { Axis } from './axis/axis';
export type { Field } from './support/field';
export type { Wall, WallPlacement } from './axis/fit';
export { type FittedGridOptions, Grid } from './2d/grid/grid';
export type { BaseGrid, GradedGridOptions, GridOptions } from './axis/base-grid';
export type { Zone } from './axis/graded-axis';
export { maxError, meanError, type NormOptions, observedOrder, rmsError } from './grid/norms';
export type { Cluster } from './axis/stretching';

export { difference, intersection, outside, union } from './2d/geometry/combine';
export { fromLevelSet, type LevelSetOptions } from './2d/geometry/level-set';
export { naca } from './2d/geometry/naca';
export { plate } from './2d/geometry/plate';
export { type FillRule, polygon } from './2d/geometry/polygon';
export { capsule, circle, ellipse, halfPlane, interval, rectangle } from './2d/geometry/primitives';
export { type Bounds } from './support/bounds';
export { type CustomShapeOptions } from './geometry/custom';
export { type DistanceFunction, fromDistance, type Shape, type ShapeLike } from './2d/geometry/shape';
export { rotate, scale, translate } from './2d/geometry/transform';

export { assess, type Assessment, type Finding } from './advice/assess';
export type { PenaltyOptions } from './2d/bodies/options';
export type { Role, Target } from './walls/penalty';
export type { Scheme } from './walls/channel';
export { inlet, type InletOptions } from './2d/bodies/inlet';
export { MaskFunction } from './2d/masks/mask-function';
export type { BaseMask, MaskOptions, Profile } from './walls/base-mask';
export type { DegreeOfFreedom, FreeOptions } from './bodies/freedom';
export type { Distribution, WallCondition } from './2d/bodies/options';
export type { Pose } from './2d/bodies/options';
export { PenalizedOperator } from './2d/bodies/penalized-operator';
export { type FlowScales } from './advice/seepage';
export { recommend, type Recommendation, type RecommendOptions } from './advice/recommend';

export { CompactDerivative, type CompactDerivativeOptions } from './grid/compact-derivative';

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

export type { BackendChoice } from './wasm/backend';
export type { DriveOptions } from './2d/flow/equations/drive';
export type { VectorField } from './2d/flow/equations/drive';
export type { ScalarField } from './2d/flow/initial-state';
export type { ScalarOptions } from './2d/flow/scalars/scalar';
export type { Load } from './2d/flow/measure/surface';
export type { SurfacePoint } from './2d/flow/measure/surface';
export type { Probe } from './2d/flow/measure/snapshot';
export type { SpectralNS2DOptions } from './2d/flow/system/options';
export { SpectralNS2D } from './2d/flow/spectral-ns2d';

export type { Range, Vector } from './support/vector';
export { setWarningHandler, type Warning, type WarningHandler } from './support/warnings';
export { reword } from './support/wording';
