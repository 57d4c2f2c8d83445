import { inlet, SpectralNS2D } from '../../index';
import { checkOptions } from '../../support/checks';
import { enclose } from '../../support/bounds';
import { STREAM_OPTIONS, type StreamOptions, type StudyBody } from './options';
import { type Rig, Setup } from './setup';
import { Tunnel } from './tunnel';
import type { Purpose } from './wake';

/**
 * Bodies in an unbounded stream along +x. The box is a graded one, so wide that its blockage is far below the grid's error.
 * Call `steady()` or `run()` on the result.
 */
export function windTunnel(bodies: StudyBody | readonly StudyBody[], options: StreamOptions): Tunnel {
  checkOptions('windTunnel', options, STREAM_OPTIONS);
  const setup = new Setup('windTunnel', bodies, options);
  return new Tunnel(setup, openStream);
}

/** How far the box reaches from the bodies. Blockage falls as one over that, so it grows with the resolution. Slow flows reach further. */
function halfWidth({ nu, speed, region, size, cells, length }: Setup, purpose: Purpose): number {
  const across = (cells * size) / length;
  const extent = Math.max(size, region[1][1] - region[1][0], (10 * nu) / speed);
  return extent * (purpose === 'steady' ? Math.max(1000, 12 * across ** 2) : Math.max(300, across ** 2 / 2));
}

/** Most of a steady solve's nodes are far from the bodies. A growth of 0.4 there costs 0.03 % of the drag, so finer grids take less. */
function growth({ cells, size, length }: Setup, purpose: Purpose): number {
  return purpose === 'steady' ? Math.min(Math.max(2 / Math.sqrt((cells * size) / length), 0.3), 0.4) : 0.3;
}

export function openStream(setup: Setup, purpose: Purpose): Rig {
  const { nu, speed, region, options } = setup;
  const reach = halfWidth(setup, purpose);
  const zones = setup.zones(purpose);
  const [x, y] = region.map(([low, high]) => (low + high) / 2);
  const grid = setup.grid(
    [
      [x - 2 * reach, x + reach],
      [y - reach, y + reach],
    ],
    zones,
    growth(setup, purpose),
  );
  const stream = inlet(grid, {
    nu,
    eta: reach / (12 * speed),
    from: x - 2 * reach,
    to: x - 0.7 * reach,
    velocity: [speed, 0],
    scalars: options.inflow,
  });
  const penalties = [...setup.penalties(grid, purpose), stream];
  return {
    flow: new SpectralNS2D(grid, {
      nu,
      penalties,
      scalars: options.scalars,
      meanFlow: [speed, 0],
      threads: options.threads,
    }),
    watched: enclose(zones.map(({ bounds }) => bounds)),
    undisturbed: () => [speed, 0],
  };
}
