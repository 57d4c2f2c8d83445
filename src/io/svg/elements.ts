import { FormatError } from '../bytes';

const { cos, min, PI, sin, tan } = Math;

type Attributes = Readonly<Record<string, string | undefined>>;

/** `[a, b, c, d, e, f]` takes (x, y) to `(a x + c y + e, b x + d y + f)`. */
export type Matrix = readonly number[];

const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/g;

/** User units in each unit of length, as CSS has them. */
const UNITS: Record<string, number> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
  em: 16,
};

export const numbersIn = (text = ''): number[] => (text.match(NUMBER) ?? []).map(Number);

/** @param viewport - The width and height that percentages are of. */
export function lengthOf(
  attributes: Attributes,
  name: string,
  viewport: readonly number[],
  otherwise = 0,
): number {
  const text = attributes[name]?.trim();
  if (text === undefined || text === 'auto') return otherwise;
  const unit = text.replace(new RegExp(`^${NUMBER.source}`), '');
  const whole = /^(r|stroke-width)$/.test(name)
    ? Math.hypot(...viewport) / Math.SQRT2
    : viewport[/x|width/.test(name) ? 0 : 1];
  const length = parseFloat(text) * (unit === '%' ? whole / 100 : UNITS[unit.toLowerCase()]);
  if (Number.isFinite(length)) return length;
  throw new FormatError(
    `parseSvg: ${name}="${text.slice(0, 40)}" is no length that can be read. Convert the object to a path.`,
  );
}

/** The path data of a basic shape, or undefined for any other element. */
export function pathDataOf(
  name: string,
  attributes: Attributes,
  viewport: readonly number[],
): string | undefined {
  const length = (key: string, otherwise = 0): number => lengthOf(attributes, key, viewport, otherwise);
  if (name === 'path') return attributes.d ?? '';
  if (name === 'line') return `M${length('x1')} ${length('y1')}L${length('x2')} ${length('y2')}`;
  if (name === 'polygon' || name === 'polyline')
    return attributes.points?.trim() ? `M${attributes.points}${name === 'polygon' ? 'Z' : ''}` : '';
  if (!['rect', 'circle', 'ellipse'].includes(name)) return undefined;

  const radii =
    name === 'circle' ? [length('r'), length('r')] : [length('rx', length('ry')), length('ry', length('rx'))];
  const [x, y, width, height] =
    name === 'rect'
      ? ['x', 'y', 'width', 'height'].map((key) => length(key))
      : [length('cx') - radii[0], length('cy') - radii[1], 2 * radii[0], 2 * radii[1]];
  if (!(width > 0 && height > 0)) return '';
  const [rx, ry] = radii.every((radius) => radius > 0)
    ? [min(radii[0], width / 2), min(radii[1], height / 2)]
    : [0, 0];
  const [right, bottom] = [x + width, y + height];
  const side = (to: string, isLong: boolean): string => (isLong ? to : '');
  const corner = (toX: number, toY: number): string => `A${rx} ${ry} 0 0 1 ${toX} ${toY}`;
  return (
    `M${x + rx} ${y}${side(`H${right - rx}`, width > 2 * rx)}${corner(right, y + ry)}${side(`V${bottom - ry}`, height > 2 * ry)}${corner(right - rx, bottom)}` +
    `${side(`H${x + rx}`, width > 2 * rx)}${corner(x, bottom - ry)}${side(`V${y + ry}`, height > 2 * ry)}${corner(x + rx, y)}Z`
  );
}

/** The second matrix, and then the first. */
export function compose([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix {
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

const TRANSFORMS: Record<string, (...values: number[]) => Matrix> = {
  matrix: (...values) => values,
  translate: (x, y = 0) => [1, 0, 0, 1, x, y],
  scale: (x, y = x) => [x, 0, 0, y, 0, 0],
  skewX: (degrees) => [1, 0, tan((degrees * PI) / 180), 1, 0, 0],
  skewY: (degrees) => [1, tan((degrees * PI) / 180), 0, 1, 0, 0],
  rotate(degrees, x = 0, y = 0) {
    const [c, s] = [cos((degrees * PI) / 180), sin((degrees * PI) / 180)];
    return [c, s, -s, c, x - c * x + s * y, y - s * x - c * y];
  },
};

export function transformed(matrix: Matrix, list = ''): Matrix {
  for (const step of list.split(')').filter((text) => /[^\s,]/.test(text) && text.trim() !== 'none')) {
    const [name, values] = step.replace(/^[\s,]+/, '').split('(');
    const next = Object.hasOwn(TRANSFORMS, name.trim()) ? TRANSFORMS[name.trim()](...numbersIn(values)) : [];
    if (next.length !== 6 || !next.every(Number.isFinite) || /[a-df-z%]/i.test(values.replace(/px|deg/g, '')))
      throw new FormatError(
        `parseSvg: the transform '${step.trim().slice(0, 40)})' cannot be read. Save the drawing as plain SVG.`,
      );
    matrix = compose(matrix, next);
  }
  return matrix;
}

/** From a viewBox into its viewport, as `preserveAspectRatio` asks. */
export function fitted(attributes: Attributes, width: number, height: number): Matrix {
  const [left, top, across, down] = numbersIn(attributes.viewBox);
  if (!(across > 0 && down > 0)) return IDENTITY;
  const { preserveAspectRatio: rule = '' } = attributes;
  const stretches = [width / across, height / down];
  const [sx, sy] = rule.includes('none')
    ? stretches
    : stretches.map(() => (rule.includes('slice') ? Math.max : min)(...stretches));
  const [ax, ay] = ['x', 'Y'].map((axis) =>
    rule.includes(`${axis}Min`) ? 0 : rule.includes(`${axis}Max`) ? 1 : 0.5,
  );
  return [sx, 0, 0, sy, ax * (width - sx * across) - sx * left, ay * (height - sy * down) - sy * top];
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export const shifted = (matrix: Matrix, x: number, y: number): Matrix => compose(matrix, [1, 0, 0, 1, x, y]);

export function applied([a, b, c, d, e, f]: Matrix, [x, y]: readonly number[]): number[] {
  return [a * x + c * y + e, b * x + d * y + f];
}

const SIDES: Record<string, string> = { left: '0%', top: '0%', center: '50%', right: '100%', bottom: '100%' };

/** The point that a `transform-origin` names, within a viewport. */
export function originOf(text: string, viewport: readonly number[]): number[] {
  const words = [...text.trim().split(/\s+/), 'center'].slice(0, 2);
  const [x, y] = (/top|bottom/.test(words[0]) || /left|right/.test(words[1]) ? words.reverse() : words).map(
    (word) => SIDES[word] ?? word,
  );
  return ['x', 'y'].map((name) => lengthOf({ x, y }, name, viewport));
}
