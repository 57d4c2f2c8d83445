import type { Zone } from '../../axis/graded-axis';
import { type Purpose, zoneBehind } from '../../studies/setup';
import type { Bounds } from '../../support/bounds';

const { max, min, sqrt } = Math;

/** The bodies in a stream, as their wake sees them. */
export interface Obstacle {
  readonly region: Bounds;
  /** The longest side of any piece, and the greatest height across the stream. */
  readonly size: number;
  readonly height: number;
  readonly reynolds: number;
  /** What the zone of its vortices goes by. */
  readonly streetWidth: number;
}

/** In sizes of the body: how far behind it and to either side a wake is resolved, and the spacing there times `sqrt(Re)`. */
interface Reach {
  readonly behind: number;
  readonly aside: number;
  readonly spacing: number;
}

/** No wake has cells larger than this fraction of the body. */
const COARSEST = 0.25;

/** A steady bubble is about `0.05 Re` heights long, and little wider than the body. */
function bubble({ size, height, reynolds }: Obstacle): Reach {
  return {
    behind: min(1 + 0.05 * reynolds * (height / size) ** 2, 30),
    aside: height / (4 * size),
    spacing: min(COARSEST, 2.5 / sqrt(reynolds)),
  };
}

/** Vortices act back on the body until they are two or three wavelengths behind it. */
function street({ reynolds, size, streetWidth }: Obstacle): Reach {
  return {
    behind: (13.5 * streetWidth) / size,
    aside: (1.25 * streetWidth) / size,
    spacing: min(COARSEST, 2 / sqrt(reynolds)),
  };
}

/** Just enough of the street to start the shedding. */
function shortStreet(obstacle: Obstacle): Reach {
  const fraction = obstacle.streetWidth / obstacle.size;
  return { behind: 8 * fraction, aside: 0.75 * fraction, spacing: 1.25 * street(obstacle).spacing };
}

const REACHES = { steady: bubble, run: street, transient: shortStreet, stability: shortStreet };

/** @param finest - The spacing at the bodies. */
export function wakeZone(obstacle: Obstacle, purpose: Purpose, finest: number): Zone {
  const { size, region } = obstacle;
  const { behind, aside, spacing } = REACHES[purpose](obstacle);
  return zoneBehind(region, behind * size, aside * size, max(finest, size * spacing));
}
