// Random flows that can be written down in many ways. They use only calls that the last release has too.
import {
  capsule,
  circle,
  ellipse,
  Grid,
  MaskFunction,
  PenalizedOperator,
  polygon,
  rectangle,
  RK4Stepper,
  rotate,
  scale,
  solveSteady,
  SpectralNS2D,
  translate,
  union,
} from 'volume-penalization';
import { fromArray } from 'volume-penalization/io';
import { dice } from './common';

const { cos, hypot, PI, sin } = Math;
const [SIDE, NODES, NU, ETA, STEP, END] = [8, 80, 0.12, 0.008, 0.004, 0.24];

/** The same scene for the same seed. Its bodies stand in separate quarters of the box, and one may stand on a floor. */
export function createScene(seed) {
  const { next, within, pick } = dice(seed);
  const wall = () =>
    pick(
      {},
      { value: within(1, 2) },
      { flux: within(0.1, 0.3) },
      { transfer: 10 ** within(-1, 2), value: within(1, 2) },
    );

  const [graded, steady, hasFloor] = [next() < 0.25, next() < 0.3, next() < 0.3];
  const places = hasFloor
    ? [
        [-2, 1.4],
        [2, 1.4],
      ]
    : [
        [-2, -2],
        [2, 2],
        [2, -2],
      ];
  const shared = wall();
  const bodies = places.slice(0, pick(1, 2, 3)).map(([x, y]) => {
    const life = steady ? 'still' : pick('still', 'still', 'moving', 'free');
    return {
      life,
      kind:
        life === 'still'
          ? pick('disc', 'ellipse', 'block', 'rod', 'triangle', 'pair', 'picture')
          : pick('disc', 'ellipse'),
      center: [x + within(-0.2, 0.2), y + within(-0.2, 0.2)],
      size: within(0.7, 0.95),
      angle: within(0, PI),
      push: [within(-1, 1), within(-1, 1), within(-1, 1)],
      density: within(1.5, 4),
      wall: next() < 0.6 ? shared : wall(),
    };
  });
  if (hasFloor) {
    const x = within(-1, 1);
    bodies.push({ life: 'still', kind: 'floor', center: [0, -2.52], wall: shared });
    bodies.push({
      life: 'still',
      kind: pick('rib', 'insert'),
      center: [x, -2.52],
      size: within(0.7, 0.95),
      wall: next() < 0.5 ? shared : wall(),
    });
  }
  return {
    graded,
    steady,
    bodies,
    drive: pick('meanFlow', 'force'),
    stream: [within(0.3, 0.8), hasFloor ? 0 : within(-0.4, 0.4)],
    diffusivity: within(0.1, 0.25),
    buoyancy: next() < 0.3 ? [within(-0.2, 0.2), within(0.1, 0.3)] : undefined,
  };
}

export function outlineOf({ kind, size: r }) {
  const pixels = (inside) =>
    Array.from({ length: 24 }, (_, i) => Array.from({ length: 24 }, (_, j) => inside(i - 11.5, j - 11.5)));
  return {
    disc: () => circle({ radius: r }),
    ellipse: () => ellipse({ radii: [r, 0.7 * r] }),
    block: () => rectangle({ size: [1.6 * r, 1.3 * r] }),
    rod: () => capsule({ from: [-0.5 * r, 0], to: [0.5 * r, 0], radius: 0.5 }),
    triangle: () =>
      polygon([0, 1, 2].map((k) => [1.3 * r * cos((2 * PI * k) / 3), 1.3 * r * sin((2 * PI * k) / 3)])),
    pair: () => union([-0.4, 0.4].map((x) => circle({ center: [x * r, 0], radius: 0.7 * r }))),
    picture: () =>
      translate(
        fromArray(
          pixels((i, j) => hypot(i, 1.2 * j) < 11 * r),
          { width: 2.2 },
        ),
        [-1.1, -1.1],
      ),
    floor: () => rectangle({ size: [SIDE, 1.4] }),
    rib: () => rectangle({ center: [0, 0.6], size: [1.5 * r, 1.5] }),
    insert: () => rectangle({ center: [0, 0.25], size: [2.5 * r, 0.9] }),
  }[kind]();
}

/** Bodies that stand still and do the same to the scalar may be written as one union. */
export function groupsOf({ bodies }) {
  const groups = [];
  bodies.forEach((body, k) => {
    const group = groups.find(
      ([first]) =>
        body.life === 'still' && bodies[first].life === 'still' && bodies[first].wall === body.wall,
    );
    if (group) group.push(k);
    else groups.push([k]);
  });
  return groups;
}

/**
 * Sets a scene up in one way of writing it: in units of length L, time T and scalar C, from a zero, with x mirrored, the axes swapped,
 * the bodies reversed or merged into unions, and all of it shifted by whole cells. `read` gives its results as if it were written plainly.
 */
