import {
  type Field,
  Grid,
  type PenalizedOperator,
  type SpectralNS2D,
  StabilizedStepper,
  type State,
} from 'volume-penalization';
import { plotLines, renderPixels } from 'volume-penalization/plot';
import { findPeriod, ForceRecorder, statistics, windTunnel } from 'volume-penalization/studies';
import { placeBody } from './bodies';
import { Follower } from './follower';
import type { Frame, Look, Settings, Simulation, Stroke } from './messages';
import { Sketch } from './sketch';
import { Tracers } from './tracers';
import { placeOf, sampler, VIEW } from './view';

const { max, min } = Math;

const COLOURS = {
  vorticity: { range: [-3, 3], colors: 'diverging', labels: ['clockwise, -3', '3, anticlockwise'] },
  speed: { range: [0, 1.6], colors: 'sequential', labels: ['still', '1.6 times the stream'] },
  pressure: { range: [-0.6, 0.6], colors: 'diverging', labels: ['suction, -0.6', '0.6, pressure'] },
} as const;

const BAR = new Grid({
  shape: [2, 2],
  bounds: [
    [0, 1],
    [0, 0.05],
  ],
});

/** How far the body can be dragged along each axis, and the span of time that the chart shows. */
const [REACH, SHOWN] = [0.7, 40];

/** For a fixed cylinder, by Reynolds number. The sources are in docs/validation.md. */
const PUBLISHED: Record<number, { cd: number; strouhal?: number }> = {
  20: { cd: 1.999 },
  40: { cd: 1.497 },
  100: { cd: 1.319, strouhal: 0.1648 },
};

export async function tunnel(settings: Settings): Promise<Simulation> {
  const [shape, reynolds, { hold }] = [await placeBody(settings), Number(settings.reynolds), settings];
  if (!(reynolds >= 1 && reynolds <= 1000)) throw new RangeError('Choose a Reynolds number from 1 to 1000.');
  const [nu, follower, tracers] = [1 / reynolds, new Follower(), new Tracers()];
  const study = windTunnel(
    {
      shape,
      motion: hold === 'dragged' ? follower.motion : undefined,
      free: hold === 'spring' ? { density: 4, stiffness: { y: 5 }, fixed: ['x', 'angle'] } : undefined,
    },
    {
      nu,
      speed: 1,
      length: 1,
      region: hold === 'dragged' ? shape.bounds.map(([low, high]) => [low - REACH, high + REACH]) : undefined,
      log: () => {},
    },
  );
  let [scene, state] = [sceneOf(study), study.state];
  let sketch: Sketch | undefined;

  /** The flow goes on from where it is, round the new obstacles. */
  function draw(strokes: Stroke[]): void {
    const isFirst = !sketch;
    sketch ??= new Sketch(shape, nu);
    for (const stroke of strokes) sketch.add(stroke);
    const next = sceneOf(sketch.flow());
    if (isFirst)
      state = { ...next.flow.createState(sampler(scene.flow.grid, scene.flow.velocity(state))), t: state.t };
    scene = next;
  }

  return {
    async next({ strokes = [], show = 'vorticity', isPaused, width }, signal) {
      if (strokes.length > 0 && hold === 'fixed') draw(strokes);
      else if (strokes.length > 0)
        follower.aim(
          state.t,
          placeOf(strokes[strokes.length - 1].to).map((place) => min(max(place, -REACH), REACH)),
        );
      const { flow, body, stepper, recorder } = scene;
      const dt = isPaused ? 0 : hold === 'fixed' && strokes.length === 0 ? 1 / 4 : 1 / 8;
      if (dt > 0)
        await stepper.advanceAsync(state, {
          to: state.t + dt,
          observers: recorder && { every: 1 / 16, observe: recorder.observe },
          signal,
        });

      const velocity = flow.velocity(state);
      const { labels, ...colours } = COLOURS[show];
      const solids = body && { body, pose: flow.pose(state, body) };
      const published =
        settings.body === 'cylinder' && hold === 'fixed' && !sketch ? PUBLISHED[reynolds] : undefined;
      return {
        t: state.t,
        threads: flow.threads,
        pictures: [
          renderPixels(flow.grid, fieldOf(flow, state, velocity, show), {
            ...colours,
            view: VIEW,
            frame: false,
            size: 840,
            solids,
          }),
        ],
        tracers: tracers.advance(sampler(flow.grid, velocity), dt),
        scale: {
          labels: [...labels],
          bar: renderPixels(
            BAR,
            BAR.sample((x) => colours.range[0] * (1 - x) + colours.range[1] * x),
            { ...colours, frame: false, size: 200 },
          ),
        },
        ...forcesOf(recorder, width, published),
      };
    },
  };
}

function sceneOf({ flow, body }: { flow: SpectralNS2D; body?: PenalizedOperator }) {
  return {
    flow,
    body,
    stepper: new StabilizedStepper(flow),
    recorder: body && new ForceRecorder(flow, body),
  };
}

function fieldOf(flow: SpectralNS2D, state: State, [u, v]: Field[], show: Look['show']): Field {
  if (show === 'vorticity') return flow.vorticity(state);
  if (show === 'pressure') return flow.pressure(state);
  const speed = flow.grid.field();
  speed.data.set(u.data.map((along, node) => Math.hypot(along, v.data[node])));
  return speed;
}

function forcesOf(
  recorder: ForceRecorder | undefined,
  width: number,
  published?: { cd: number; strouhal?: number },
): Pick<Frame, 'readings' | 'chart'> {
  if (!recorder?.history.t.length) return { readings: [] };
  const { t: times, fx, fy } = recorder.history;
  // A sudden start gives a spike that would flatten the chart.
  const [start, now] = [times[0], times[times.length - 1]];
  const first = times.findIndex((t) => t >= max(now - SHOWN, start + min((now - start) / 2, 1)));
  const t = times.slice(first);
  const [cd, cl] = [fx, fy].map((force) => force.slice(first).map((f) => 2 * f));
  const series = [
    { x: t, y: cd, label: 'drag' },
    { x: t, y: cl, label: 'lift' },
  ];
  // The legend stands beside the chart.
  const chart = plotLines(series, {
    x: { label: 'time' },
    y: { label: 'coefficient' },
    width: max(width - 200, 280),
    height: 150,
  });
  return { readings: readingsOf(t, cd, cl, published), chart };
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
