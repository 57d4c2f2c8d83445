import type { Bounds, FreeOptions, Pose } from '../index';
import type { Vector } from '../support/vector';
import { toShape } from '../2d/geometry/shape';
import { enclose } from '../support/bounds';
import type { FullBody } from '../2d/studies/options';

const { cos, max, sin } = Math;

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
export function reachOf(who: string, body: FullBody, time: number): Bounds {
  const { bounds, name } = toShape(who, body.shape);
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
  const boxes = times.map((t) =>
    body.shapeAt ? toShape(who, body.shapeAt(t)).bounds : posed(bounds, body.motion?.(t) ?? {}, body.pivot),
  );
  const [early, all] = [enclose(boxes.slice(0, MOMENTS / 2)), enclose(boxes)];
  if (!all.every(([low, high], axis) => high - low <= DRIFT * (early[axis][1] - early[axis][0])))
    throw new RangeError(
      `${who}: ${name} keeps moving away. Take the speed of its drift off the stream's instead, or give the study a region.`,
    );
  return all;
}

function posed(bounds: Bounds, { offset = [0, 0], angle = 0 }: Pose, pivot?: Vector): Bounds {
  const [px, py] = pivot ?? bounds.map(([low, high]) => (low + high) / 2);
  const [c, s] = [cos(angle), sin(angle)];
  const corners = bounds[0].flatMap((x) =>
    bounds[1].map((y) => [px + c * (x - px) - s * (y - py), py + s * (x - px) + c * (y - py)]),
  );
  return enclose(corners.map((corner) => corner.map((at, axis) => [at + offset[axis], at + offset[axis]])));
}

function playOf(bounds: Bounds, { fixed = [] }: FreeOptions): Bounds {
  const size = max(...bounds.map(([low, high]) => high - low));
  return bounds.map(([low, high], axis) => {
    const half =
      (fixed.includes('angle') ? high - low : size) / 2 +
      (fixed.includes(axis === 0 ? 'x' : 'y') ? 0 : PLAY * size);
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  });
}
