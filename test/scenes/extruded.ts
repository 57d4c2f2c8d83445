// The plane scenes without their scalars, and with bodies that overlap, slide and are porous. Each can be run in 2D, or drawn out along any axis.
import * as plane from 'volume-penalization';
import * as space from 'volume-penalization/3d';
import { dice } from './common';
import { createScene, outlineOf, SCALES } from './plane';

const { PI } = Math;
const { SIDE, NODES, NU, ETA, STEP, END } = SCALES;
const DEPTH = (4 * SIDE) / NODES;

export function createExtrudedScene(seed) {
  const { bodies, ...scene } = createScene(seed);
  const { next, within, pick } = dice(seed + 1000);
  const [{ center, life }] = bodies;
  const beside = (dx, dy) => [center[0] + dx, center[1] + dy];
  const bed = (place) => ({
    kind: 'block',
    life: 'bed',
    center: place,
    size: within(0.8, 1.1),
    angle: within(0, PI),
  });
  const extras = pick(
    [],
    [bed(beside(0.9, 0.2))],
    [bed(beside(0.9, 0.2)), bed(beside(1.3, -0.3))],
    life === 'still' ? [{ kind: 'disc', life: 'still', center: beside(0.8, 0.3), size: 0.6 }] : [],
  );
  const spins = ({ kind, life }) =>
    kind === 'disc' && life === 'still' && extras.length === 0 && next() < 0.7;
  const lifeOf = (body) => (body.life === 'free' ? 'moving' : spins(body) ? 'spinning' : body.life);
  return { ...scene, bodies: [...bodies.map((body) => ({ ...body, life: lifeOf(body) })), ...extras] };
}

/** @param along - The axis that the scene is drawn out along. Left out, it is run in 2D. */
export function extrudedResults(scene, along?) {
  const isFlat = along === undefined;
  // The plane's x and y become the two axes that follow `along`.
  const lift = ([x, y], z = 0) =>
    isFlat ? [x, y] : [0, 1, 2].map((axis) => [z, x, y][(axis + 3 - along) % 3]);
  const drop = (vector) => (isFlat ? vector : [1, 2].map((k) => vector[(along + k) % 3]));
  const turn = (angle) => (isFlat ? angle : lift([0, 0], angle));
  const solidOf = (shape) =>
    isFlat
      ? shape
      : space.rotate(space.extrude(shape), (((along + 1) % 3) * 2 * PI) / 3, { axis: [1, 1, 1] });
  const { Grid, MaskFunction, PenalizedOperator } = isFlat ? plane : space;

  const box = (half) =>
    lift(
      [0, 1].map(() => [-half, half]),
      [-DEPTH / 2, DEPTH / 2],
    );
  const [bounds, zones] = [box(SIDE / 2), [{ bounds: box(2.6), spacing: 0.09 }]];
  const grid = scene.graded
    ? Grid.graded({ bounds, periodic: true, zones })
    : new Grid({ shape: lift([NODES, NODES], 4), bounds, periodic: true });
  const optionsOf = ({ life, push, center }) =>
    ({
      still: {},
      bed: { role: 'porous' },
      spinning: {
        targetAt(t, ...point) {
          const [x, y] = drop(point);
          return lift([center[1] - y, x - center[0]].map((part) => part * push[2] * (1 + 3 * t)));
        },
      },
      moving: {
        pivot: lift(center),
        motion: (t) => ({
          offset: lift(push.map((part) => (part * t * t) / 2)),
          angle: turn((push[2] * t * t) / 2),
        }),
      },
    })[life];
  const bodies = scene.bodies.map((body) => {
    const shape = plane.translate(plane.rotate(outlineOf(body), body.angle ?? 0), body.center);
    const mask =
      body.life === 'bed'
        ? { eta: 0.3, profile: 'erf', shift: false, width: 0.2 }
        : { eta: ETA, profile: 'matched' };
    return new PenalizedOperator(
      grid,
      new MaskFunction(solidOf(shape), { nu: NU, ...mask }),
      optionsOf(body),
    );
  });
  const flow = new (isFlat ? plane.SpectralNS2D : space.SpectralNS3D)(grid, {
    nu: NU,
    penalties: bodies,
    [scene.drive]: lift(scene.stream.map((part) => (scene.drive === 'force' ? 0.1 * part : part))),
    threads: 1,
  });
  const state = flow.createState(() => lift(scene.stream));
  const isSteady = scene.steady && scene.bodies.every(({ life }) => life !== 'spinning');
  if (isSteady) plane.solveSteady(flow, state, { tolerance: 1e-5 });
  else new plane.RK4Stepper(flow).advance(state, { to: END, dt: STEP });

  const depth = isFlat ? 1 : DEPTH;
  const loads = bodies.map((body, k) => flow.load(state, body, { about: lift(scene.bodies[k].center) }));
  const probe = flow.probe(state);
  const points = [
    [0, 0.1],
    [0.2, 3.7],
  ].map((point) => lift(point));
  return {
    forces: loads.map(({ force }) => drop(force).map((part) => part / depth)),
    torques: loads.map(({ torque }) => (isFlat ? torque : torque[along]) / depth),
    velocities: points.map((point) => drop(probe.velocity(...point))),
    pressures: points.map((point) => probe.pressure(...point)),
    dissipation: [flow.dissipation(state) / depth],
  };
}
