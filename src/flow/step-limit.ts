import type { BaseGrid } from '../axis/base-grid';
import type { Body } from '../bodies/body';
import type { Path } from '../bodies/path';
import type { Placement } from '../bodies/placement';
import { createPose, createRigid } from '../bodies/pose';
import type { Coverage } from '../masks/coverage';
import { sidesOf } from '../support/bounds';
import type { AtPoint } from '../support/callbacks';
import { type Components, createComponents } from '../support/field';
import { createPoint, type Point, type Vector } from '../support/vector';
import type { Reading } from '../time/follow';
import type { BodyForce } from './body-force';
import type { Fluid } from './fluid';

/** A function of place and time is read at this many nodes, spread by the golden ratio. */
const NODES = 64;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const spread = (k: number, count: number): number => Math.floor(((k * GOLDEN) % 1) * count);

// An automatic step must not stride over whatever the user has given as a function of time. These are the readings that show it.

export function readingsOf({ grid, meanFlow, force, bodies }: Fluid): Reading[] {
  return [
    ...bodies.placements.flatMap(bodyReadings),
    ...(meanFlow.schedule
      ? [{ size: grid.dimension, read: (t: number, out: Float64Array) => void meanFlow.read(t, out, out) }]
      : []),
    ...(force.forceAt ? [forceReading(grid, force, force.forceAt)] : []),
  ];
}

export function bodyReadings(placement: Placement): Reading[] {
  const { body, coverage } = placement;
  const value = createPoint();
  const target: AtPoint<Point> = (t, place) => {
    placement.givenTarget(t, place, value);
    return value;
  };
  return [
    ...(body.path ? [motionReading(body, body.path)] : []),
    ...(body.varies && body.target ? [readingOn(coverage, target, body.dimension)] : []),
  ];
}

/** Of a function at some of the nodes under a mask, wherever that is at the start of the step. */
export function readingOn(coverage: Coverage, at: AtPoint<Point | number>, components = 1): Reading {
  const places = createComponents(NODES, 3);
  const { size, read } = readingAt(places, at, components);
  return {
    size,
    prepare() {
      for (let k = 0; k < NODES && coverage.count > 0; k++)
        coverage.placeAt(spread(k, coverage.count), places[k]);
    },
    read: (t, out) => (coverage.count > 0 ? read(t, out) : void out.fill(0)),
  };
}

/** Nodes all over the box. */
export function scatteredNodes({ axes }: BaseGrid): Float64Array[] {
  return Array.from({ length: 4 * NODES }, (_, k) =>
    createPoint(axes.map(({ nodes }, axis) => nodes[spread(k ** (axis + 1), nodes.length)])),
  );
}

export function readingAt(places: readonly Point[], at: AtPoint<Point | number>, components = 1): Reading {
  return {
    size: components * places.length,
    read(t, out) {
      for (let k = 0; k < places.length; k++) {
        const value = at(t, places[k]);
        for (let axis = 0; axis < components; axis++)
          out[components * k + axis] = typeof value === 'number' ? value : value?.[axis];
      }
    },
  };
}

/** A force that acts on a few nodes only is also read where it is strongest. */
function forceReading(grid: BaseGrid, force: BodyForce, forceAt: AtPoint<Vector>): Reading {
  const places = scatteredNodes(grid);
  const field = force.field as Components;
  return {
    ...readingAt(places, forceAt, grid.dimension),
    prepare(t) {
      force.moveTo(t);
      let most = -1;
      for (let node = 0; node < grid.size; node++) {
        let square = 0;
        for (let axis = 0; axis < field.length; axis++) square += field[axis][node] ** 2;
        if (square <= most) continue;
        most = square;
        grid.pointAt(node, places[0]);
      }
    },
  };
}

/** Turning counts by the speed that it gives the far end of the body. */
function motionReading({ shape, grid, dimension }: Body, path: Path): Reading {
  const pose = createPose(dimension);
  const size = pose.length / 2;
  const arm =
    Math.hypot(...sidesOf(shape.bounds).map((side, axis) => Math.min(side, grid.axes[axis].length))) / 2;
  const scales = createRigid(dimension).fill(1).fill(arm, dimension);
  return {
    size,
    read(t, out) {
      path.poseAt(t, pose);
      for (let k = 0; k < size; k++) out[k] = pose[size + k] * scales[k];
    },
    uncertainty() {
      let most = 0;
      for (let k = 0; k < size; k++) most = Math.max(most, path.uncertainties[k] * scales[k]);
      return most;
    },
  };
}
