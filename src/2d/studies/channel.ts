import type { Zone } from '../../axis/graded-axis';
import type { Apparatus, Purpose } from '../../studies/setup';
import type { Bounds } from '../../support/bounds';
import { checkOptions, pair, refuse } from '../../support/checks';
import type { MaskOptions } from '../../walls/base-mask';
import type { PenaltyOptions, WallCondition } from '../bodies/options';
import { PenalizedOperator } from '../bodies/penalized-operator';
import type { Probe } from '../flow/measure/snapshot';
import type { SpectralNS2D } from '../flow/spectral-ns2d';
import { union } from '../geometry/combine';
import { halfPlane, interval } from '../geometry/primitives';
import type { Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { STREAM_OPTIONS, type StreamOptions, type StudyBody } from './options';
import { Setup } from './setup';
import { Tunnel } from './tunnel';

const { max, min } = Math;

export interface ChannelOptions extends StreamOptions {
  /** `[[inlet, outlet], [floor, ceiling]]`. `speed` is the mean speed between the walls. */
  bounds: Bounds;
  /** What the walls do to each scalar. By default they insulate. */
  walls?: PenaltyOptions['scalars'];
}

/** The walls' thickness, in their own cells. */
const WALL_CELLS = 8;

/** The least cells across the channel: at the spacing of its walls, of its middle, and of its inlet along the stream. */
const ACROSS = { walls: 24, middle: 16, inlet: 8 };

/** Gentler than in an open stream, because the lift is sensitive to the walls. */
const GROWTH = 0.15;

/** In cells: how far a mask smears the flow. */
const MASK_CELLS = 3;

/** The gentle rate of the sponge, times the time that the stream takes to pass through it. */
const ABSORPTION = 40;

/** In cells: the layer `sqrt(nu eta)` of the inlet in a steady solve. */
const INLET_LAYER = 0.15;

const ALONE = [-Infinity, Infinity];

/** Bodies, or none, between two walls, with Poiseuille flow coming in at the low x. Otherwise it is as {@link windTunnel}. */
export function channel(bodies: StudyBody | readonly StudyBody[], options: ChannelOptions): Tunnel {
  checkOptions('channel', options, [...STREAM_OPTIONS, 'bounds', 'walls']);
  const bounds = [0, 1].map((axis) => pair('channel', `bounds[${axis}]`, options.bounds?.[axis]));
  if (bounds.some(([low, high]) => low >= high))
    refuse('channel', 'bounds', '[[inlet, outlet], [floor, ceiling]], each pair rising', options.bounds);
  const ductOf = (setup: Setup, purpose: Purpose): Duct => new Duct(setup, { ...options, bounds }, purpose);
  return new Tunnel(
    new Setup('channel', bodies, options, {
      channel: bounds,
      grid: (setup, purpose, box) => ductOf(setup, purpose).grid(box),
      assemble: (setup, grid, wall, purpose) => ductOf(setup, purpose).assemble(grid, wall),
    }),
  );
}

/** A channel in a periodic box. Whatever leaves by the outlet comes round into a sponge, which turns it into the inflow. */
class Duct {
  private readonly start: number;
  private readonly end: number;
  private readonly floor: number;
  private readonly ceiling: number;
  private readonly gap: number;
  /** The sponge's length: two widths, over which a disturbance of Poiseuille flow dies by itself, or a wavelength of a wake. */
  private readonly sponge: number;

  constructor(
    private readonly setup: Setup,
    private readonly options: ChannelOptions,
    private readonly purpose: Purpose,
  ) {
    [[this.start, this.end], [this.floor, this.ceiling]] = options.bounds;
    this.gap = this.ceiling - this.floor;
    this.sponge = max(2 * this.gap, setup.bodies.length > 0 ? 4 * setup.size : 0);
  }

  assemble(grid: Grid, wall: MaskOptions): Apparatus<SpectralNS2D> {
    const { setup, options, undisturbed } = this;
    const walls = this.walls(grid, wall);
    const others = [walls, this.inlet(grid, this.inletMask(wall))];
    const made = setup.flowWith(
      grid,
      wall,
      others,
      (setup.speed * this.gap) / grid.axes[1].length,
      options.bounds,
    );
    return {
      ...made,
      walls,
      undisturbed,
      pressureDrop: (state) => this.pressureDrop(made.flow.probe(state)),
    };
  }

  private readonly undisturbed = (y: number): number =>
    max((6 * this.setup.speed * (y - this.floor) * (this.ceiling - y)) / this.gap ** 2, 0);

  private wallSpacing(purpose = this.purpose): number {
    return min(this.setup.spacing(purpose), this.gap / ACROSS.walls);
  }

  /** The nearer the bodies, the more it matters where the inlet stands. */
  private get inletSpacing(): number {
    const { region, size } = this.setup;
    return min(
      this.setup.spacing(this.purpose) * max(1, (region[0][0] - this.start) / (2 * size)),
      this.gap / ACROSS.inlet,
    );
  }

  /** Far from the bodies the flow changes over a width of the channel, and in a very long one more slowly still. */
  private get streamwiseSpacing(): number {
    return min(this.sponge / 12, max(this.gap / 4, (this.end - this.start) / 200));
  }

  /** A run shares its box with the transient, so its walls are as thick as those of that coarser grid. */
  private box(): Bounds {
    const thickness = WALL_CELLS * this.wallSpacing(this.purpose === 'run' ? 'transient' : this.purpose);
    return [
      [this.start - this.sponge, this.end],
      [this.floor - thickness, this.ceiling + thickness],
    ];
  }

  /** @param box - That of another grid, to share. */
  grid(box = this.box()): Grid {
    const { setup, start, floor, ceiling } = this;
    const zones: Zone[] = [
      ...setup.zones(this.purpose),
      { bounds: [[start, start], ALONE], spacing: this.inletSpacing },
      {
        bounds: [box[0], [floor, ceiling]],
        spacing: [this.streamwiseSpacing, this.gap / ACROSS.middle],
      },
      ...[floor, ceiling].map((y) => ({ bounds: [ALONE, [y, y]], spacing: this.wallSpacing() })),
    ];
    return setup.grid(box, zones, GROWTH);
  }

  /** They go on through the sponge, but are wet only between the inlet and the outlet. */
  private walls(grid: Grid, mask: MaskOptions): PenalizedOperator {
    const { floor, ceiling, options } = this;
    const shape = union(
      halfPlane({ point: [0, floor], normal: [0, 1] }),
      halfPlane({ point: [0, ceiling], normal: [0, -1] }),
    );
    const isTable =
      typeof options.walls === 'object' && options.walls !== null && !Array.isArray(options.walls);
    const scalars = isTable
      ? Object.fromEntries(
          Object.entries(options.walls ?? {}).map(([name, condition]) => [
            name,
            this.throughSponge(name, condition),
          ]),
        )
      : options.walls;
    return new PenalizedOperator(grid, new MaskFunction(shape, mask), { scalars }, [
      options.bounds[0],
      ALONE,
    ]);
  }

  /** A held value goes on past the outlet, and then gives way to the inflow's, so that the walls do not fight the sponge. */
  private throughSponge(name: string, condition: WallCondition): WallCondition {
    const { start, end, sponge, options } = this;
    const holds =
      (condition?.value ?? condition?.valueAt) !== undefined &&
      (condition.transfer ?? condition.transferAt ?? condition.flux ?? condition.fluxAt) === undefined;
    if (!holds) return condition;
    const inflow = options.inflow?.[name] ?? { value: options.scalars?.[name]?.reference ?? 0 };
    const read = ({ value, valueAt }: WallCondition, t: number, x: number, y: number): number =>
      valueAt ? valueAt(t, x, y) : typeof value === 'function' ? value(x, y) : (value as number);
    const valueAt = (t: number, x: number, y: number): number => {
      if (x >= start) return read(condition, t, x, y);
      const blend = smoothStep((2 * (x - start + sponge)) / sponge - 0.5);
      return (1 - blend) * read(condition, t, end, y) + blend * read(inflow, t, x, y);
    };
    return (condition.valueAt ?? inflow.valueAt)
      ? { ...condition, value: undefined, valueAt }
      : { ...condition, value: (x, y) => valueAt(0, x, y) };
  }

  /** An inlet bears no difference of pressure, so it need not be as firm as a body. A steady solve is then much quicker. */
  private inletMask(wall: MaskOptions): MaskOptions {
    return this.purpose === 'steady'
      ? { ...wall, eta: (INLET_LAYER * this.inletSpacing) ** 2 / wall.nu }
      : wall;
  }

  /** Its rate rises by equal factors, from a gentle one that absorbs a wake to the walls' own, a few cells before the inlet. */
  private inlet(grid: Grid, mask: MaskOptions): PenalizedOperator {
    const { start, sponge, inletSpacing } = this;
    const gentle = min((ABSORPTION * this.setup.speed * mask.eta) / sponge, 1);
    const strength = (x: number): number => {
      const onset = min(max((2 * (x - start + sponge)) / sponge, 0), 1) ** 2;
      return onset * gentle ** (1 - smoothStep(1 + (x - start + MASK_CELLS * inletSpacing) / (sponge / 2)));
    };
    return new PenalizedOperator(grid, new MaskFunction(interval(start - sponge, start), mask), {
      strength,
      scalars: this.options.inflow,
      target: (_, y) => [this.undisturbed(y), 0],
    });
  }

  /** The inlet's mask smears the pressure, so that is extrapolated from just downstream. */
  private pressureDrop({ pressure }: Probe): number {
    const { start, end, floor, gap, setup } = this;
    const across = (x: number): number =>
      Array.from({ length: 8 }, (_, k) => pressure(x, floor + ((k + 0.5) * gap) / 8) / 8).reduce(
        (a, b) => a + b,
      );
    const step = min(
      MASK_CELLS * this.inletSpacing,
      ((setup.bodies.length > 0 ? setup.region[0][0] : end) - start) / 3,
    );
    return 2 * across(start + step) - across(start + 2 * step) - across(end);
  }
}

function smoothStep(at: number): number {
  const s = min(max(at, 0), 1);
  return s * s * (3 - 2 * s);
}
