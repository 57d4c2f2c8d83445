import type { StressedFacet } from '../../flow/measure/plate-stresses';
import type { Vector } from '../../support/vector';

/** Three numbers: along x, y and z. */
export type Triple = [number, number, number];

/** The flow at any point, summed from its modes. */
export interface Probe {
  velocity(x: number, y: number, z: number): Triple;
  vorticity(x: number, y: number, z: number): Triple;
  pressure(x: number, y: number, z: number): number;
}

/** What the fluid does to a body, per unit density. */
export interface Load {
  readonly force: Triple;
  /** By the right-hand rule. */
  readonly torque: Triple;
}

/** One small facet of a body's wetted surface. The fluid's force on it is `area (shear - pressure normal)`. */
export interface SurfacePoint {
  readonly position: Triple;
  /** Into the fluid. */
  readonly normal: Triple;
  readonly area: number;
  /** With the same zero as `flow.pressure`. */
  readonly pressure: number;
  /** The viscous stress, which lies along the surface. Both stresses are per unit density. */
  readonly shear: Triple;
  /** The facet's polygon, anticlockwise as the fluid sees it. */
  readonly corners: readonly Triple[];
}

export function surfacePointOf({
  center,
  normal,
  area,
  share,
  pressure,
  shear,
  corners,
}: StressedFacet): SurfacePoint {
  const copy = ([x, y, z]: Vector): Triple => [x, y, z];
  return {
    position: copy(center),
    normal: copy(normal),
    area: area * share,
    pressure,
    shear: copy(shear),
    corners: corners.map(copy),
  };
}
