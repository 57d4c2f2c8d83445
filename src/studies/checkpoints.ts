import ndarray from 'ndarray';
import type { BaseGrid, GridOptions, MadeAxes } from '../axis/base-grid';
import type { Flow } from '../flow/flow';
import { type Origin, setOrigin } from '../flow/origin';
import { dot } from '../support/dense';
import { createField } from '../support/field';
import { warn } from '../support/warnings';
import type { State } from '../time/equation';
import type { Checkpoint, StudyStorage } from '../time/storage';
import type { BaseSetup, Purpose } from './setup';

const { abs, max, min } = Math;

/** The numbers that a study adds to a checkpoint. The ends of its region follow them. A spacing of 0 was left to the study. */
const NOTE = {
  isSteady: 0,
  eta: 1,
  maskCells: 2,
  nu: 3,
  speed: 4,
  spacing: 5,
  bodies: 6,
  region: 7,
} as const;

function noteOf(
  { nu, speed, length, options, bodies, region }: BaseSetup,
  flow: Flow,
  purpose: Purpose,
): Float64Array {
  const { eta, cells } = flow.penalties[0].mask;
  const spacing = options.cells === undefined ? 0 : length / options.cells;
  return Float64Array.of(
    Number(purpose === 'steady'),
    eta,
    cells,
    nu,
    speed,
    spacing,
    bodies.length,
    ...region.flat(),
  );
}

/** Whether two notes are of one problem. Another release may find a slightly different region for it. */
function isSameStudy(stored: Float64Array, own: Float64Array, size: number): boolean {
  const allowed = (k: number): number => (k < NOTE.region ? 1e-9 * own[k] : 0.05 * size);
  return (
    stored.length === own.length &&
    own.every((value, k) => k < NOTE.nu || abs(stored[k] - value) <= allowed(k))
  );
}

/**
 * How one of a study's flows stores itself, and opens what the study has stored: on this grid, on its other one, or on any that an earlier
 * release chose.
 */
export function studyStorage<F extends Flow>(
  setup: BaseSetup<F>,
  flow: F,
  purpose: Purpose,
  other: () => F,
): StudyStorage {
  const note = (): Float64Array => noteOf(setup, flow, purpose);
  return {
    note,
    receive(checkpoint) {
      const stored = checkpoint.note?.length ? checkpoint.note : undefined;
      const isOwn = !stored || isSameStudy(stored, note(), setup.size);
      const fitting = checkpoint.fits(flow.grid, flow.storage)
        ? flow
        : checkpoint.fits(other().grid, other().storage)
          ? other()
          : undefined;
      const origin = isOwn ? originIn(setup, checkpoint, stored, flow, fitting) : undefined;
      if (!fitting && !origin) return undefined;
      if (!isOwn)
        warn(
          'resampled',
          `${setup.who}: the checkpoint is of a study with another fluid, speed or bodies, so its forces mean nothing here yet. Call steady() or run() first.`,
        );
      const source = origin ?? {
        flow: fitting as F,
        state: checkpoint.open((fitting as F).storage),
        exact: () => fitting as F,
      };
      if (source.flow === flow)
        return origin
          ? setOrigin({ t: source.state.t, u: ndarray(source.state.u.data.slice()) }, source)
          : source.state;
      if (!fitting) reportResampled(setup, source.flow.grid, flow.grid);
      return setOrigin(flow.adopt(source.state, source.flow), source);
    },
  };
}

/**
 * The flow that wrote a checkpoint of this study, made again. Undefined if that is the one that fits it, or if it cannot be this study's.
 *
 * @param fitting - The study's flow that has the checkpoint's grid, if either has.
 */
