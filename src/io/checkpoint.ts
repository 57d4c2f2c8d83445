import type { SpectralNS2D } from '../2d/flow/spectral-ns2d';
import type { SpectralNS3D } from '../3d/flow/spectral-ns3d';
import { type BaseGrid, findOtherBox, type GridOptions, type MadeAxes } from '../axis/base-grid';
import type { Storage } from '../time/storage';
import { writeWhole } from './write-whole';
import { axisThrough } from '../axis/graded-axis';
import { refuse, show } from '../support/checks';
import type { State } from '../time/equation';
import { type Bytes, FormatError } from './bytes';
import { type Contents, decodeCheckpoint, encodeCheckpoint } from './checkpoint-format';

/** The arrays that hold the nodes of a graded axis. */
const NODES = ['nodes x', 'nodes y', 'nodes z'];

/** The array that a study adds. */
const STUDY = 'study';

function checkFlow(who: string, flow: SpectralNS2D | SpectralNS3D): void {
  if (flow?.storage === undefined) refuse(who, 'the flow', 'a SpectralNS2D or a SpectralNS3D', flow);
}

/**
 * A state as bytes. A run resumed from them is the same as one that never stopped: to the bit on a uniform grid, and to rounding on a graded one.
 * They hold the grid
 * and the solution only: the program that loads them makes the flow and its bodies again.
 */
export function saveCheckpoint(flow: SpectralNS2D | SpectralNS3D, state: State): Uint8Array<ArrayBuffer> {
  checkFlow('saveCheckpoint', flow);
  const [{ grid, storage }, own] = flow.source(state);
  const { shape, bounds, axes } = grid;
  const graded = axes.flatMap(({ uniform, nodes }, axis) => (uniform ? [] : [[NODES[axis], nodes] as const]));
  const arrays = new Map([...graded, ...storage.pack(own)]);
  if (storage.study) arrays.set(STUDY, storage.study.note());
  return encodeCheckpoint({ shape, bounds, t: state.t, arrays });
}

/**
 * The state in a checkpoint, for a flow on the same grid. The back end and the number of threads may differ. A tunnel's flow takes the
 * checkpoints of both its `steady()` and its `run()`, from any release. Until such a state changes, its forces are those that it had.
 */
export function loadCheckpoint(flow: SpectralNS2D | SpectralNS3D, input: Bytes): State {
  const who = 'loadCheckpoint';
  checkFlow(who, flow);
  const contents = decodeCheckpoint(who, input);
  const received = flow.storage.study?.receive({
    t: contents.t,
    names: namesIn(contents),
    note: contents.arrays.get(STUDY),
    fits: (grid, storage) => !findMismatch(who, contents, grid) && hasParts(contents, storage),
    grid: () => gridOf(contents),
    open: (storage) => unpack(who, contents, storage),
  });
  if (received) return received;
  const mismatch = findMismatch(who, contents, flow.grid);
  if (mismatch) throw mismatch;
  return unpack(who, contents, flow.storage);
}

function namesIn({ arrays }: Contents): string[] {
  return [...arrays.keys()].filter((name) => name !== STUDY && !NODES.includes(name));
}

function hasParts(contents: Contents, { lengths }: Storage): boolean {
  const names = namesIn(contents);
  return names.length === lengths.size && names.every((name) => lengths.has(name));
}

function gridOf({ shape, bounds, arrays }: Contents): [GridOptions, MadeAxes] {
  const axes = NODES.map((name, axis) => {
    const nodes = arrays.get(name);
    return nodes && axisThrough(nodes, bounds[axis][1] - bounds[axis][0]);
  });
  return [{ shape, bounds, periodic: true }, axes];
}

function unpack(who: string, contents: Contents, storage: Storage): State {
  const { lengths } = storage;
  const names = namesIn(contents);
  if (!hasParts(contents, storage)) {
    throw new RangeError(
      `${who}: the checkpoint holds ${show(names)}, but the flow has ${show([...lengths.keys()])}. ` +
        'Load it into a flow with the same parts.',
    );
  }
  if (names.some((name) => contents.arrays.get(name)?.length !== lengths.get(name)))
    throw new FormatError(`${who}: the file is damaged: its length does not suit its grid.`);
  return storage.unpack(contents.t, contents.arrays);
}

function findMismatch(
  who: string,
  { shape, bounds, arrays }: Contents,
  grid: BaseGrid,
): RangeError | undefined {
  const remedy =
    'Load it into a flow on the grid that wrote it, then carry it over with flow.resample(state, thatFlow).';
  if (shape.join() !== grid.shape.join())
    return new RangeError(
      `${who}: the checkpoint is for a ${shape.join(' x ')} grid, but the flow is on ${grid.shape.join(' x ')}. ${remedy}`,
    );
  const axis = grid.axes.findIndex(({ uniform, nodes, widths }, k) => {
    const stored = arrays.get(NODES[k]);
    return stored ? !nodes.every((x, i) => Math.abs(x - stored[i]) < 1e-6 * widths[i]) : !uniform;
  });
  return (
    findOtherBox(who, bounds, grid) ??
    (axis < 0
      ? undefined
      : new RangeError(
          `${who}: the checkpoint's nodes along ${'xyz'[axis]} are graded differently from the flow's. ${remedy}`,
        ))
  );
}

/**
 * Saves a checkpoint to a file, on Node. The bytes go to a temporary file beside it, which is flushed and then
 * renamed, so a process killed at any moment leaves either the old checkpoint or the new one.
 */
export function writeCheckpoint(path: string, flow: SpectralNS2D | SpectralNS3D, state: State): void {
  if (typeof path !== 'string' || path === '') refuse('writeCheckpoint', 'the path', 'a file name', path);
  const bytes = saveCheckpoint(flow, state);
  writeWhole('writeCheckpoint', path, bytes);
}
