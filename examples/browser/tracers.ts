import { placeOf, VIEW } from './view';

const COUNT = 1400;

/** A streak is as long as the way that its tracer goes in this time. */
const EXPOSURE = 0.12;

/** Specks that drift with the flow. One that leaves the picture comes in again on the left. */
export class Tracers {
  private places = Array.from({ length: COUNT }, () => placeOf([Math.random(), Math.random()]));

  /** Moves them by the midpoint rule, and returns their streaks. */
  advance(velocityAt: (x: number, y: number) => number[], dt: number): Float32Array {
    const step = (from: number[], at: number[], time: number): number[] =>
      velocityAt(at[0], at[1]).map((speed, axis) => from[axis] + time * speed);
    const sharesOf = (place: number[]): number[] =>
      VIEW.map(([low, high], axis) => (place[axis] - low) / (high - low));
    this.places = this.places.map((place) => {
      const next = step(place, step(place, place, dt / 2), dt);
      // A few start again anyway, or they would gather in solids.
      const isGone = sharesOf(next).some((share) => share < 0 || share > 1) || Math.random() < dt / 60;
      return isGone ? placeOf([(Math.random() * dt) / (VIEW[0][1] - VIEW[0][0]), Math.random()]) : next;
    });
    return Float32Array.from(
      this.places.flatMap((place) => [...sharesOf(step(place, place, -EXPOSURE)), ...sharesOf(place)]),
    );
  }
}
