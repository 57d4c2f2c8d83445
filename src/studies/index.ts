/**
 * Ready studies that choose the box, the grid, eta, the mask and the solver for you, and the statistics that they use.
 *
 * @module volume-penalization/studies
 */
export { channel, type ChannelOptions } from '../2d/studies/channel';
export { converge, type Convergence, type ConvergeOptions } from '../analysis/converge';
export { type ForceHistory, type ForceHistory3D, ForceRecorder } from './force-recorder';
export { permeability, type Permeability, type PermeabilityOptions } from '../2d/studies/permeability';
export type { Coefficients, SteadyResult, UnsteadyCoefficients, UnsteadyResult } from '../2d/studies/results';
export { RunningMean } from './running-mean';
export type { StreamOptions, StudyBody } from '../2d/studies/options';
export { findPeriod, type Period, type Statistics, statistics } from '../analysis/statistics';
export type { AsyncRunOptions, RunOptions, Tunnel } from '../2d/studies/tunnel';
export { windTunnel } from '../2d/studies/wind-tunnel';
export { polar, type Polar, type PolarOptions, type PolarPoint } from '../2d/studies/polar';
export type { TunnelSteadyOptions } from './tunnel';
