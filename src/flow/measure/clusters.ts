import type { Arrangement } from '../../bodies/arrangement';
import type { Placement } from '../../bodies/placement';
import { SolidCluster } from '../../bodies/surface/cluster';
import { WettedSurface } from '../../bodies/surface/wetted-surface';
import { remembered } from '../../support/remembered';

/** The standard deviation, in cells, over which one body's weight gives way to the next one's. */
export const SMOOTHING = 1.5;

/** Above this many nodes, fields that are derived from the bodies take too much memory to keep from one measurement to the next. */
const KEPT_NODES = 2 ** 21;

/** Works a field out from the bodies' places, or takes it from the last time if none has moved. */
export function derived<T>(bodies: Arrangement, key: unknown, make: () => T): T {
  return bodies.grid.size > KEPT_NODES ? make() : remembered(bodies.derived, key, make);
}

/** Of solids that are measured together. The same first member always has the same others. */
export function surfaceOf(bodies: Arrangement, members: readonly Placement[]): WettedSurface {
  return remembered(bodies.derived, members[0], () => new WettedSurface(members));
}

export function measuredCluster(bodies: Arrangement, members: readonly Placement[]): SolidCluster {
  const surface = surfaceOf(bodies, members);
  return derived(bodies, surface, () => new SolidCluster(surface));
}
