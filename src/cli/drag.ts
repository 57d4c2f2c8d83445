import { basename } from 'node:path';
import { rotate } from '../3d/geometry/transform';
import { frontalArea } from '../3d/studies/frontal-area';
import { converge } from '../analysis/converge';
import { format } from '../analysis/run-record';
import { toCsv } from '../io/csv';
import { plotLines } from '../plot/lines';
import { brief } from '../support/checks';
import type { Arguments, Command } from './arguments';
import { inBackground, type Job } from './background';
import { type Body, PICTURE_FLAGS, readBody } from './bodies';
import { reportOf } from './drag-report';
import { type Messages, type Report, textOf } from './messages';
import { OutputFile } from './output';
import { checkReynolds } from './reynolds';
import { readStream, type Stream, STREAM_FLAGS } from './stream';
import { solve, type Solved } from './tunnels';
import { AREAS, quantityIn, symbolIn } from './units';

export const DRAG: Command = {
  subject: ['BODY', 'naca2412, circle, sphere, an outline (.dat, .csv), .svg, .png, .tif or .stl'],
  summary:
    'The drag and lift of a body in a stream along x. It solves for the steady flow, or follows the flow in time if that sheds vortices.',
  example: 'drag wing.dat --re 500 --angle 5 --picture wake.png',
  flags: {
    ...STREAM_FLAGS,
    angle: ['DEGREES', 'the angle of attack, nose up'],
    up: ['y|z|-y|-z', 'in a mesh, the axis that points up; by default y'],
    area: [
      'AREA',
      "for a mesh, what coefficients refer to, such as 3cm2, or a number in the file's unit; by default the frontal area",
    ],
    tolerance: ['FRACTION', 'refine until the drag has this error bar, such as 0.01'],
    ...PICTURE_FLAGS,
    json: ['', 'print one JSON object, in SI units'],
    out: ['FILE.csv', 'the forces over time, or one row if they are steady'],
    plot: ['FILE.svg', 'a plot of the same'],
    picture: ['FILE.png', 'the vorticity'],
    vtk: ['FILE.vtr', 'the fields, for ParaView'],
    verbose: ['', "show the solver's own figures"],
  },
};

const FILES = { out: '.csv', plot: '.svg', picture: '.png', vtk: '.vtr' };

/** A result, which a later one may better; or a file for it, or the reason that there is none. */
type News = Report | { flag: string; contents?: Uint8Array | string; cause?: string };

export async function drag(given: Arguments, messages: Messages): Promise<void> {
  const files = new Map(
    Object.entries(FILES).map(([flag, extension]) => [flag, OutputFile.of(given, messages, flag, extension)]),
  );
  let report: Report | undefined;
  try {
    await inBackground(messages, (news: News) => {
      if ('json' in news) report = news;
      else if (news.contents === undefined) messages.fail(`--${news.flag} was not written: ${news.cause}`);
      else files.get(news.flag)?.write(() => news.contents as Uint8Array | string);
    });
  } finally {
    if (report)
      await messages.print(
        textOf(given, {
          ...report,
          json: {
            ...report.json,
            complete: !given.has('tolerance') || (report.json as { cdError?: number }).cdError !== undefined,
          },
        }),
      );
  }
  if (!report) messages.note('Stopped before there was a result.');
}

export const solveDrag: Job<News> = (given, notes, tell) => {
  const body = readBody(given);
  const [stream, cells, tolerance] = [
    readStream(given, body),
    given.positive('cells'),
    given.fraction('tolerance'),
  ];
  checkReynolds(body, stream.reynolds, cells);
  const angle = given.number('angle') ?? 0;
  const [area, areaName] = readArea(given, body, stream, angle);
  const request = {
    body,
    reynolds: stream.reynolds,
    angle,
    area,
    threads: given.positive('threads'),
    isVerbose: given.has('verbose'),
    notes,
  };
  const title = `${basename(given.subject)} at Re ${brief(stream.reynolds)}${angle ? `, ${angle} degrees` : ''}`;
  const publish = (solved: Solved): void => {
    tell(reportOf(solved, { title, body, stream, angle, areaName }));
    for (const [flag, make] of Object.entries(filesOf(solved, title))) {
      try {
        if (given.has(flag)) tell({ flag, contents: make() });
      } catch (error) {
        tell({ flag, cause: given.worded(error as Error) });
      }
    }
  };

  const first = solve(request, cells);
  publish(first);
  if (tolerance === undefined) return;
  let last = first;
  const dragAt = (count: number): number => {
    if (count === first.cells) return first.coefficients.cd;
    notes.note(`Cd ${format(last.coefficients.cd)} with ${last.cells} cells. Now with ${count}.`);
    publish((last = solve(request, count, first.outcome === 'steady')));
    return last.coefficients.cd;
  };
  const { error } = converge(dragAt, { from: first.cells, tolerance, maxSeconds: 3600 });
  tell(reportOf(last, { title, body, stream, angle, areaName, cdError: error }));
};

/** In 3D: the area over the square of the longest side, and what to call it. A plate along the stream has no frontal area. */
function readArea(given: Arguments, body: Body, { real }: Stream, angle: number): [number?, string?] {
  if (body.dimension === 2) return [];
  const area = given.read('area', 'an area, such as 3cm2', (text) => quantityIn(text, AREAS));
  if (area === undefined) {
    const frontal = frontalArea(rotate(body.shape, (-angle * Math.PI) / 180));
    return frontal > 1e-4
      ? [frontal, "the body's frontal area"]
      : [1, 'the square of its longest side, as it has no frontal area'];
  }
  const side = symbolIn(given.text('area') as string) ? (real?.length ?? body.metres) : body.size;
  if (side === undefined)
    throw new Error(
      "--area has a unit, but the file has none. Add --unit, or give a number in the file's own unit.",
    );
  return [area / side ** 2, 'the area given'];
}

function filesOf(solved: Solved, title: string): Record<keyof typeof FILES, () => Uint8Array | string> {
  const { history, coefficients, moments } = solved;
  const series = ['cd', 'cl'].map((name) => ({
    x: history?.t ?? [0],
    y: history?.[name] ?? [coefficients[name]],
    label: name,
  }));
  return {
    out: () =>
      toCsv(
        history ?? [
          { ...coefficients, ...(moments && { cmx: moments[0], cmy: moments[1], cmz: moments[2] }) },
        ],
      ),
    plot: () => plotLines(series, { title, x: { label: 'time, in lengths passed' } }),
    picture: () => solved.picture(title),
    vtk: () => solved.vtk(),
  };
}
