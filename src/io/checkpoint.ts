import CRC32 from 'crc-32';
import { checkSameBox } from '../flow/setup-checks';
import type { SpectralNS2D } from '../flow/spectral-ns2d';
import { refuse } from '../support/checks';
import type { State } from '../time/equation';
import { type Bytes, bytesOf, FormatError, readBytes, startsWith, viewOf, writeFloats } from './bytes';

const MAGIC = 'VOLPENCP';
const VERSION = 1;

/** Byte offsets in version 1, as docs/files.md describes them. A CRC-32 of all that precedes it ends the file. */
const AT = { version: 8, length: 12, shape: 16, bounds: 24, time: 56, mean: 64, modes: 80 } as const;

function checkFlow(who: string, flow: SpectralNS2D): void {
  if (flow?.storage === undefined) refuse(who, 'the flow', 'a SpectralNS2D', flow);
}

/**
 * A state as bytes. A run resumed from them is the same to the bit as one that never stopped. They hold the grid
 * and the solution only: the program that loads them makes the flow and its bodies again.
 */
export function saveCheckpoint(flow: SpectralNS2D, state: State): Uint8Array<ArrayBuffer> {
  checkFlow('saveCheckpoint', flow);
  const [vorticity, mean] = flow.storage.pack(state).values();
  const bytes = new Uint8Array(AT.modes + 8 * vorticity.length + 4);
  const view = viewOf(bytes);
  bytes.set(bytesOf(MAGIC));
  [VERSION, bytes.length, ...flow.grid.shape].forEach((value, k) =>
    view.setUint32(AT.version + 4 * k, value, true),
  );
  writeFloats(view, AT.bounds, [...flow.grid.bounds.flat(), state.t, ...mean]);
  writeFloats(view, AT.modes, vorticity);
  view.setInt32(bytes.length - 4, CRC32.buf(bytes.subarray(0, -4)), true);
  return bytes;
}

/** The state in a checkpoint, for a flow on the same grid. The back end and the number of threads may differ. */
export function loadCheckpoint(flow: SpectralNS2D, input: Bytes): State {
  const who = 'loadCheckpoint';
  checkFlow(who, flow);
  const bytes = readBytes(who, input);
  const view = viewOf(bytes);
  const fail = (cause: string): never => {
    throw new FormatError(`${who}: ${cause}`);
  };
  if (!startsWith(bytes, MAGIC.slice(0, bytes.length)))
    fail('this is not a checkpoint. Pass what saveCheckpoint made.');
  if (bytes.length < AT.modes + 4)
    fail(`the file is cut short, at ${bytes.length} bytes. Use an earlier checkpoint.`);
  const version = view.getUint32(AT.version, true);
  if (version > VERSION) {
    fail(
      `the file is of version ${version}, newer than the ${VERSION} that this release reads. Upgrade volume-penalization.`,
    );
  }
  const length = view.getUint32(AT.length, true);
  if (bytes.length < length)
    fail(`the file is cut short, at ${bytes.length} of ${length} bytes. Use an earlier checkpoint.`);
  if (
    version < 1 ||
    bytes.length > length ||
    CRC32.buf(bytes.subarray(0, -4)) !== view.getInt32(length - 4, true)
  ) {
    fail('the file is damaged: its checksum or length does not match. Use an earlier checkpoint.');
  }

  const float = (at: number, k = 0): number => view.getFloat64(at + 8 * k, true);
  const shape = [0, 4].map((at) => view.getUint32(AT.shape + at, true)).join(' x ');
  if (shape !== flow.grid.shape.join(' x ')) {
    throw new RangeError(
      `${who}: the checkpoint is for a ${shape} grid, but the flow is on ${flow.grid.shape.join(' x ')}. ` +
        `Load it into a flow on ${shape}, then carry it over with flow.resample(state, thatFlow).`,
    );
  }
  checkSameBox(
    who,
    [0, 2].map((k) => [float(AT.bounds, k), float(AT.bounds, k + 1)] as const),
    flow.grid,
  );
  const count = flow.storage.lengths.get('vorticity') as number;
  if (length !== AT.modes + 8 * count + 4) fail('the file is damaged: its length does not suit its grid.');

  const floats = (at: number, size: number): Float64Array =>
    new Float64Array(size).map((_, k) => float(at, k));
  const state = flow.storage.unpack(
    float(AT.time),
    new Map([
      ['vorticity', floats(AT.modes, count)],
      ['mean velocity', floats(AT.mean, 2)],
    ]),
  );
  if (!Number.isFinite(state.t) || !state.u.data.every(Number.isFinite))
    fail('the file holds NaN or infinity.');
  return state;
}

/**
 * Saves a checkpoint to a file, on Node. The bytes go to a temporary file beside it, which is flushed and then
 * renamed, so a process killed at any moment leaves either the old checkpoint or the new one.
 */
export function writeCheckpoint(path: string, flow: SpectralNS2D, state: State): void {
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!fs)
    throw new Error(
      'writeCheckpoint: needs Node 20.16 or later. Elsewhere, store what saveCheckpoint returns.',
    );
  if (typeof path !== 'string' || path === '') refuse('writeCheckpoint', 'the path', 'a file name', path);
  const bytes = saveCheckpoint(flow, state);
  const temporary = `${path}.${process.pid}.part`;
  try {
    fs.writeFileSync(temporary, bytes, { flush: true });
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
