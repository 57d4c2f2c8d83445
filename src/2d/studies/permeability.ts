import { integrateOver, linesOver } from '../../geometry/integrate';
import { copiesOf, joined } from '../../geometry/periodic';
import { tileOf } from '../../geometry/shape';
import { findPassages } from '../../masks/passages';
import type { Bounds } from '../../support/bounds';
import { brief, checkOptions } from '../../support/checks';
import { fastSize } from '../../support/fast-size';
import { warn } from '../../support/warnings';
import type { State } from '../../time/equation';
import { solveSteady } from '../../time/steady';
import { PenalizedOperator } from '../bodies/penalized-operator';
import { SpectralNS2D } from '../flow/spectral-ns2d';
import { type Shape, type ShapeLike, toShape } from '../geometry/shape';
import { Grid } from '../grid/grid';
import { MaskFunction } from '../masks/mask-function';
import { PLANE } from '../masks/plane';

const { hypot, max, min, sqrt } = Math;

export interface PermeabilityOptions {
  /** One period of the sample. For a picture or an array, the default is the whole of it. */
  bounds?: Bounds;
  /** The nodes along each axis. For a picture or an array, the default is about one for each pixel. */
  shape?: readonly number[];
  threads?: number;
}

export interface Permeability {
  /** K in Darcy's law, `mean velocity = -K grad p / mu`, with the mean over the whole sample. It is an area, as `[i][j]`. */
  readonly tensor: readonly (readonly number[])[];
  /** The share of the sample that is fluid. */
  readonly porosity: number;
  /** For each axis, whether no passage leads along it. */
  readonly sealed: readonly boolean[];
  /** About how much the flow through the solid adds, relative to the least permeability that is not zero. */
  readonly seepage: number;
  readonly grid: Grid;
  /** The Stokes flow, with `nu = 1`, under a unit force along each open direction. */
  readonly solutions: readonly {
    readonly force: readonly number[];
    readonly flow: SpectralNS2D;
    readonly state: State;
  }[];
  toString(): string;
}

/** The layer `sqrt(nu eta)` in cells: to start with, and at the least. */
const [FIRST_LAYER, LEAST_LAYER] = [0.08, 0.01];

/** A slit this many cells wide is a few per cent out, and a narrower one far more. */
const NARROW = 6;

