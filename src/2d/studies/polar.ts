import { partsOf } from '../../geometry/parts';
import { callable, checkOptions, finite, flag, isList, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { rotate } from '../geometry/transform';
import type { StreamOptions } from './options';
import { Setup } from './setup';
import { Tunnel } from './tunnel';
import { OPEN_STREAM } from './wind-tunnel';

export interface PolarOptions extends Pick<
  StreamOptions,
  'nu' | 'speed' | 'length' | 'cells' | 'threads' | 'log'
> {
  /** Angles of attack in degrees, nose up. */
  angles: readonly number[];
  /** Called as each angle is finished, with the study that holds its flow. */
  onPoint?: (point: PolarPoint, tunnel?: Tunnel) => void;
  /** Whether to show the progress of a run on a terminal. Default true. */
  progress?: boolean;
}

/** The coefficients at one angle. They are means if the flow is unsteady, and NaN if it failed. */
export interface PolarPoint {
  readonly angle: number;
  readonly cd: number;
  readonly cl: number;
  /** About the quarter chord, and positive nose up as the angle is. That is the opposite of a tunnel's anticlockwise `cm`. */
  readonly cm: number;
  readonly outcome: 'steady' | 'periodic' | 'irregular' | 'failed';
  /** Why it failed. */
  readonly reason?: string;
}

export interface Polar {
  /** In the order of the angles. Pass them to `toCsv`. */
  readonly points: readonly PolarPoint[];
  /** The same as lists, for `plotLines`. */
  readonly columns: { readonly [Name in 'angle' | 'cd' | 'cl' | 'cm']: readonly number[] };
  toString(): string;
}

const WHO = 'polar';

/** How closely the forces of a run must repeat. */
const TOLERANCE = 3e-3;

/**
 * Drag, lift and moment against the angle of attack, for a shape whose chord lies along x with its nose upstream. Each angle starts
 * from the nearest one solved. Where the steady flow is unstable or cannot be found, it is followed in time.
 */
export function polar(shape: ShapeLike, options: PolarOptions): Polar {
  checkOptions(WHO, options, [
    'nu',
    'speed',
    'length',
    'angles',
    'cells',
    'threads',
    'log',
    'onPoint',
    'progress',
  ]);
  const { angles, onPoint = (): void => {}, progress = true, log = console.log, ...stream } = options;
  if (!isList(angles) || angles.length === 0)
    refuse(WHO, 'angles', 'a list of one or more, in degrees', angles);
  for (const angle of angles) finite(WHO, 'each angle', angle);
  callable(WHO, 'onPoint', onPoint);
  flag(WHO, 'progress', progress);
  const solid = toShape(WHO, shape);
  const { cells, named } = new Setup(WHO, solid, stream, OPEN_STREAM);
  const pivot = quarterChord(solid);
  callable(WHO, 'log', log)(`${WHO}: ${named}, ${cells} cells per length`);

  const solved = new Map<number, Tunnel>();
  const points = angles.map((angle): PolarPoint => {
    let point: PolarPoint;
    try {
      const body = { shape: rotate(solid, (-angle * Math.PI) / 180, { about: pivot }), pivot };
      const tunnel = new Tunnel(new Setup(WHO, body, { ...stream, cells }, OPEN_STREAM, true));
      const [nearest] = [...solved.keys()].sort((a, b) => Math.abs(a - angle) - Math.abs(b - angle));
      const result = tunnel.settle({
        like: solved.get(nearest),
        steady: { tolerance: 10 * TOLERANCE },
        run: { tolerance: TOLERANCE, progress },
      });
      const [cd, cl, cm] = [result.cd, result.cl, result.cm].map((value) =>
        typeof value === 'number' ? value : value.mean,
      );
      const outcome = 'outcome' in result ? (result.outcome as PolarPoint['outcome']) : 'steady';
      point = { angle, cd, cl, cm: -cm, outcome };
      solved.set(angle, tunnel);
    } catch (error) {
      point = { angle, cd: NaN, cl: NaN, cm: NaN, outcome: 'failed', reason: (error as Error).message };
    }
    log(describePoint(point));
    onPoint(point, solved.get(angle));
    return point;
  });
  const [angle, cd, cl, cm] = (['angle', 'cd', 'cl', 'cm'] as const).map((name) =>
    points.map((point) => point[name]),
  );
  return { points, columns: { angle, cd, cl, cm }, toString: () => points.map(describePoint).join('\n') };
}

export function describePoint({ angle, cd, cl, cm, outcome, reason }: PolarPoint): string {
  const figures = reason ?? `Cd ${cd.toFixed(4)}, Cl ${cl.toFixed(4)}, Cm ${cm.toFixed(4)}`;
  return `${angle} degrees, ${outcome}: ${figures}`;
}

/** A quarter of the way from the foremost point of a shape to the hindmost. */
export function quarterChord(shape: Shape): Vector {
  const [[front, back]] = shape.bounds;
  const outline = partsOf(shape, shape.bounds).flatMap((part) => part.outline);
  const [nose, tail] = [front, back].map((end) => {
    const nearest = outline.reduce((least, [x]) => Math.min(least, Math.abs(x - end)), Infinity);
    const heights = outline
      .filter(([x]) => Math.abs(x - end) <= nearest + 1e-3 * (back - front))
      .map(([, y]) => y);
    return (Math.min(...heights) + Math.max(...heights)) / 2;
  });
  return [0.75 * front + 0.25 * back, 0.75 * nose + 0.25 * tail];
}
