import { spacingAt } from '../axis/axis';
import type { BaseGrid } from '../axis/base-grid';
import { type BaseShape, makeShape } from '../geometry/shape';
import { everywhere } from '../support/bounds';
import type { OfPlace, OfTimeAndPlace } from '../support/callbacks';
import { finite, letters, refuse, vector } from '../support/checks';
import type { Vector } from '../support/vector';
import type { MaskOptions } from '../walls/base-mask';
import type { BodyOptions } from './body';

/** The options of an inlet, in either dimension. Its functions take the coordinates across the stream. */
interface GivenInlet {
  nu: number;
  eta: number;
  from: number;
  to: number;
  velocity?: Vector | OfPlace<Vector>;
  velocityAt?: OfTimeAndPlace<Vector>;
}

/** The fraction of the layer over which the penalty rises to full strength. */
const RAMP = 0.7;

/** What makes a layer across x into an inlet: its shape, its mask and its penalty. */
export function describeInlet(
  grid: BaseGrid,
  options: GivenInlet,
): [BaseShape, MaskOptions, Pick<BodyOptions, 'strength' | 'target' | 'targetAt'>] {
  const { nu, eta, velocity, velocityAt } = options;
  const from = finite('inlet', 'from', options.from);
  const length = finite('inlet', 'to', options.to) - from;
  if (
    Math.abs(length) < 4 * spacingAt(grid.axes[0], from + length / 2) ||
    Math.abs(length) >= grid.axes[0].length
  ) {
    refuse(
      'inlet',
      'the length from `from` to `to`',
      'at least four cells and less than the box',
      Math.abs(length),
    );
  }
  const across = letters(grid.dimension - 1, 'yz');
  if (
    (velocity === undefined) === (velocityAt === undefined) ||
    (typeof velocity === 'function' && velocity.length >= grid.dimension)
  )
    throw new TypeError(
      `inlet: give either velocity, as [${letters(grid.dimension, 'uvw')}] or a function of ${across}, or velocityAt, a function of (t, ${across}).`,
    );

  if (typeof velocity === 'object') vector('inlet', 'velocity', velocity, grid.dimension);
  const [low, high] = [Math.min(from, options.to), Math.max(from, options.to)];
  const strength = (x: number): number => {
    const s = Math.min(Math.max((x - from) / (RAMP * length), 0), 1);
    return s ** 4 * (5 - 4 * s);
  };
  return [
    makeShape('inlet', everywhere(grid.dimension).with(0, [low, high]), (x) => Math.max(low - x, x - high)),
    // In the coarse cells of a graded axis, a calibrated shift would eat the whole layer.
    { nu, eta, profile: 'calibrated', shift: grid.axes[0].uniform },
    {
      strength,
      target: typeof velocity === 'function' ? (_, ...place) => velocity(...place) : velocity,
      targetAt: velocityAt && ((t, _, ...place) => velocityAt(t, ...place)),
    },
  ];
}
