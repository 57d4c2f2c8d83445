import { format } from '../analysis/run-record';
import { brief } from '../support/checks';
import type { Body } from './bodies';
import type { Report } from './messages';
import type { Stream } from './stream';
import type { Solved } from './tunnels';

/** What a drag was asked of. */
interface Question {
  readonly title: string;
  readonly body: Body;
  readonly stream: Stream;
  readonly angle: number;
  readonly areaName?: string;
  readonly cdError?: number;
}

export function reportOf(
  solved: Solved,
  { title, body, stream, angle, areaName, cdError }: Question,
): Report {
  const { coefficients, moments, outcome, strouhal, cells } = solved;
  const { dimension } = body;
  const [real, metres] = [inSI(stream, solved, dimension), stream.real?.length ?? body.metres];
  const area = dimension === 3 ? solved.area * (metres ?? body.size) ** 2 : undefined;
  const listed = (values: readonly number[]): string =>
    values.map((value, k) => (format(moments?.[k] ?? 0) === '0' ? 0 : brief(value))).join(', ');
  const lines = [
    `${title}: ${outcome === 'steady' ? 'a steady flow' : `means over ${outcome === 'periodic' ? 'a periodic' : 'an irregular'} flow`}`,
    ...Object.entries(coefficients).map(
      ([name, value]) =>
        `  C${name[1]} ${format(value)}${name === 'cd' && cdError !== undefined ? ` +- ${cdError.toPrecision(2)}` : ''}`,
    ),
    moments && `  Moments ${listed(moments)}${real?.torque ? `, or ${listed(real.torque)} N m` : ''}`,
    strouhal &&
      `  Strouhal number ${format(strouhal)}${real?.frequency ? `, or ${brief(real.frequency)} Hz` : ''}`,
    real &&
      `  Drag ${brief(real.drag)} N and lift ${brief(format(coefficients.cl) === '0' ? 0 : real.lift)} N${dimension === 2 ? ' per metre of span' : ''}`,
    area === undefined
      ? "Coefficients refer to the body's longest side. Cm is nose up, about the quarter chord."
      : `Coefficients refer to ${areaName}, ${brief(area)} ${metres ? 'm^2' : "in the body's own unit"}. Moments are about the stream, the upward axis and the third, through the body's middle.`,
  ];
  return {
    json: {
      ...coefficients,
      moments,
      area,
      cdError,
      strouhal,
      outcome,
      reynolds: stream.reynolds,
      angle,
      dimension,
      cells,
      ...real,
    },
    lines: lines.filter((line) => typeof line === 'string'),
  };
}

/** In newtons, and in 2D per metre of span. */
function inSI(
  { real }: Stream,
  { coefficients, moments, area, strouhal }: Solved,
  dimension: number,
):
  | (Record<'drag' | 'lift' | 'speed' | 'length', number> & { frequency?: number; torque?: number[] })
  | undefined {
  if (!real) return undefined;
  const { speed, length, density } = real;
  const unit = (density * speed * speed * area * length ** (dimension - 1)) / 2;
  return {
    drag: unit * coefficients.cd,
    lift: unit * coefficients.cl,
    torque: moments?.map((moment) => unit * length * moment),
    frequency: strouhal && (strouhal * speed) / length,
    speed,
    length,
  };
}
