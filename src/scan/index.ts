/**
 * The permeability, the tortuosity and the conductivity of a 3D scan. `readScan`, in `volume-penalization/io`, opens the files.
 *
 * @module volume-penalization/scan
 */
export type { LabelOptions, Phase } from './labels';
export type { ScanAxis, ScanBoundary, ScanProgress, ScanSolveOptions, World } from './options';
export {
  permeability,
  type PermeabilityTensor,
  permeabilityTensor,
  type ScanPermeability,
} from './permeability';
export type { ScanResult } from './result';
export { Scan, type ScanOptions, type ShapeScanOptions } from './scan';
export { type SolidDistance } from './fill';
export { type ScanTortuosity, tortuosity } from './tortuosity';
export { conductivity, type ConductivityOptions, type ScanConductivity } from './conductivity';
export type { CylinderOptions } from './cylinder';
