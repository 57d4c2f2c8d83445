import {
  type Bounds,
  type Grid,
  halfPlane,
  interval,
  MaskFunction,
  PenalizedOperator,
  type PenaltyOptions,
  SpectralNS2D,
  type State,
  union,
  type Zone,
} from '../../index';
import { pair, refuse } from '../../support/checks';
import { type Purpose, type Rig, Setup, STREAM_OPTIONS, type StreamOptions, type StudyBody } from './setup';
import { Tunnel } from './tunnel';

const { abs, max, min, round } = Math;

export interface ChannelOptions extends StreamOptions {
  /** `[[inlet, outlet], [floor, ceiling]]`. `speed` is the mean speed between the walls. */
  bounds: Bounds;
  /** What the walls do to each scalar. By default they insulate. */
  walls?: PenaltyOptions['scalars'];
}

/** The walls' thickness, in their own cells. */
const WALL_CELLS = 8;

/** Gentler than in an open stream, because the lift is sensitive to the walls. */
const GROWTH = 0.15;

const ALONE = [-Infinity, Infinity];

/** Bodies between two walls, with Poiseuille flow coming in at the low x. Otherwise it is as {@link windTunnel}. */
export function channel(bodies: StudyBody | readonly StudyBody[], options: ChannelOptions): Tunnel {
  const setup = new Setup('channel', bodies, options, [...STREAM_OPTIONS, 'bounds', 'walls']);
  const bounds = [0, 1].map((axis) => pair('channel', `bounds[${axis}]`, options.bounds?.[axis]));
  const [[left, right], [bottom, top]] = setup.region;
  if (!(
    bounds[0][0] < left &&
    right < bounds[0][1] &&
    bounds[1][0] < min(top, bounds[1][1]) &&
    bottom < bounds[1][1]
  ))
    refuse(
      'channel',
      'bounds',
      'a channel that holds the bodies between its inlet and its outlet',
      options.bounds,
    );
  return new Tunnel(setup, (purpose, box) => betweenWalls(setup, { ...options, bounds }, purpose, box));
}

function betweenWalls(setup: Setup, options: ChannelOptions, purpose: Purpose, box?: Bounds): Rig {
  const { nu, speed, size } = setup;
  const [[start, end], [floor, ceiling]] = options.bounds;
  const gap = ceiling - floor;
  const h = setup.spacing(purpose);
  const atWalls = min(h, gap / 24);
  const atInlet = min(max(h, ((setup.region[0][0] - start) * h * 0.5) / size), gap / 8);
  // Whatever leaves by the outlet comes round the periodic box into a sponge, which turns it into the inflow.
  const sponge = max(2 * gap, 4 * size);
  const zones: Zone[] = [
    ...setup.zones(purpose),
    { bounds: [[start, start], ALONE], spacing: atInlet },
    {
      bounds: [
        [start - sponge, end],
        [floor, ceiling],
      ],
      spacing: [min(sponge / 12, max(gap / 4, (end - start) / 200)), gap / 16],
    },
    ...[floor, ceiling].map((y) => ({ bounds: [ALONE, [y, y]], spacing: atWalls })),
  ];
  const thickness =
    WALL_CELLS * max(atWalls, purpose === 'run' ? min(setup.spacing('transient'), gap / 24) : 0);
  const grid = box
    ? setup.grid(box, zones, GROWTH)
    : centred(setup, (shift) =>
        setup.grid(
          [
            [start - sponge, end],
            [floor - thickness + shift, ceiling + thickness + shift],
          ],
          zones,
          GROWTH,
        ),
      );

  const wall = setup.wall(grid, purpose);
  const undisturbed = (y: number): number[] => [
    max((6 * speed * (y - floor) * (ceiling - y)) / gap ** 2, 0),
    0,
  ];
  const walls = union(
    halfPlane({ point: [0, floor], normal: [0, 1] }),
    halfPlane({ point: [0, ceiling], normal: [0, -1] }),
  );
  // The sponge's rate rises by equal factors, from a gentle one that absorbs a wake to the wall's own at the inlet.
  const gentle = min((40 * speed * wall.eta) / sponge, 1);
  const strength = (x: number): number => {
    const s = min(max(1 + (x - start) / sponge, 0), 1);
    const rise = min(max(1 + (x - start + 3 * atInlet) / (sponge / 2), 0), 1);
    return min(2 * s, 1) ** 2 * gentle ** (1 - rise * rise * (3 - 2 * rise));
  };
  const penalties = [
    ...setup.penalties(grid, purpose),
    new PenalizedOperator(grid, new MaskFunction(walls, wall), { scalars: options.walls }),
    new PenalizedOperator(grid, new MaskFunction(interval(start - sponge, start), wall), {
      strength,
      scalars: options.inflow,
      target: (_, y) => undisturbed(y),
    }),
  ];
  const flow = new SpectralNS2D(grid, {
    nu,
    penalties,
    scalars: options.scalars,
    meanFlow: [(speed * gap) / grid.axes[1].length, 0],
    threads: options.threads,
  });

  /** The inlet's mask smears the pressure, so that is extrapolated from just downstream. */
  function pressureDrop(state: State): number {
    const { pressure } = flow.probe(state);
    const across = (x: number): number =>
      Array.from({ length: 8 }, (_, k) => pressure(x, floor + ((k + 0.5) * gap) / 8) / 8).reduce(
        (a, b) => a + b,
      );
    const step = min(3 * atInlet, (setup.region[0][0] - start) / 3);
    return 2 * across(start + step) - across(start + 2 * step) - across(end);
  }
  return { flow, undisturbed, pressureDrop };
}

/** Moves the box within the walls until the nodes lie evenly about the bodies, or their chance places would give a false lift. */
function centred({ region }: Setup, gridAt: (shift: number) => Grid): Grid {
  const middle = (region[1][0] + region[1][1]) / 2;
  for (let attempt = 0, shift = 0; ; attempt++) {
    const grid = gridAt(shift);
    const ys = grid.coordinates(1);
    const j = min(
      max(
        ys.findLastIndex((y) => y <= middle),
        0,
      ),
      ys.length - 2,
    );
    const place = (middle - ys[j]) / (ys[j + 1] - ys[j]);
    const off = place - round(2 * place) / 2;
    if (abs(off) < 2e-3 || attempt === 3) return grid;
    shift += off * (ys[1] - ys[0]);
  }
}
