// Random 3D flows that can be written down in many ways. They use only calls that the last release has too.
import { RK4Stepper, solveSteady } from 'volume-penalization';
import {
  box,
  capsule,
  disc,
  ellipsoid,
  Grid,
  MaskFunction,
  mesh,
  outside,
  PenalizedOperator,
  rotate,
  scale,
  SpectralNS3D,
  sphere,
  translate,
  union,
} from 'volume-penalization/3d';
import { dice } from './common';

const { cos, PI, sin } = Math;
const [SIDE, NODES, NU, ETA, STEP, END] = [6, 40, 0.2, 0.012, 0.006, 0.18];

export const SCALES = { SIDE, STEP, END };

/** Bodies stand in opposite corners of the box, or on a floor, or in a round tank. */
export function createScene(seed) {
  const { next, within, pick } = dice(seed + 2000);
  const vector = (size) => [0, 1, 2].map(() => within(-size, size));
  const [setting, steady] = [['open', 'floor', 'open', 'tank'][seed % 4], next() < 0.25];
  const places = {
    open: [
      [-1.5, -1.5, -1.5],
      [1.5, 1.5, 1.5],
    ].slice(0, pick(1, 2)),
    floor: [[1.5, 1.2, 1.5]],
    tank: [[0.3, -0.2, 0.25]],
  }[setting];
  const bodies = places.map((place) => {
    const life = steady || setting === 'floor' ? 'still' : pick('still', 'moving', 'spinning');
    const kinds = {
      still: ['ellipsoid', 'block', 'rod', 'pair', 'sheet', 'tetrahedron'],
      moving: ['ball', 'ellipsoid'],
      spinning: ['ball'],
    };
    return {
      life,
      kind: pick(...kinds[life]),
      center: vector(0.1).map((part, axis) => part + place[axis]),
      size: within(0.8, 0.95),
      angle: within(0, PI),
      axis: vector(1),
      push: vector(1),
      spin: vector(2),
    };
  });
  if (setting === 'floor')
    bodies.push(
      { life: 'still', kind: 'floor', center: [0, -1.92, 0] },
      {
        life: 'still',
        kind: 'stud',
        center: [within(-2, -1), -1.32, within(-2, -1)],
        size: within(0.8, 0.95),
      },
    );
  if (setting === 'tank') bodies.push({ life: 'still', kind: 'tank', center: [0, 0, 0] });
  else if (next() < 0.4)
    bodies.push({ ...bodies[0], life: 'bed', kind: 'ball', center: bodies[0].center.map((at) => at - 0.5) });
  const stream = [within(0.3, 0.8), setting === 'floor' ? 0 : within(-0.4, 0.4), within(-0.4, 0.4)];
  return { setting, steady: steady && setting !== 'tank', bodies, stream, drive: pick('meanFlow', 'force') };
}

function solidOf({ kind, size: r }) {
  const corners = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  return {
    ball: () => sphere({ radius: r }),
    ellipsoid: () => ellipsoid({ radii: [r, 0.7 * r, 0.85 * r] }),
    block: () => box({ size: [1.5 * r, 1.2 * r, 1.3 * r] }),
    rod: () => capsule({ from: [-0.5 * r, 0, 0], to: [0.5 * r, 0, 0], radius: 0.55 }),
    pair: () => union([-0.4, 0.4].map((x) => sphere({ center: [x * r, 0, 0], radius: 0.7 * r }))),
    sheet: () => disc({ radius: r }),
    tetrahedron: () =>
      mesh({
        vertices: corners.map((corner) => corner.map((part) => 0.75 * r * part)),
        triangles: [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2],
      }),
    floor: () => box({ size: [SIDE, 1.4, SIDE] }),
    stud: () => box({ size: [1.5 * r, 1.7, 1.3 * r] }),
    tank: () => outside(sphere({ radius: 2.3 })),
  }[kind]();
}

/**
 * Sets a scene up in one way of writing it: in units of length L and time T, with x mirrored, the axes then turned so many times from x to y
 * to z, and all of it shifted by whole cells. `read` gives its results as if it were written plainly.
 */
