import type { BodyOptions } from '../bodies/body';
import type { FreeOptions } from '../bodies/freedom';
import { createPose, type GivenPose, readPose, refusePose } from '../bodies/pose';
import { PosedShape } from '../bodies/posed-shape';
import { AffineMap } from '../geometry/affine';
import { readShape } from '../geometry/custom';
import type { BaseShape } from '../geometry/shape';
import { type Bounds, enclose, middleOf, sidesOf } from '../support/bounds';

/** A motion is followed for this many times `length / speed`, at so many moments, to find its reach. */
const [HORIZON, MOMENTS] = [200, 4000];

/** A motion whose reach grows by this factor in the second half of that time is drifting away. */
const DRIFT = 1.2;

/** How far a free body may stray each way, over its size. A cylinder on a spring swings by up to 0.6 of its diameter. */
const PLAY = 0.7;

/**
 * A box that a body never leaves.
 *
 * @param time - In which the stream passes the study's `length`.
 */
export function reachOf(who: string, body: { shape: BaseShape } & BodyOptions, time: number): Bounds {
  const { bounds, name } = body.shape;
  if (!bounds.flat().every(Number.isFinite))
    throw new RangeError(
      `${who}: ${name} has no bounds, so the grid cannot be fitted to it. Give the shape bounds, or give the study a region.`,
    );
  if (body.free) return playOf(bounds, body.free);
  if (!body.motion && !body.shapeAt) return bounds;
  // Unevenly spaced, so that no period is always met in the same phase.
  const times = Array.from(
    { length: MOMENTS },
    (_, k) => ((k + ((k * k * Math.SQRT2) % 1)) * HORIZON * time) / MOMENTS,
  );
  const [posed, pose] = [
    new PosedShape(body.shape, new AffineMap(body.pivot ?? middleOf(bounds))),
    createPose(bounds.length),
  ];
  const boxes = times.map((t) => {
    if (body.shapeAt) return readShape(who, body.shapeAt(t), bounds.length).bounds;
    const given = body.motion?.(t) as GivenPose;
    if (!readPose(given, pose)) refusePose(`motion at t = ${t}`, given, bounds.length);
    return enclose([posed.moveTo(pose.subarray(0, pose.length / 2)).bounds]);
  });
  const [early, all] = [enclose(boxes.slice(0, MOMENTS / 2)), enclose(boxes)];
  if (!all.every(([low, high], axis) => high - low <= DRIFT * (early[axis][1] - early[axis][0])))
    throw new RangeError(
      `${who}: ${name} keeps moving away. Take the speed of its drift off the stream's instead, or give the study a region.`,
    );
  return all;
}

function playOf(bounds: Bounds, { fixed = [] }: FreeOptions): Bounds {
  const size = Math.max(...sidesOf(bounds));
  return bounds.map(([low, high], axis) => {
    const half =
      (fixed.includes('angle') ? high - low : size) / 2 +
      (fixed.includes(axis === 0 ? 'x' : 'y') ? 0 : PLAY * size);
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  });
}