function originIn<F extends Flow>(
  setup: BaseSetup<F>,
  checkpoint: Checkpoint,
  note: Float64Array | undefined,
  own: F,
  fitting?: F,
): Origin<F> | undefined {
  const [options, axes] = fitting ? [] : checkpoint.grid();
  if (options && options.shape.length !== setup.dimension) return undefined;
  const grid = fitting?.grid ?? setup.storedGrid(options as GridOptions, axes as MadeAxes);
  if (!fitting && !note && !isFineAtBodies(setup, grid)) return undefined;
  const purpose = (note ? note[NOTE.isSteady] === 1 : checkpoint.t === 0) ? 'steady' : 'run';
  const mirrors = [1, 2].filter((axis) => checkpoint.names[0]?.includes(`mirrored in ${'xyz'[axis]}`));
  // A channel's inlet goes by the cells.
  const maker = fitting || note ? setup : setup.withCellsOf(grid);
  const flowWith = ({ eta, cells }: StoredMask): F => {
    const { flow } = maker.assemble(grid, { nu: setup.nu, eta, cells, profile: 'matched' }, purpose, mirrors);
    flow.storage.study = studyStorage(setup, flow, purpose, () => own);
    return flow;
  };
  const known = note
    ? { eta: note[NOTE.eta], cells: note[NOTE.maskCells] }
    : purpose === 'run'
      ? { eta: setup.earlierRunEta(grid), cells: 2 }
      : undefined;
  const present = fitting?.penalties[0].mask;
  if (present && known && abs(present.eta / known.eta - 1) < 1e-9 && present.cells === known.cells)
    return undefined;
  const flow = fitting ?? flowWith(known ?? { eta: (0.05 * min(...grid.spacing)) ** 2 / setup.nu, cells: 2 });
  const state = checkpoint.open(flow.storage);
  let exact = known && !fitting ? flow : undefined;
  return {
    flow,
    state,
    exact: () =>
      (exact ??= known
        ? flowWith(known)
        : solvedWith(state, flow, setup.maskWidths, flowWith, fitting ? 0.5 : 1)),
  };
}

/** A study's grid is graded, and finest at the bodies. */
function isFineAtBodies({ region }: BaseSetup, { axes, spacing }: BaseGrid): boolean {
  return (
    !axes[0].uniform &&
    axes.every(({ nodes, widths }, axis) => {
      const [low, high] = region[axis];
      const near = widths.filter((width, i) => nodes[i] > low - width && nodes[i] < high + width);
      return near.length > 0 && near.every((width) => width < 3 * min(...spacing));
    })
  );
}

function reportResampled({ who }: BaseSetup, from: BaseGrid, to: BaseGrid): void {
  warn(
    'resampled',
    `${who}: the checkpoint is from an earlier release or has other mirrors, on a grid of ${from.shape.join(' x ')} nodes. It has been carried to this study's ` +
      `${to.shape.join(' x ')}. Its forces are the stored ones. Call steady() or run() before you read its field of pressure.`,
  );
}

/** What a study's masks differ in. */
interface StoredMask {
  readonly eta: number;
  readonly cells: number;
}

/** Steps of the search for an eta. */
const STEPS = 6;

/**
 * The flow whose masks leave a steady state the least residual, for a checkpoint that does not say what they were. The residual is nearly
 * linear in `1 / eta`, so the secant method finds its least square.
 *
 * @param gain - The guess is kept unless the residual falls to this fraction of its own.
 */
function solvedWith<F extends Flow>(
  state: State,
  guess: F,
  widths: readonly number[],
  flowWith: (mask: StoredMask) => F,
  gain: number,
): F {
  const tried = (flow: F): { flow: F; rate: number; residual: Float64Array } => {
    const residual = createField(flow.stateShape);
    flow.steadyRhs(state.t, state.u, residual);
    return { flow, rate: 1 / flow.penalties[0].mask.eta, residual: residual.data };
  };
  const first = tried(guess);
  let [best, least] = [guess, gain ** 2 * dot(first.residual, first.residual)];
  for (const cells of widths) {
    let [before, last] = [0.7, 1].map((factor) => tried(flowWith({ eta: 1 / (factor * first.rate), cells })));
    for (let step = 0; step < STEPS && abs(last.rate / before.rate - 1) > 1e-5; step++) {
      const change = last.residual.map((value, k) => value - before.residual[k]);
      const rate = last.rate - ((last.rate - before.rate) * dot(last.residual, change)) / dot(change, change);
      [before, last] = [
        last,
        tried(flowWith({ eta: 1 / min(max(rate || last.rate, last.rate / 4), 4 * last.rate), cells })),
      ];
    }
    if (dot(last.residual, last.residual) < least)
      [best, least] = [last.flow, dot(last.residual, last.residual)];
  }
  return best;
}
