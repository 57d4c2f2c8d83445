import * as solid from '../3d/index';
import * as plane from '../index';
import { quarterChord } from '../2d/studies/polar';
import type { Statistics } from '../analysis/statistics';
import { toVtr } from '../io/index';
import { renderPng } from '../plot/index';
import { type SteadyResult, type UnsteadyResult, windTunnel } from '../studies/index';
import { brief } from '../support/checks';
import type { Body } from './bodies';
import type { Notes } from './messages';

/** A body's flow, in units of its longest side and the stream's speed. */
export interface Solved {
  readonly cells: number;
  /** What the coefficients refer to: a length in 2D, and an area in 3D. */
  readonly area: number;
  readonly outcome: string;
  /** Means, if the flow is unsteady. */
  readonly coefficients: Record<string, number>;
  /** In 3D: about the stream, the upward axis and the third, through the middle of the body. */
  readonly moments?: number[];
  readonly strouhal?: number;
  readonly history?: Record<string, readonly number[]>;
  picture(title: string): Uint8Array;
  vtk(): string;
}

export interface Request {
  readonly body: Body;
  readonly reynolds: number;
  /** In degrees, nose up. */
  readonly angle: number;
  readonly threads?: number;
  /** Over the square of the body's longest side. */
  readonly area?: number;
  readonly isVerbose: boolean;
  readonly notes: Notes;
}

/** How closely the forces of a run must repeat. */
const TOLERANCE = 2e-3;

/** Finds the flow that would really occur: the steady one if that is stable, and otherwise a run. `isSteady` says that this is known already. */
export function solve(
  { body, reynolds, angle, threads, area, isVerbose, notes }: Request,
  cells?: number,
  isSteady = false,
): Solved {
  const options = {
    nu: 1 / reynolds,
    speed: 1,
    length: 1,
    cells,
    threads,
    // A 3D study's line ends with the memory and the time to expect.
    log(line: string): void {
      if (isVerbose) notes.note(line);
      else if (body.dimension === 3) notes.note(`This needs ${line.split('; ')[1]}.`);
    },
  };
  const turn = (-angle * Math.PI) / 180;
  const watchers = {
    onProgress: ({ evaluations, residual }: plane.SteadyProgress) =>
      notes.progress(
        `solving for the steady flow${isVerbose ? `: ${evaluations} products, residual ${brief(residual)}` : ''}`,
        -Math.log10(residual) / 4,
      ),
    observers: ({ t }: plane.State, { from, to }: plane.Progress) =>
      notes.progress(
        `following the flow in time: t = ${brief(t)} of at most ${brief(to)}`,
        (t - from) / (to - from),
      ),
  };
  const { onProgress, observers } = watchers;
  const run = { tolerance: TOLERANCE, progress: false, observers };
  if (body.dimension === 3) {
    const tunnel = solid.windTunnel(
      { shape: solid.rotate(body.shape, turn), pivot: [0, 0, 0] },
      { ...options, area },
    );
    return inSpace(
      tunnel,
      isSteady
        ? tunnel.steady({ onProgress, testStability: false })
        : tunnel.settle({ steady: { onProgress }, run }),
    );
  }

  const [x, y] = quarterChord(body.shape);
  const pivot = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  const tunnel = windTunnel({ shape: plane.rotate(body.shape, turn), pivot }, options);
  const steady = { tolerance: 10 * TOLERANCE, onProgress };
  const result = isSteady
    ? tunnel.steady({ ...steady, testStability: false })
    : tunnel.settle({ steady, run });
  const { flow, state, grid, bodies } = tunnel;
  const summary = summaryOf(result, ['cd', 'cl', 'cm']);
  // A tunnel's moment is anticlockwise, and an airfoil's is nose up.
  summary.coefficients.cm *= -1;
  return {
    ...summary,
    history: summary.history && { ...summary.history, cm: summary.history.cm.map((value) => -value) },
    cells: tunnel.cells,
    area: 1,
    picture: (title) => pictureOf(grid, flow.vorticity(state), bodies, title, summary.outcome),
    vtk: () =>
      toVtr(grid, {
        velocity: flow.velocity(state),
        vorticity: flow.vorticity(state),
        pressure: flow.pressure(state),
        mask: bodies[0].sample(),
      }),
  };
}

function inSpace(tunnel: solid.Tunnel, result: solid.SteadyResult | solid.UnsteadyResult): Solved {
  const { flow, state, grid, body } = tunnel;
  const summary = summaryOf(result, ['cd', 'cl', 'cs']);
  return {
    ...summary,
    cells: tunnel.cells,
    area: tunnel.area,
    moments: result.moments.map((moment) => (typeof moment === 'number' ? moment : moment.mean)),
    picture(title) {
      const cut = solid.slice(grid, flow.vorticity(state)[2], { z: 0 });
      const section = plane.fromDistance((x, y) => body.mask.shape.distance(x, y, 0), {
        bounds: body.mask.shape.bounds.slice(0, 2),
      });
      return pictureOf(cut.grid, cut.field, section, title, summary.outcome);
    },
    vtk: () =>
      toVtr(grid, {
        velocity: flow.velocity(state),
        pressure: flow.pressure(state),
        q: flow.qCriterion(state),
        mask: body.sample(),
      }),
  };
}

function summaryOf(
  result: SteadyResult | UnsteadyResult | solid.SteadyResult | solid.UnsteadyResult,
  names: string[],
): Pick<Solved, 'outcome' | 'coefficients' | 'strouhal' | 'history'> {
  const values = result as unknown as Record<string, number | Statistics>;
  const coefficients = Object.fromEntries(
    names.map((name) => [name, typeof values[name] === 'number' ? values[name] : values[name].mean]),
  );
  if (!('outcome' in result)) return { outcome: 'steady', coefficients };
  return {
    outcome: result.outcome,
    coefficients,
    strouhal: result.outcome === 'periodic' ? result.strouhal : undefined,
    history: result.history,
  };
}

/** The vorticity at a wall is many times that in the wake, so the colours are set by the wake's. */
function pictureOf(
  grid: plane.Grid,
  vorticity: plane.Field,
  solids: plane.Shape | readonly plane.PenalizedOperator[],
  title: string,
  outcome: string,
): Uint8Array {
  const reach = Math.min(4, vorticity.data.reduce((most, value) => Math.max(most, Math.abs(value)), 0) / 2);
  const view = [
    [-1.5, outcome === 'steady' ? 4.5 : 9.5],
    [-2, 2],
  ];
  return renderPng(grid, vorticity, {
    title: `Vorticity, ${title}`,
    solids,
    view,
    range: [-reach, reach],
    size: 900,
  });
}
