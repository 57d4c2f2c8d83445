import { basename } from 'node:path';
import { parentPort, Worker } from 'node:worker_threads';
import { describePoint } from '../2d/studies/polar';
import type { Shape } from '../index';
import { toCsv } from '../io/index';
import { plotLines } from '../plot/index';
import { polar as solvePolar, type PolarPoint } from '../studies/index';
import { brief } from '../support/checks';
import { setWarningHandler } from '../support/warnings';
import { type Arguments, type Command, numbersIn } from './arguments';
import { PICTURE_FLAGS, readBody } from './bodies';
import { type Messages, OutputFile, print } from './output';
import { readStream, STREAM_FLAGS } from './stream';

export const POLAR: Command = {
  subject: ['AIRFOIL', 'naca4412, an outline (.dat, .csv), .svg, .png or .tif, with its nose on the left'],
  summary: 'Drag, lift and moment against the angle of attack. Ctrl-C keeps the angles that are finished.',
  example: 'polar naca4412 --re 1000 --angles 0:10:2 --out polar.csv --plot polar.svg',
  flags: {
    ...STREAM_FLAGS,
    angles: ['FROM:TO:STEP', 'in degrees, or a list such as -2,0,5'],
    ...PICTURE_FLAGS,
    json: ['', 'print one JSON object'],
    out: ['FILE.csv', 'the points'],
    plot: ['FILE.svg', 'a plot of them'],
  },
};

const MOST_ANGLES = 1000;

/** The exit code of a program that Ctrl-C has ended. */
const INTERRUPTED = 130;

/** What the solving thread says. */
interface News {
  readonly point?: PolarPoint;
  readonly note?: string;
}

function anglesIn(text: string): number[] | undefined {
  if (!text.includes(':')) return numbersIn(text, /,/);
  const [from, to, step = to < from ? -1 : 1, extra] = numbersIn(text, /:/) ?? [];
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  return length >= 1 && length <= MOST_ANGLES && extra === undefined
    ? Array.from({ length }, (_, k) => Number((from + k * step).toFixed(9)))
    : undefined;
}

function readRequest(given: Arguments): {
  shape: Shape;
  angles: number[];
  reynolds: number;
  cells?: number;
  threads?: number;
} {
  const body = readBody(given);
  if (body.dimension === 3)
    throw new Error('polar takes a 2D body. For a 3D one, run drag with each --angle.');
  const angles = given.read('angles', 'FROM:TO:STEP, such as 0:10:2, or a list such as -2,0,5', anglesIn);
  if (!angles) throw new Error('polar needs --angles, such as --angles 0:10:2.');
  return {
    shape: body.shape,
    angles,
    reynolds: readStream(given, body).reynolds,
    cells: given.positive('cells'),
    threads: given.positive('threads'),
  };
}

/** A solve never pauses, so it has a thread of its own, and this one is free to hear Ctrl-C. */
export async function polar(given: Arguments, messages: Messages): Promise<void> {
  const [table, plot] = [OutputFile.of(given, 'out', '.csv'), OutputFile.of(given, 'plot', '.svg')];
  const { angles, reynolds } = readRequest(given);
  const title = `${basename(given.subject)} at Re ${brief(reynolds)}`;
  const points: PolarPoint[] = [];
  const save = (): void => {
    const solved = points.filter(({ outcome }) => outcome !== 'failed').sort((a, b) => a.angle - b.angle);
    const series = (['cl', 'cd', 'cm'] as const).map((name) => ({
      x: solved.map(({ angle }) => angle),
      y: solved.map((point) => point[name]),
      label: name,
    }));
    table?.write(toCsv(points));
    if (solved.length > 0)
      plot?.write(plotLines(series, { title, x: { label: 'angle of attack, degrees' } }));
  };

  const worker = new Worker(process.argv[1], { argv: process.argv.slice(2) });
  const ticker = setInterval(
    () => messages.progress(`angle ${points.length + 1} of ${angles.length}`, points.length / angles.length),
    200,
  );
  const interrupt = (): void => {
    process.exitCode = INTERRUPTED;
    void worker.terminate();
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await new Promise((resolve, reject) => {
      worker.on('exit', resolve).on('error', reject);
      worker.on('message', ({ point, note }: News) => {
        if (note) return messages.note(note);
        points.push(point as PolarPoint);
        try {
          save();
        } catch (error) {
          worker.emit('error', error);
        }
      });
    });
  } finally {
    clearInterval(ticker);
    messages.clear();
    void worker.terminate();
    if (points.length > 0)
      print(given, { reynolds, points, complete: points.length === angles.length }, [
        title,
        ...points.map(describePoint),
      ]);
  }
  if (points.length < angles.length)
    messages.note(`Stopped, with ${points.length} of ${angles.length} angles finished.`);
  else if (points.some(({ outcome }) => outcome === 'failed')) process.exitCode = 1;
}

/** The solving thread. It reads the same arguments again, as a shape cannot be sent. */
export function servePolar(given: Arguments): void {
  const tell = (news: News): void => parentPort?.postMessage(news);
  setWarningHandler(() => {});
  const { shape, reynolds, ...options } = readRequest(given);
  setWarningHandler(({ message }) => tell({ note: `warning: ${message}` }));
  solvePolar(shape, {
    ...options,
    nu: 1 / reynolds,
    speed: 1,
    length: 1,
    progress: false,
    log: (note) => tell({ note }),
    onPoint: (point) => tell({ point }),
  });
}