export function writeScene(scene, { L = 1, T = 1, mirror = false, turns = 0, cells = [0, 0, 0] } = {}) {
  const flipped = (vector, unit) => vector.map((part, axis) => (axis === 0 && mirror ? -part : part) * unit);
  const turned = (vector, unit) => [0, 1, 2].map((axis) => flipped(vector, unit)[(axis + 3 - turns) % 3]);
  const back = (vector, unit) =>
    flipped(
      [0, 1, 2].map((axis) => vector[(axis + turns) % 3]),
      1 / unit,
    );
  const hand = mirror ? -1 : 1;
  // A tank does not wrap.
  const shift = cells.map((count) => (scene.setting === 'tank' ? 0 : (L * SIDE * count) / NODES));
  const point = (place) => turned(place, L).map((at, axis) => at + shift[axis]);
  const placed = (body) => {
    const shape = translate(rotate(solidOf(body), body.angle ?? 0, { axis: body.axis }), body.center);
    return translate(
      rotate(scale(shape, flipped([1, 1, 1], L)), (turns * 2 * PI) / 3, { axis: [1, 1, 1] }),
      shift,
    );
  };

  const bounds = [0, 1, 2].map(() => [(-L * SIDE) / 2, (L * SIDE) / 2]);
  const grid = new Grid({ shape: [NODES, NODES, NODES], bounds, periodic: true });
  const nu = (NU * L * L) / T;
  const optionsOf = ({ life, push, spin, center }) => {
    const angleAt = (t) => turned(spin, (hand * (t / T) ** 2) / 2);
    return {
      still: {},
      bed: { role: 'porous' },
      spinning: { pivot: point(center), motion: (t) => ({ angle: angleAt(t) }) },
      moving: {
        pivot: point(center),
        motion: (t) => ({ offset: turned(push, (L * (t / T) ** 2) / 2), angle: angleAt(t) }),
      },
    }[life];
  };
  const bodies = scene.bodies.map((body) => {
    const mask =
      body.life === 'bed'
        ? { eta: 0.3 * T, profile: 'erf', shift: false, width: 0.3 * L }
        : { eta: ETA * T, profile: 'matched' };
    return new PenalizedOperator(grid, new MaskFunction(placed(body), { nu, ...mask }), optionsOf(body));
  });
  const drive = turned(scene.stream, scene.drive === 'force' ? (0.1 * L) / T / T : L / T);
  const flow = new SpectralNS3D(grid, {
    nu,
    penalties: bodies,
    ...(scene.setting === 'tank' ? {} : { [scene.drive]: drive }),
    threads: 1,
  });
  const swirl = (...place) => {
    const [x, y, z] = back(place, (L * SIDE) / (2 * PI));
    return turned([-sin(y) * (1 + cos(x)), sin(x) * (1 + cos(y)) - sin(z), sin(y)], (0.3 * L) / T);
  };
  const state = flow.createState(scene.setting === 'tank' ? swirl : () => turned(scene.stream, L / T));

  const advance = (to) => new RK4Stepper(flow).advance(state, { to: to * T, dt: STEP * T });
  const solve = () => (scene.steady ? solveSteady(flow, state, { tolerance: 1e-5 }) : advance(END));
  const read = () => {
    const loads = bodies.map((body, k) => flow.load(state, body, { about: point(scene.bodies[k].center) }));
    const probe = flow.probe(state);
    const points = [
      [-1.4, 0.1, 0.3],
      [0.2, 1.5, -0.9],
    ].map(point);
    return {
      forces: loads.map(({ force }) => back(force, L ** 4 / T / T)),
      torques: loads.map(({ torque }) => back(torque, (hand * L ** 5) / T / T)),
      velocities: points.map((place) => back(probe.velocity(...place), L / T)),
      dissipation: [(flow.dissipation(state) * T ** 3) / L ** 5],
    };
  };
  return { flow, state, bodies, advance, solve, read };
}

export function resultsOf(scene, writing?) {
  const written = writeScene(scene, writing);
  written.solve();
  return written.read();
}
