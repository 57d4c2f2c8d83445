const { abs, max } = Math;

/** A few numbers of one unit that drive an equation, as a function of time. */
export interface Reading {
  readonly size: number;
  /** Called once before each series of readings. */
  prepare?(t: number): void;
  read(this: void, t: number, out: Float64Array): void;
  /** How far noise can have moved the numbers last read. No step is shortened to follow it. */
  uncertainty?(): number;
}

/** The times that a step's stages see, and two between them that no period can share with those. */
const TIMES = [0, 1 / 2, 1, 0.2071067811865475, 0.8090169943749475];

/** What a parabola through the stages may miss, over the reading's size. It allows ten steps to a sine's period. */
const MISFIT = 2e-3;

/** A jump is never followed, so it is crossed by a step that has been halved this often. */
const HALVINGS = 24;

/** How much a reading's noise can grow in its misfit. */
const NOISE_GAIN = 2.25;

let samples: Float64Array[] = [];

/** The longest step from t, up to dt, whose stages see all that a reading does in between. */
export function followable(reading: Reading, t: number, dt: number): number {
  if (!(samples[0]?.length >= reading.size)) samples = TIMES.map(() => new Float64Array(reading.size));
  reading.prepare?.(t);
  let scale = 0;
  let step = dt;
  for (let halving = 0; halving < HALVINGS && t + step / 64 > t; halving++, step /= 2) {
    scale = max(scale, sample(reading, t, step));
    if (!(misfit(reading.size) > MISFIT * scale)) return step;
  }
  // If the next step is no smoother, this is noise and not a jump, and no step would follow it.
  sample(reading, t + 2 * step, step);
  return misfit(reading.size) > MISFIT * scale ? dt : 2 * step;
}

/** Returns the size against which a misfit is judged: the largest value read, or more if they are noisy. */
function sample(reading: Reading, t: number, step: number): number {
  let largest = 0;
  for (let k = 0; k < TIMES.length; k++) {
    reading.read(t + TIMES[k] * step, samples[k]);
    for (let n = 0; n < reading.size; n++) largest = max(largest, abs(samples[k][n]));
    if (reading.uncertainty) largest = max(largest, (NOISE_GAIN * reading.uncertainty()) / MISFIT);
  }
  return largest;
}

function misfit(size: number): number {
  let worst = 0;
  for (let k = 3; k < TIMES.length; k++) {
    const s = TIMES[k];
    for (let n = 0; n < size; n++) {
      const parabola =
        (2 * s - 1) * ((s - 1) * samples[0][n] + s * samples[2][n]) + 4 * s * (1 - s) * samples[1][n];
      worst = max(worst, abs(samples[k][n] - parabola));
    }
  }
  return worst;
}