export function writeScene(
  scene,
  {
    L = 1,
    T = 1,
    C = 1,
    zero = 0,
    mirror = false,
    swap = false,
    reversed = false,
    merged = false,
    cells = [0, 0],
  } = {},
) {
  const turned = ([x, y], unit) =>
    (swap ? [y, mirror ? -x : x] : [mirror ? -x : x, y]).map((part) => part * unit);
  const back = (vector, unit) =>
    (swap ? vector.toReversed() : vector).map((part, axis) => (axis === 0 && mirror ? -part : part) / unit);
  const hand = mirror === swap ? 1 : -1;
  // A graded grid repeats only after a whole period.
  const shift = cells.map((count) => L * SIDE * (scene.graded ? Math.sign(count) : count / NODES));
  const point = (place) => turned(place, L).map((at, axis) => at + shift[axis]);
  const placed = (body) => {
    const shape = translate(rotate(outlineOf(body), body.angle ?? 0), body.center);
    const flipped = scale(shape, [mirror ? -L : L, swap ? -L : L]);
    return translate(swap ? rotate(flipped, PI / 2) : flipped, shift);
  };

  const bounds = [0, 1].map(() => [(-L * SIDE) / 2, (L * SIDE) / 2]);
  const zones = [{ bounds: [0, 1].map(() => [-2.6 * L, 2.6 * L]), spacing: 0.09 * L }];
  const grid = scene.graded
    ? Grid.graded({ bounds, periodic: true, zones })
    : new Grid({ shape: [NODES, NODES], bounds, periodic: true });
  const mask = { nu: (NU * L * L) / T, eta: ETA * T, profile: 'matched' };
  const conditionOf = ({ value, flux, transfer }) => ({
    value: value && zero + C * value,
    flux: flux && (flux * C * L) / T,
    transfer: transfer && (transfer * L) / T,
  });
  const lifeOf = ({ life, push = [0, 0, 0], density, center }) =>
    ({
      still: {},
      free: { free: { density, gravity: turned(push, L / T / T) } },
      moving: {
        pivot: point(center),
        motion: (t) => ({
          offset: turned(push, (L * (t / T) ** 2) / 2),
          angle: (hand * push[2] * (t / T) ** 2) / 2,
        }),
      },
    })[life];
  const groups = merged ? groupsOf(scene) : scene.bodies.map((_, k) => [k]);
  const bodies = groups.map((group) => {
    const first = scene.bodies[group[0]];
    const shape = union(group.map((k) => placed(scene.bodies[k])));
    return new PenalizedOperator(grid, new MaskFunction(shape, mask), {
      ...lifeOf(first),
      scalars: { c: conditionOf(first.wall) },
    });
  });
  const flow = new SpectralNS2D(grid, {
    nu: mask.nu,
    penalties: reversed ? bodies.toReversed() : bodies,
    [scene.drive]: turned(scene.stream, scene.drive === 'force' ? (0.1 * L) / T / T : L / T),
    scalars: {
      c: {
        diffusivity: (scene.diffusivity * L * L) / T,
        reference: zero,
        source: scene.steady && canSettle(scene) ? (-0.02 * C) / T : undefined,
        buoyancy: scene.buoyancy && turned(scene.buoyancy, ((scene.steady ? 0.05 : 1) * L) / T / T / C),
      },
    },
    threads: 1,
  });
  const wave = (x, y) => back([x - shift[0], y - shift[1]], (L * SIDE) / (2 * PI));
  const state = flow.createState(() => turned(scene.stream, L / T), {
    c: (x, y) => zero + C * (0.5 + 0.3 * sin(wave(x, y)[0]) * cos(wave(x, y)[1])),
  });

  const advance = (to) => new RK4Stepper(flow).advance(state, { to: to * T, dt: STEP * T });
  const solve = () =>
    scene.steady && canSettle(scene) ? solveSteady(flow, state, { tolerance: 1e-5 }) : advance(END);
  const read = () => {
    const loads = bodies.map((body, k) => {
      const { life, center } = scene.bodies[groups[k][0]];
      return flow.load(state, body, life === 'still' ? { about: point([0, center[1]]) } : {});
    });
    const probe = flow.probe(state);
    const probes = [
      [0, 0.1],
      [0.2, 3.7],
    ].map(point);
    return {
      forces: loads.map(({ force }) => back(force, L ** 3 / T / T)),
      torques: loads.map(({ torque }) => (hand * torque * T * T) / L ** 4),
      fluxes: bodies.map((body) => (flow.flux(state, body, 'c') * T) / (C * L * L)),
      velocities: probes.map(([x, y]) => back(probe.velocity(x, y), L / T)),
      values: probes.map(([x, y]) => (probe.scalar('c', x, y) - zero) / C),
    };
  };
  return { flow, state, bodies, advance, solve, read };
}

/** A scalar has a steady state only if some wall draws it to a value. */
export const canSettle = ({ bodies }) =>
  bodies.some(({ wall, kind }) => wall.value !== undefined && kind !== 'insert');

export function resultsOf(scene, writing) {
  const written = writeScene(scene, writing);
  written.solve();
  return written.read();
}

export const SCALES = { SIDE, NODES, NU, ETA, STEP, END };