/** The permeability of a periodic sample, from steady Stokes flow along each direction in which it is open. */
export function permeability(solid: ShapeLike, options: PermeabilityOptions = {}): Permeability {
  checkOptions('permeability', options, ['bounds', 'shape', 'threads']);
  const tile = tileOf(toShape('permeability', solid));
  const { bounds = tile?.bounds, shape = tile?.pixels.map(fastSize) } = options;
  if (!bounds || !shape)
    throw new TypeError(
      'permeability: give `bounds`, which is one period of the sample, and `shape`, the nodes along each axis. Only a picture or an array has its own.',
    );
  const grid = new Grid({ shape, bounds, periodic: true });
  const h = max(...grid.spacing);
  const sample = [new MaskFunction(solid, { nu: 1, eta: h * h }).shapeOn(grid)];
  const passages = findPassages(PLANE, grid, sample);
  const porosity = porosityOf(grid, sample[0]);
  if (porosity === 1 && !sample[0].traits.hasPlates)
    throw new RangeError(
      'permeability: the sample holds no solid, so nothing resists the flow. Check its bounds.',
    );

  const along = passages.map((periods) => periods.map((count, axis) => count * grid.axes[axis].length));
  const forces =
    along.length === 2
      ? [
          [1, 0],
          [0, 1],
        ]
      : along.map(([x, y]) => [x, y].map((part) => part / hypot(x, y)));
  const sealed = [0, 1].map((axis) => forces.every((force) => force[axis] === 0));
  report(forces, h, (cells) => findPassages(PLANE, grid, sample, (cells * h) / 2).length === passages.length);

  let solutions: Permeability['solutions'] = [];
  let [tensor, seepage] = [
    [
      [0, 0],
      [0, 0],
    ],
    0,
  ];
  for (let layer = FIRST_LAYER; forces.length > 0;) {
    const eta = (layer * h) ** 2;
    const penalties = [
      new PenalizedOperator(grid, new MaskFunction(solid, { nu: 1, eta, profile: 'matched' })),
    ];
    const earlier = solutions;
    solutions = forces.map((force, k) => {
      const flow = new SpectralNS2D(grid, {
        nu: 1,
        penalties,
        force,
        advection: false,
        threads: options.threads,
      });
      const state = earlier[k]?.state ?? flow.createState();
      solveSteady(flow, state, { tolerance: 1e-3, maxEvaluations: 200_000 });
      return { force, flow, state };
    });
    const fluxes = solutions.map(({ flow, state }) => flow.meanVelocity(state));
    tensor = [0, 1].map((i) =>
      [0, 1].map((j) =>
        forces.reduce(
          (sum, force, k) =>
            sum + (forces.length > 1 ? fluxes[k][i] : dot(fluxes[k], force) * force[i]) * force[j],
          0,
        ),
      ),
    );
    const least = min(...forces.map((force, k) => dot(fluxes[k], force)));
    // The pressure gradient gathers in the throats, and there drives about twice Darcy's flux through the solid.
    seepage = (2 * eta) / least;
    const gridError = max(5e-4, 0.02 * ((NARROW * h) / sqrt((12 * least) / porosity)) ** 3);
    if (seepage <= gridError || layer === LEAST_LAYER) break;
    layer = max(0.8 * layer * sqrt(gridError / seepage), LEAST_LAYER);
  }
  const text = `permeability [${tensor.map((row) => `[${row.map((value) => Number(value.toPrecision(4))).join(', ')}]`).join(', ')}], porosity ${brief(porosity)}`;
  return { tensor, porosity, sealed, seepage, grid, solutions, toString: () => text };
}

/** From a smooth mask, which is quick on a large picture. That would give a plate a thickness, so there the area is integrated. */
function porosityOf(grid: Grid, shape: Shape): number {
  const h = max(...grid.spacing);
  if (!shape.traits.hasPlates) {
    const chi = new MaskFunction(shape, {
      nu: 1,
      eta: h * h,
      profile: 'erf',
      width: 1.5 * h,
      shift: false,
    }).sample(grid);
    return 1 - chi.data.reduce((a, b) => a + b) / grid.size;
  }
  const periods = grid.axes.map(({ length }) => length);
  let solid = 0;
  integrateOver(
    joined(copiesOf(shape, periods, grid.bounds, h), periods),
    linesOver(grid.bounds, h / 2),
    8 * h,
    (_, area) => (solid += area),
  );
  return 1 - solid / (periods[0] * periods[1]);
}

const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1];

/** @param passes - Whether a disc of so many cells across can go wherever the fluid can. */
function report(forces: readonly number[][], h: number, passes: (cells: number) => boolean): void {
  if (forces.length < 2) {
    const where =
      forces.length === 0
        ? 'in every direction'
        : `in every direction but [${forces[0].map(brief).join(', ')}]`;
    warn(
      'sealed',
      `permeability: the sample is sealed ${where}, and its permeability there is 0. If it has a passage narrower than ${brief(h)}, refine the grid.`,
    );
  }
  // The nodes miss the middle of a throat by up to half a cell.
  if (forces.length === 0 || passes(NARROW - 1)) return;
  const width = [2, 4].find((cells) => !passes(cells - 1)) ?? NARROW;
  warn(
    'under-resolved',
    `permeability: the flow must pass throats of under ${width} cells, so the result may be ${width < NARROW ? 'far out' : 'several per cent out'}. ` +
      `Use ${Math.ceil(12 / (width - 1))} times as many nodes along each axis.`,
  );
}
