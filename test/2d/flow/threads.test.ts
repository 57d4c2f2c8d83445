import { setTimeout as pause } from 'node:timers/promises';
import { circle, fromDistance, RK4Stepper, SpectralNS2D } from 'volume-penalization';
import { box, busyFlow, solid } from '../../helpers';

const workerThreads = process.getBuiltinModule('node:worker_threads');

/** Records each worker and what it is sent. `alter` may change its source. */
function watchWorkers(alter = (source) => source) {
  const workers = [];
  const Original = workerThreads.Worker;
  workerThreads.Worker = class extends Original {
    constructor(source, options) {
      super(alter(source), options);
      workers.push(this);
    }
    postMessage(assignment) {
      this.assignment = assignment;
      super.postMessage(assignment);
    }
  };
  restore = () => (workerThreads.Worker = Original);
  return workers;
}

let restore;
let latest;

function start(threads) {
  const { flow, state } = (latest = busyFlow(box(128, 96), { threads }));
  return { flow, state, stepper: new RK4Stepper(flow) };
}

async function whenStarted(workers) {
  while (!workers.every(({ assignment }) => Atomics.load(assignment.started, 0))) await pause(5);
}

afterEach(async () => {
  restore();
  latest.flow.dispose();
  await pause(20);
});

test('results are the same to the bit on any number of threads', async () => {
  const workers = watchWorkers();
  const results = [];
  for (const threads of [1, 2, 3, 5]) {
    const { flow, state, stepper } = start(threads);
    await whenStarted(workers);
    stepper.advance(state, { to: 0.5 });
    expect([flow.threads, workers.length]).toEqual([threads, threads - 1]);
    results.push([state.u.data, flow.pressure(state).data]);
  }
  for (const result of results.slice(1)) expect(result).toEqual(results[0]);
});

test("an error in a free body's shape, while the workers run, leaves the flow usable", async () => {
  const workers = watchWorkers();
  const [grid, disc] = [box(128, 96), circle({ radius: 1 })];
  let broken = false;
  const shape = fromDistance((x, y) => (broken ? NaN : disc.distance(x, y)), { bounds: disc.bounds });
  const results = [];
  for (const threads of [1, 2]) {
    const body = solid(grid, shape, { nu: 0.05, eta: 0.02, profile: 'matched' }, { free: { density: 2 } });
    const flow = new SpectralNS2D(grid, { nu: 0.05, penalties: [body], threads });
    const [state, stepper] = [flow.createState((x, y) => [Math.cos(y), 0]), new RK4Stepper(flow)];
    latest = { flow };
    await whenStarted(workers);
    stepper.step(state, 0.01);
    broken = threads === 2;
    if (broken) expect(() => stepper.step(state, 0.01)).toThrow(/finite number/);
    broken = false;
    stepper.step(state, 0.01);
    results.push(state.u.data);
  }
  expect(results[1]).toEqual(results[0]);
});

test.each([
  ['throws', 'throw new Error();'],
  ['exits', 'process.exit();'],
])('a worker that %s in a task gives an error, and the run can go on', async (_, fault) => {
  const workers = watchWorkers((source) => source.replace('try {', `try { ${fault}`));
  const { state, stepper } = start(2);
  await whenStarted(workers);
  expect(() => stepper.advance(state, { to: 50, dt: 0.01 })).toThrow(/worker thread died/);

  restore();
  stepper.step(state, 0.01);
  const reference = start(1);
  reference.stepper.advance(reference.state, { to: state.t, dt: 0.01 });
  expect(state.u.data).toEqual(reference.state.u.data);
});

test('a worker that is killed between steps gives an error once', async () => {
  const workers = watchWorkers();
  const { state, stepper } = start(2);
  await whenStarted(workers);
  await workers[0].terminate();
  expect(() => stepper.step(state)).toThrow(/worker thread died/);
  expect(stepper.step(state)).toBeGreaterThan(0);
});

test('dispose ends the workers', async () => {
  const workers = watchWorkers();
  const { flow } = start(2);
  const ended = new Promise((resolve) => workers[0].on('exit', resolve));
  flow.dispose();
  // Sooner than an idle arena is given back.
  const late = pause(2500, 'late', { ref: false });
  expect(await Promise.race([ended.then(() => 'ended'), late])).toBe('ended');
});

// Last, because the library remembers that threads were refused.
test('where workers cannot start, one thread does the work', async () => {
  const workers = watchWorkers(() => 'throw new Error()');
  const { flow, state, stepper } = start(2);
  await new Promise((resolve) => workers[0].on('exit', resolve));
  expect(stepper.step(state)).toBeGreaterThan(0);
  expect(flow.threads).toBe(1);
});
