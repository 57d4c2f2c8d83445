/**
 * Ready studies that choose the box, the grid, eta, the mask and the solver for you, and the statistics that they use.
 *
 * @module volume-penalization/studies
 */
export { channel, type ChannelOptions } from './channel';
export { converge, type Convergence, type ConvergeOptions } from './converge';
export { type ForceHistory, ForceRecorder } from './force-recorder';
export { permeability, type Permeability, type PermeabilityOptions } from './permeability';
export type { Coefficients, SteadyResult, UnsteadyCoefficients, UnsteadyResult } from './results';
export { RunningMean } from './running-mean';
export type { StreamOptions, StudyBody } from './setup';
export { findPeriod, type Period, type Statistics, statistics } from './statistics';
export type { AsyncRunOptions, RunOptions, Tunnel } from './tunnel';
export { windTunnel } from './wind-tunnel';
