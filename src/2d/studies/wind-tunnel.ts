import { openBox, type Purpose, reachIn } from '../../studies/setup';
import { enclose, sidesOf } from '../../support/bounds';
import { checkOptions } from '../../support/checks';
import { inlet } from '../bodies/inlet';
import { STREAM_OPTIONS, type StreamOptions, type StudyBody } from './options';
import { Setup, type Surroundings } from './setup';
import { Tunnel } from './tunnel';

/**
 * Bodies in an unbounded stream along +x. The box is a graded one, so wide that its blockage is far below the grid's error.
 * Call `steady()` or `run()` on the result.
 */
export function windTunnel(bodies: StudyBody | readonly StudyBody[], options: StreamOptions): Tunnel {
  checkOptions('windTunnel', options, STREAM_OPTIONS);
  return new Tunnel(new Setup('windTunnel', bodies, options, OPEN_STREAM));
}

/** In cells: how far a box may reach before rounding slows the solve, and before it stops it. Only creeping flow asks for so much. */
const [WIDE, WIDEST] = [1e9, 3e10];

/** A box that reaches this many `nu / speed` adds 0.3 % to a creeping flow's drag. */
const VISCOUS_LENGTHS = 100;

/** How far the box reaches from the bodies. Blockage falls as one over that, so it grows with the resolution. Slow flows reach further. */
function halfWidth({ who, named, nu, speed, region, size, cells, length }: Setup, purpose: Purpose): number {
  if (purpose === 'stability') return 100 * Math.max(size, ...sidesOf(region));
  const across = (cells * size) / length;
  const extent = Math.max(size, region[1][1] - region[1][0], (10 * nu) / speed);
  const wanted =
    extent * (purpose === 'steady' ? Math.max(1000, 12 * across ** 2) : Math.max(300, across ** 2 / 2));
  const least = (VISCOUS_LENGTHS * nu) / speed;
  if (least > (WIDEST * length) / cells)
    throw new RangeError(
      `${who}: at ${named} a plane flow reaches further than a grid can. Check the units of nu and speed. If they are right, solve at Re 1e-6 and 1e-5, and extrapolate 1 / (Cd Re), which is a straight line in log(Re).`,
    );
  return Math.min(wanted, Math.max((WIDE * length) / cells, least));
}

/** Most of a steady solve's nodes are far from the bodies. A growth of 0.4 there costs 0.03 % of the drag, so finer grids take less. */
function growth({ cells, size, length }: Setup, purpose: Purpose): number {
  if (purpose === 'stability') return 0.4;
  return purpose === 'steady' ? Math.min(Math.max(2 / Math.sqrt((cells * size) / length), 0.3), 0.4) : 0.3;
}

export const OPEN_STREAM: Surroundings = {
  grid: (setup, purpose) =>
    setup.grid(
      openBox(setup.region, halfWidth(setup, purpose)),
      setup.zones(purpose),
      growth(setup, purpose),
    ),
  assemble(setup, grid, wall, purpose) {
    const { nu, speed, options } = setup;
    const [reach, [from]] = [reachIn(grid), grid.bounds[0]];
    const stream = inlet(grid, {
      nu,
      eta: reach / (12 * speed),
      from,
      to: from + 1.3 * reach,
      velocity: [speed, 0],
      scalars: options.inflow,
    });
    const watched = enclose(setup.zones(purpose).map(({ bounds }) => bounds));
    return { ...setup.flowWith(grid, wall, [stream], speed, watched), undisturbed: () => speed };
  },
};
