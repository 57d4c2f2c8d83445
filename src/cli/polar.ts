import { basename } from 'node:path';
import { describePoint, polar as polarOf, type PolarPoint } from '../2d/studies/polar';
import { toCsv } from '../io/csv';
import { plotLines } from '../plot/lines';
import { brief } from '../support/checks';
import type { Arguments, Command } from './arguments';
import { inBackground, type Job } from './background';
import { PICTURE_FLAGS, readBody } from './bodies';
import { type Messages, REDRAW, textOf } from './messages';
import { OutputFile } from './output';
import { checkReynolds } from './reynolds';
import { readStream, STREAM_FLAGS } from './stream';
import { numbersIn } from './units';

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

function anglesIn(text: string): number[] | undefined {
  if (!text.includes(':')) return numbersIn(text, /,/);
  const [from, to, step = to < from ? -1 : 1, extra] = numbersIn(text, /:/) ?? [];
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  return length >= 1 && length <= MOST_ANGLES && extra === undefined
    ? Array.from({ length }, (_, k) => Number((from + k * step).toFixed(9)))
    : undefined;
}

function readAngles(given: Arguments): number[] {
  const angles = given.read('angles', 'FROM:TO:STEP, such as 0:10:2, or a list such as -2,0,5', anglesIn);
  if (!angles) throw new Error('polar needs --angles, such as --angles 0:10:2.');
  return angles;
}

/** The Reynolds number comes first, and then each point. */
type News = number | PolarPoint;

export async function polar(given: Arguments, messages: Messages): Promise<void> {
  const [table, plot] = [
    OutputFile.of(given, messages, 'out', '.csv'),
    OutputFile.of(given, messages, 'plot', '.svg'),
  ];
  const [angles, points] = [readAngles(given), [] as PolarPoint[]];
  let reynolds = NaN;
  const title = (): string => `${basename(given.subject)} at Re ${brief(reynolds)}`;
  const save = (): void => {
    const solved = points.filter(({ outcome }) => outcome !== 'failed').sort((a, b) => a.angle - b.angle);
    const series = (['cl', 'cd', 'cm'] as const).map((name) => ({
      x: solved.map(({ angle }) => angle),
      y: solved.map((point) => point[name]),
      label: name,
    }));
    table?.write(() => toCsv(points));
    if (solved.length > 0)
      plot?.write(() => plotLines(series, { title: title(), x: { label: 'angle of attack, degrees' } }));
  };
  const report = (): Promise<void> =>
    messages.print(
      textOf(given, {
        json: { reynolds, points, complete: points.length === angles.length },
        lines: [title(), ...points.map(describePoint)],
      }),
    );

  const ticker = setInterval(
    () => messages.progress(`angle ${points.length + 1} of ${angles.length}`, points.length / angles.length),
    2 * REDRAW,
  );
  try {
    await inBackground(messages, (news: News) => {
      if (typeof news === 'number') return void (reynolds = news);
      points.push(news);
      save();
    });
  } catch (error) {
    if (points.length > 0) await report();
    throw error;
  } finally {
    clearInterval(ticker);
  }
  await report();
  if (points.length < angles.length)
    messages.note(`Stopped, with ${points.length} of ${angles.length} angles finished.`);
  else if (points.some(({ outcome }) => outcome === 'failed')) process.exitCode = 1;
}

export const solvePolar: Job<News> = (given, notes, tell) => {
  const body = readBody(given);
  if (body.dimension === 3)
    throw new Error('polar takes a 2D body. For a 3D one, run drag with each --angle.');
  const [{ reynolds }, cells] = [readStream(given, body), given.positive('cells')];
  checkReynolds(body, reynolds, cells);
  tell(reynolds);
  polarOf(body.shape, {
    angles: readAngles(given),
    cells,
    threads: given.positive('threads'),
    nu: 1 / reynolds,
    speed: 1,
    length: 1,
    progress: false,
    log: (line) => notes.note(line),
    onPoint: (point) => tell(point),
  });
};
