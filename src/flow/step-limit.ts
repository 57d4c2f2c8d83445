import { followable, type Reading } from '../time/follow';
import type { Placement } from '../bodies/placement';
import { createPose, RATE } from '../bodies/pose';
import type { Prescribed } from '../bodies/scalars/wall-condition';
import type { Problem } from '../2d/flow/system/problem';

/** A function of place and time is read at this many nodes, spread by the golden ratio. */
const NODES = 64;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const spread = (k: number, count: number): number => Math.floor(((k * GOLDEN) % 1) * count);

/** Keeps an automatic step from striding over whatever the user has given as a function of time. */
export class StepLimit {
  private readonly readings: Reading[];

  constructor({ grid, meanFlow, force, bodies, scalars }: Problem) {
    const walls = scalars.flatMap(({ walls: { held } }) => held.placements);
    this.readings = [...bodies.placements, ...walls].flatMap(readingsOf);
    const box = (k: number, axis: number): number =>
      grid.axes[axis].nodes[spread(axis === 0 ? k : k * k, grid.shape[axis])];
    for (const {
      source,
      walls: { others },
    } of scalars) {
      if (source?.varies) this.readings.push(readingOf(source, 4 * NODES, box));
      for (const {
        placement: { coverage },
        condition,
      } of others.walls) {
        const onWall = (k: number, axis: number): number =>
          axis === 0 ? coverage.x(spread(k, coverage.count)) : coverage.y(spread(k, coverage.count));
        for (const each of [condition.value, condition.flux, condition.transfer])
          if (each?.varies) this.readings.push(readingOf(each, NODES, onWall));
      }
    }
    const { forceAt, field } = force;
    if (meanFlow.schedule) this.readings.push({ size: 2, read: (t, out) => void meanFlow.read(t, out, out) });
    if (!forceAt || !field) return;
    const [x, y] = grid.axes;
    // A force that acts on a few nodes only is also read where it was last strongest.
    const nodes = Int32Array.from({ length: 4 * NODES }, (_, k) => spread(k, grid.size));
    this.readings.push({
      size: 2 * nodes.length,
      prepare: (t) => {
        force.moveTo(t);
        nodes[0] = strongest(field[0], field[1]);
      },
      read(t, out) {
        for (let k = 0; k < nodes.length; k++) {
          const value = forceAt(t, x.nodes[Math.floor(nodes[k] / y.count)], y.nodes[nodes[k] % y.count]);
          out[2 * k] = value?.[0];
          out[2 * k + 1] = value?.[1];
        }
      },
    });
  }

  limit(t: number, dt: number): number {
    for (let k = 0; k < this.readings.length; k++) dt = followable(this.readings[k], t, dt);
    return dt;
  }
}

function readingOf({ at }: Prescribed, size: number, place: (k: number, axis: number) => number): Reading {
  return {
    size,
    read(t, out) {
      for (let k = 0; k < size; k++) out[k] = at(t, place(k, 0), place(k, 1));
    },
  };
}

function strongest(x: Float64Array, y: Float64Array): number {
  let best = 0;
  for (let node = 1; node < x.length; node++)
    if (x[node] ** 2 + y[node] ** 2 > x[best] ** 2 + y[best] ** 2) best = node;
  return best;
}

function readingsOf(placement: Placement): Reading[] {
  const { body, coverage } = placement;
  const { path } = body;
  if (path) {
    const pose = createPose();
    // Turning counts by the speed that it gives the far end of the body.
    const [width, height] = body.shape.bounds.map(([low, high], axis) =>
      Math.min(high - low, body.grid.axes[axis].length),
    );
    const arm = Math.hypot(width, height) / 2;
    const read = (t: number, out: Float64Array): void => {
      path.poseAt(t, pose);
      for (let k = 0; k < RATE; k++) out[k] = pose[RATE + k] * (k < 2 ? 1 : arm);
    };
    const { doubts } = path;
    return [{ size: RATE, read, doubt: () => Math.max(doubts[0], doubts[1], doubts[2] * arm) }];
  }
  if (!body.varies || !body.target) return [];
  const [points, value] = [new Float64Array(2 * NODES), new Float64Array(2)];
  const prepare = (): void => {
    for (let k = 0; k < NODES; k++) {
      points[2 * k] = coverage.x(spread(k, coverage.count));
      points[2 * k + 1] = coverage.y(spread(k, coverage.count));
    }
  };
  const read = (t: number, out: Float64Array): void => {
    out.fill(0);
    for (let k = 0; k < NODES && coverage.count > 0; k++) {
      placement.targetAt(t, points[2 * k], points[2 * k + 1], value);
      out.set(value, 2 * k);
    }
  };
  return [{ size: 2 * NODES, prepare, read }];
}
