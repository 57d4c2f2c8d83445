import { setWarningHandler } from 'volume-penalization';
import { random } from '../helpers';
import { mismatches, seeds } from './common';
import { canSettle, createScene, groupsOf, resultsOf, SCALES, writeScene } from './plane';

const { abs, max, PI } = Math;
const sum = (values) => values.reduce((a, b) => a + b, 0);

setWarningHandler(() => {});

const expectSame = (...compared) => expect(mismatches(...compared)).toEqual([]);

describe.each(seeds(8))('scene %i', (seed) => {
  const scene = createScene(seed);
  const next = random(seed + 77);
  const hasFloor = scene.bodies.some(({ kind }) => kind === 'floor');
  let known;
  const plain = () => (known ??= resultsOf(scene));
  // The pressure's zero is the box's, so under a mean gradient it shows in the lift of a surface that is not closed.
  const closed = ({ forces, torques, ...rest }) =>
    hasFloor && (scene.drive === 'meanFlow' || scene.buoyancy)
      ? {
          forces: [...forces.slice(0, -2), ...forces.slice(-2).map(([x]) => [x])],
          torques: torques.slice(0, -2).concat(0),
          ...rest,
        }
      : { forces, torques, ...rest };

  test('is the same in other units, and from another zero', () => {
    const [L, T, C] = [0, 1, 2].map(() => 10 ** (14 * next() - 9));
    expectSame(resultsOf(scene, { L, T, C, zero: 293 * C }), plain(), 2e-3);
  });

  test('is the same in a mirror, or with its axes swapped', () => {
    expectSame(
      closed(resultsOf(scene, { mirror: seed % 3 !== 1, swap: seed % 3 !== 0 })),
      closed(plain()),
      5e-3,
    );
  });

  test('is the same with its bodies in reverse', () => {
    // Of two flush walls with different values, the first listed acts.
    const [insert, floor] = scene.bodies.toReversed();
    const holds = ({ wall }) => wall.value !== undefined && !wall.transfer;
    const clash = hasFloor && holds(insert) && holds(floor) && insert.wall !== floor.wall;
    expectSame(resultsOf(scene, { reversed: !clash, C: 2 }), plain(), 2e-3);
  });

  test('is the same when it is shifted across the periodic edge', () => {
    const cells = [0, 1].map(() => Math.round(160 * next() - 80));
    const [shifted, expected] = [resultsOf(scene, { cells }), plain()];
    expectSame(closed(shifted), closed(expected), 5e-3);
  });

  test('is the same with unions for lists', () => {
    const { forces, torques, fluxes, ...fields } = plain();
    const groups = groupsOf(scene);
    const heightOf = (k) => scene.bodies[k].center[1];
    const expected = {
      forces: groups.map((group) => [0, 1].map((axis) => sum(group.map((k) => forces[k][axis])))),
      torques: groups.map((group) =>
        sum(group.map((k) => torques[k] - (heightOf(k) - heightOf(group[0])) * forces[k][0])),
      ),
      fluxes: groups.map((group) => sum(group.map((k) => fluxes[k]))),
      ...fields,
    };
    // A union has one mask where the list has two that meet.
    expectSame(resultsOf(scene, { merged: true }), expected, hasFloor ? 0.03 : 0.01);
  });

  test('keeps its budgets of momentum and of its scalar', () => {
    const { SIDE, STEP, END } = SCALES;
    const { flow, state, bodies, advance, solve, read } = writeScene({
      ...scene,
      buoyancy: undefined,
      drive: hasFloor ? 'force' : scene.drive,
    });
    const areas = scene.bodies.map(({ life, kind, size }) =>
      life === 'still' ? 0 : PI * size ** 2 * (kind === 'disc' ? 1 : 0.7),
    );
    const stock = () => [
      ...[0, 1].map(
        (axis) =>
          SIDE ** 2 * flow.meanVelocity(state)[axis] -
          sum(bodies.map((body, k) => areas[k] * flow.pose(state, body).velocity[axis])),
      ),
      flow.amount(state, 'c'),
    ];
    const now = () => ({ ...read(), gradient: flow.meanPressureGradient(state) });
    const settles = scene.steady && canSettle(scene);
    const [before, { forces, fluxes, gradient }, after] = settles
      ? (solve(), [stock(), now(), stock()])
      : [END - STEP, END, END + STEP].map((to) => (advance(to), to === END ? now() : stock()));
    const change = after.map((value, k) => (value - before[k]) / (2 * STEP));

    for (const axis of [0, 1]) {
      const drive = hasFloor || scene.drive === 'force' ? 0.1 * scene.stream[axis] : -gradient[axis];
      const imbalance = SIDE ** 2 * drive - sum(forces.map((force) => force[axis])) - change[axis];
      expect(abs(imbalance)).toBeLessThan(0.01 * max(...forces.flat().map(abs)));
    }
    const made = settles ? -0.02 * flow.amount(flow.createState(undefined, { c: 1 }), 'c') : 0;
    // What seeps into a wall takes a little of the scalar with it, and more if the wall moves. There is about 30 in all.
    const slack = scene.bodies.some(({ life }) => life !== 'still') ? 0.02 : 0.01;
    expect(abs(sum(fluxes) + made - change[2])).toBeLessThan(0.03 * sum(fluxes.map(abs)) + slack);
  });
});
