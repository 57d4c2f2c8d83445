import { basename } from 'node:path';
import { format } from '../analysis/run-record';
import { toCsv } from '../io/index';
import { plotLines } from '../plot/index';
import { converge } from '../studies/index';
import { brief } from '../support/checks';
import type { Arguments, Command } from './arguments';
import { PICTURE_FLAGS, readBody } from './bodies';
import { type Messages, OutputFile, print } from './output';
import { readStream, type Stream, STREAM_FLAGS } from './stream';
import { type Request, solve, type Solved } from './tunnels';

export const DRAG: Command = {
  subject: ['BODY', 'naca2412, circle, sphere, an outline (.dat, .csv), .svg, .png, .tif or .stl'],
  summary:
    'The drag and lift of a body in a stream along x. It solves for the steady flow, or follows the flow in time if that sheds vortices.',
  example: 'drag wing.dat --re 500 --angle 5 --picture wake.png',
  flags: {
    ...STREAM_FLAGS,
    angle: ['DEGREES', 'the angle of attack, nose up'],
    tolerance: ['SHARE', 'refine until the drag has this error bar, such as 0.01'],
    ...PICTURE_FLAGS,
    json: ['', 'print one JSON object, in SI units'],
    out: ['FILE.csv', 'the forces over time, or one row if they are steady'],
    plot: ['FILE.svg', 'a plot of the same'],
    picture: ['FILE.png', 'the vorticity'],
    vtk: ['FILE.vtr', 'the fields, for ParaView'],
  },
};

export function drag(given: Arguments, messages: Messages): void {
  const [table, plot, picture, vtk] = Object.entries({
    out: '.csv',
    plot: '.svg',
    picture: '.png',
    vtk: '.vtr',
  }).map(([flag, extension]) => OutputFile.of(given, flag, extension));
  const body = readBody(given);
  const stream = readStream(given, body);
  const request = {
    body,
    reynolds: stream.reynolds,
    angle: given.number('angle') ?? 0,
    threads: given.positive('threads'),
    messages,
  };
  const [solved, cdError] = refined(request, given.positive('cells'), given.share('tolerance'));
  const { coefficients, outcome, strouhal, cells, area, history } = solved;
  const real = inSI(stream, solved, body.dimension);
  const title = `${basename(given.subject)} at Re ${brief(stream.reynolds)}${request.angle ? `, ${request.angle} degrees` : ''}`;
  const per = body.dimension === 2 ? ' per metre of span' : '';

  messages.clear();
  print(
    given,
    {
      ...coefficients,
      cdError,
      strouhal,
      outcome,
      reynolds: stream.reynolds,
      angle: request.angle,
      dimension: body.dimension,
      cells,
      ...real,
    },
    [
      `${title}: ${outcome === 'steady' ? 'a steady flow' : `means over ${outcome === 'periodic' ? 'a periodic' : 'an irregular'} flow`}`,
      ...Object.entries(coefficients).map(
        ([name, value]) =>
          `  C${name[1]} ${format(value)}${name === 'cd' && cdError !== undefined ? ` +- ${cdError.toPrecision(2)}` : ''}`,
      ),
      ...(strouhal
        ? [
            `  Strouhal number ${format(strouhal)}${real?.frequency ? `, or ${brief(real.frequency)} Hz` : ''}`,
          ]
        : []),
      ...(real
        ? [
            `  Drag ${brief(real.drag)} N and lift ${brief(format(coefficients.cl) === '0' ? 0 : real.lift)} N${per}`,
          ]
        : []),
      body.dimension === 2
        ? "Coefficients refer to the body's longest side. Cm is nose up, about the quarter chord."
        : `Coefficients refer to the body's frontal area, which is ${brief(area)} of its longest side squared.`,
    ],
  );
  const columns = history ?? {
    t: [0],
    ...Object.fromEntries(Object.entries(coefficients).map(([name, value]) => [name, [value]])),
  };
  table?.write(toCsv(history ?? [coefficients]));
  plot?.write(
    plotLines(
      ['cd', 'cl'].map((name) => ({ x: columns.t, y: columns[name], label: name })),
      { title, x: { label: 'time, in lengths passed' } },
    ),
  );
  picture?.write(solved.picture(title));
  vtk?.write(solved.vtk());
}

/** With a tolerance, the grid is refined from the first one on. */
function refined(request: Request, cells?: number, tolerance?: number): [Solved, number?] {
  let last = solve(request, cells);
  if (tolerance === undefined) return [last];
  const first = last;
  const { error } = converge(
    (count) => {
      if (count !== first.cells) request.messages.note(`again, with ${count} cells`);
      return (last = count === first.cells ? first : solve(request, count, first.outcome === 'steady'))
        .coefficients.cd;
    },
    { from: first.cells, tolerance, maxSeconds: 3600 },
  );
  return [last, error];
}

/** In newtons, and in 2D per metre of span. */
function inSI(
  { real }: Stream,
  { coefficients, area, strouhal }: Solved,
  dimension: number,
): (Record<'drag' | 'lift' | 'speed' | 'length', number> & { frequency?: number }) | undefined {
  if (!real) return undefined;
  const { speed, length, density } = real;
  const unit = (density * speed * speed * area * length ** (dimension - 1)) / 2;
  return {
    drag: unit * coefficients.cd,
    lift: unit * coefficients.cl,
    frequency: strouhal && (strouhal * speed) / length,
    speed,
    length,
  };
}
