import {
  circle,
  ellipse,
  naca,
  rectangle,
  rotate,
  scale,
  type Shape,
  StabilizedStepper,
  translate,
} from 'volume-penalization';
import { parseOutline } from 'volume-penalization/io';
import { plotLines, renderPixels } from 'volume-penalization/plot';
import { findPeriod, ForceRecorder, statistics, windTunnel } from 'volume-penalization/studies';
import { Follower } from './follower';
import type { Frame, Settings, Simulation } from './messages';

const { max, min } = Math;

const VIEW = [
  [-2, 10],
  [-2.5, 2.5],
];

/** How far the body can be dragged along each axis, and the span of time that the chart shows. */
const [REACH, SHOWN] = [0.7, 40];

/** For a fixed cylinder, by Reynolds number. The sources are in docs/validation.md. */
const PUBLISHED: Record<number, { cd: number; strouhal?: number }> = {
  20: { cd: 1.999 },
  40: { cd: 1.497 },
  100: { cd: 1.319, strouhal: 0.1648 },
};

/** The chosen body, centred, one unit long, with its nose turned up by the angle. */
function placeBody({ body, outline, angle }: Settings): Shape {
  const shape = {
    cylinder: () => circle({ radius: 1 }),
    square: () => rectangle({ size: [1, 1] }),
    ellipse: () => ellipse({ radii: [1, 0.4] }),
    airfoil: () => naca('4424'),
    file: () => parseOutline(outline ?? ''),
  }[body]();
  const [[left, right], [bottom, top]] = shape.bounds;
  const centred = scale(
    translate(shape, [-(left + right) / 2, -(bottom + top) / 2]),
    1 / max(right - left, top - bottom),
  );
  return body === 'cylinder' ? centred : rotate(centred, (-angle * Math.PI) / 180);
}

export function tunnel(settings: Settings): Simulation {
  const { reynolds, hold, show } = settings;
  if (!(reynolds >= 1 && reynolds <= 1000)) throw new RangeError('Choose a Reynolds number from 1 to 1000.');
  const [shape, nu, follower] = [placeBody(settings), 1 / reynolds, new Follower()];
  const { flow, body, state } = windTunnel(
    {
      shape,
      motion: hold === 'dragged' ? follower.motion : undefined,
      free: hold === 'spring' ? { density: 4, stiffness: { y: 5 }, fixed: ['x', 'angle'] } : undefined,
      scalars: show === 'dye' ? { dye: { value: 1 } } : undefined,
    },
    {
      nu,
      speed: 1,
      length: 1,
      region: hold === 'dragged' ? shape.bounds.map(([low, high]) => [low - REACH, high + REACH]) : undefined,
      scalars: show === 'dye' ? { dye: { diffusivity: nu } } : undefined,
      log: () => {},
    },
  );
  const stepper = new StabilizedStepper(flow);
  const recorder = new ForceRecorder(flow, body);
  const published = settings.body === 'cylinder' && hold === 'fixed' ? PUBLISHED[reynolds] : undefined;

  return {
    async next({ pointer, width }, signal) {
      if (pointer)
        follower.aim(
          state.t,
          VIEW.map(([low, high], axis) => min(max(low + pointer[axis] * (high - low), -REACH), REACH)),
        );
      await stepper.advanceAsync(state, {
        to: state.t + (hold === 'fixed' ? 1 / 4 : 1 / 8),
        observers: { every: 1 / 16, observe: recorder.observe },
        signal,
      });
      // The sudden start gives a spike that would flatten the chart.
      const first = recorder.history.t.findIndex((t) => t >= max(state.t - SHOWN, min(state.t / 2, 1)));
      const t = recorder.history.t.slice(first);
      const [cd, cl] = [recorder.history.fx, recorder.history.fy].map((force) =>
        force.slice(first).map((f) => 2 * f),
      );
      const field = show === 'dye' ? flow.scalar(state, 'dye') : flow.vorticity(state);
      const picture = {
        view: VIEW,
        range: show === 'dye' ? [0, 0.5] : [-3, 3],
        colors: show === 'dye' ? 'sequential' : 'diverging',
        frame: false,
        size: 720,
      } as const;
      return {
        t: state.t,
        threads: flow.threads,
        readings: readingsOf(t, cd, cl, published),
        pictures: [
          renderPixels(flow.grid, field, { ...picture, bodies: { body, pose: flow.pose(state, body) } }),
        ],
        chart: plotLines(
          [
            { x: t, y: cd, label: 'drag' },
            { x: t, y: cl, label: 'lift' },
          ],
          {
            x: { label: 'time' },
            y: { label: 'coefficient' }, // The legend stands beside the chart.
            width: max(width - 120, 280),
            height: 240,
          },
        ),
      };
    },
  };
}

/** Means over the last cycle once the lift repeats, and until then the values of the moment. */
function readingsOf(
  t: number[],
  cd: number[],
  cl: number[],
  published?: { cd: number; strouhal?: number },
): Frame['readings'] {
  const period =
    t.length > 64 && statistics(t, cl).rms > 0.01 ? findPeriod(t, cl, { tolerance: 0.02 }) : undefined;
  if (!period)
    return [
      { name: 'Drag coefficient now', value: cd[cd.length - 1], published: published?.cd },
      { name: 'Lift coefficient now', value: cl[cl.length - 1] },
    ];
  const span = { from: period.from, to: period.to };
  return [
    { name: 'Mean drag coefficient', value: statistics(t, cd, span).mean, published: published?.cd },
    { name: 'Mean lift coefficient', value: statistics(t, cl, span).mean },
    { name: 'Strouhal number', value: period.frequency, published: published?.strouhal },
  ];
}
