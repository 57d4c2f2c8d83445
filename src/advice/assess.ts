import { type BaseGrid, checkAnyGrid } from '../axis/base-grid';
import { unionOf } from '../geometry/combine';
import { isBounded } from '../geometry/shape';
import type { Mask } from '../masks/mask';
import { sidesOf } from '../support/bounds';
import { brief, checkOptions, flag, listOf, positive, refuse, roundDown } from '../support/checks';
import { RK4_LIMIT } from '../time/rk4-limit';
import { isCalibrated } from '../walls/base-mask';
import { type Narrowest, SurfaceSamples } from './clearance';
import { estimateRates, timeScale } from './recommend';
import { type FlowScales, fluidFraction, seepageOf } from './seepage';

const { max, min, PI, sqrt } = Math;

export interface Finding {
  /** The four conditions of Iwakami et al., the two about geometry, the flow through the solid, and the width of the box. */
  readonly check:
    'time-scale' | 'length-scale' | 'resolution' | 'time-step' | 'thickness' | 'gap' | 'seepage' | 'blockage';
  readonly ok: boolean;
  /** What was found, and if it is not ok, the remedy. */
  readonly message: string;
}

export interface Assessment {
  /** Whether every finding is. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
  /** The relative error in a drag or a flux to expect from the flow through the solids. */
  readonly seepage: number;
  /** One line for each finding. */
  toString(): string;
}

/** A trailing edge is always thin, so a body is flagged only when this fraction of its surface is. */
const THIN_FRACTION = 0.25;

const MOST_SEEPAGE = 0.05;

/**
 * Reports on a set-up before it is run: the four conditions on eta in the conclusion of Iwakami et al., and
 * whether any body or gap is too thin for its mask. Pass all the masks, so that gaps between bodies are seen.
 * The time step, if given, is judged for RK4Stepper. With `openStream`, the box is meant to stand for an unbounded stream
 * along x, and its blockage is estimated too.
 */
export function assess(
  grid: BaseGrid,
  masks: Mask | readonly Mask[],
  options: FlowScales & { dt?: number; openStream?: boolean },
): Assessment {
  checkAnyGrid('assess', grid);
  checkOptions('assess', options, ['speed', 'length', 'dt', 'openStream']);
  const all = listOf(masks).map((mask) =>
    mask?.space ? mask : refuse('assess', 'the mask', 'a MaskFunction', mask),
  );
  for (const { space } of all) space.checkGrid('assess', grid);
  if (all.length === 0) refuse('assess', 'the masks', 'one or more', masks);
  const scales = {
    speed: positive('assess', 'speed', options.speed),
    length: positive('assess', 'length', options.length),
  };
  const weakest = all.reduce((a, b) => (b.eta > a.eta ? b : a));
  const surfaces = all.map((mask) => new SurfaceSamples(grid, mask));
  const worst = (each: Finding[]): Finding => each.find(({ ok }) => !ok) ?? each[0];

  const seepage = seepageOf(weakest.nu, weakest.eta, scales, fluidFraction(grid, all));
  const findings = [
    checkTimeScale(weakest, scales),
    checkLengthScale(weakest, scales),
    worst(
      all.map((mask, k) =>
        checkResolution(mask, surfaces[k].spacingAcross() ?? max(...grid.spacing), scales),
      ),
    ),
    checkTimeStep(grid, weakest.nu, min(...all.map(({ eta }) => eta)), scales.speed, options.dt),
    worst(all.map((mask, k) => checkThickness(grid, mask, surfaces[k]))),
    checkGaps(grid, all),
    checkSeepage(weakest.eta, seepage),
    ...(flag('assess', 'openStream', options.openStream ?? false) ? [checkBlockage(grid, all, scales)] : []),
  ];
  return {
    ok: findings.every(({ ok }) => ok),
    findings,
    seepage,
    toString: () =>
      findings
        .map(({ ok, check, message }) => `${ok ? 'ok     ' : 'PROBLEM'} ${check}: ${message}`)
        .join('\n'),
  };
}

function finding(check: Finding['check'], found: string, remedy: string | false): Finding {
  return { check, ok: remedy === false, message: remedy === false ? found : `${found} ${remedy}` };
}

function checkTimeScale({ nu, eta }: Mask, scales: FlowScales): Finding {
  const time = timeScale(nu, scales);
  return finding(
    'time-scale',
    `eta = ${brief(eta)} is ${brief((100 * eta) / time)} % of the flow's shortest time, ${brief(time)}.`,
    eta > time / 20 && `The solid acts too slowly to stop the fluid. Lower eta to ${roundDown(time / 100)}.`,
  );
}

/** The flow's own length, or its boundary layer if that is thinner. */
function lengthScale(nu: number, { speed, length }: FlowScales): number {
  return min(length, sqrt((nu * length) / speed));
}

function checkLengthScale({ nu, layer }: Mask, scales: FlowScales): Finding {
  const smallest = lengthScale(nu, scales);
  return finding(
    'length-scale',
    `The flow reaches sqrt(nu eta) = ${brief(layer)} into the solid; its own smallest length is ${brief(smallest)}.`,
    layer > smallest / 5 && `That blurs the wall. Lower eta to ${roundDown((smallest / 10) ** 2 / nu)}.`,
  );
}

function checkResolution({ nu, layer, profile }: Mask, spacing: number, scales: FlowScales): Finding {
  const smallest = lengthScale(nu, scales);
  if (smallest < spacing) {
    const remedy = `No mask can make up for that. Refine to a spacing of ${roundDown(smallest / 3)}, or lower the Reynolds number.`;
    return finding(
      'resolution',
      `The flow's smallest length, ${brief(smallest)}, is less than a cell.`,
      remedy,
    );
  }
  const found = `sqrt(nu eta) spans ${brief(layer / spacing)} cells.`;
  if (isCalibrated(profile))
    return finding('resolution', `${found} The ${profile} mask allows for that.`, false);
  return finding(
    'resolution',
    found,
    layer < 0.99 * spacing &&
      `The ${profile} mask needs one or more, or the grid decides where the wall is. Use profile 'calibrated', ` +
        `or refine to a spacing of ${roundDown(layer)}, or raise eta to ${brief(spacing ** 2 / nu)}.`,
  );
}

function checkTimeStep(grid: BaseGrid, nu: number, eta: number, speed: number, dt?: number): Finding {
  const rates = estimateRates(grid, nu, eta, speed);
  const stable = roundDown(RK4_LIMIT.safeStep(rates));
  if (dt === undefined) return finding('time-step', `Steps up to about ${stable} are stable.`, false);
  return finding(
    'time-step',
    `dt = ${positive('assess', 'dt', dt)} is ${brief(dt / eta)} times eta.`,
    !RK4_LIMIT.allows(dt, rates) &&
      `With viscosity and advection that is unstable. Use dt = ${stable}, or leave dt out.`,
  );
}

const place = ({ width, at }: Narrowest): string => `${brief(width)} near (${at.map(brief).join(', ')})`;

function checkThickness(grid: BaseGrid, mask: Mask, surface: SurfaceSamples): Finding {
  const spacing = surface.spacingAcross();
  if (spacing === undefined) {
    return finding(
      'thickness',
      `No surface of ${mask.shape.name} lies in the box.`,
      'Move it in, or check its size.',
    );
  }
  const { shift, width } = mask.edge(grid).extent(spacing);
  // The mask must reach full strength, over enough nodes and enough layers to stop the flow.
  const needed = max(2 * spacing, 4 * mask.layer, width) - 2 * shift;
  const thin = needed > 0 && mask.profile !== 'matched' ? surface.narrowest(-1, needed) : undefined;
  if (!thin || thin.fraction < THIN_FRACTION)
    return finding('thickness', 'The solids are thick enough for their masks.', false);
  return finding(
    'thickness',
    `The thickness of ${mask.shape.name} is only ${place(thin)}, and its mask needs ${brief(needed)}.`,
    'Fluid will leak through it. Use the matched profile, or thicken it, or refine the grid and lower eta.',
  );
}

export function checkGaps(grid: BaseGrid, masks: readonly Mask[]): Finding {
  const shift = max(...masks.map((mask) => mask.shiftOn(grid)));
  const surface = new SurfaceSamples(grid, masks[0].like(unionOf(masks.map((mask) => mask.shapeOn(grid)))));
  const needed = 2 * max(shift, 0) + 4 * (surface.spacingAcross() ?? 0);
  const gap = surface.narrowest(1, needed);
  if (!gap) return finding('gap', 'No gap is too narrow for the masks.', false);
  return finding(
    'gap',
    `There is a gap of only ${place(gap)}, and the masks need ${brief(needed)}.`,
    gap.width <= 2 * shift
      ? `A shift of ${brief(shift)} from each side closes it. Lower eta, and refine the grid to match.`
      : 'The flow through it will be wrong. Refine the grid, or widen or close the gap.',
  );
}

function checkSeepage(eta: number, seepage: number): Finding {
  return finding(
    'seepage',
    `The flow through the solid adds about ${brief(100 * seepage)} % to a drag or a flux.`,
    seepage > MOST_SEEPAGE && `Lower eta to ${roundDown((0.01 * eta) / seepage)} to make that 1 %.`,
  );
}

/**
 * In a periodic box a body is one of a row, or in 3D of a sheet. Each of the others is a source, for its wake, and a dipole, for its bulk.
 * In 2D they raise the speed that it meets by `Cd D / (4 W) + pi^2 D^2 / (12 W^2)`. In 3D that is `Cd A / (4 S) + 1.08 V / S^(3/2)`, for
 * a body of area A and volume V in a section S; 1.08 is a sphere's dipole times the sum of `r^-3` over a square lattice, 9.03, over 4 pi.
 * Cd is White's fit for a cylinder or a sphere.
 */
function checkBlockage(grid: BaseGrid, masks: readonly Mask[], { speed }: FlowScales): Finding {
  const { dimension, axes } = grid;
  if (dimension < 2)
    throw new RangeError(`assess with openStream: needs a 2D grid, or a 3D one, but got ${grid.toString()}.`);
  const section = grid.boxVolume / axes[0].length;
  const rise = masks
    .filter(({ shape }) => isBounded(shape))
    .reduce((sum, { nu, shape: { bounds } }) => {
      const [chord, height, depth] = sidesOf(bounds);
      const size = max(...sidesOf(bounds));
      const reynolds = (speed * size) / nu;
      if (dimension === 2)
        return (
          sum +
          (height + 10 * size * reynolds ** (-2 / 3)) / (4 * section) +
          ((PI * height) / section) ** 2 / 12
        );
      const drag = (PI / 4) * (0.4 * height * depth + size ** 2 * (24 / reynolds + 6 / (1 + sqrt(reynolds))));
      return sum + drag / (4 * section) + (1.08 * (PI / 6) * chord * height * depth) / section ** 1.5;
    }, 0);
  const width = section ** (1 / (dimension - 1));
  const error = (1 + rise) ** 2 - 1;
  return finding(
    'blockage',
    `A box ${brief(width)} wide adds about ${brief(100 * error)} % to the drag, and more if the inlet is nearer than that width.`,
    error > 0.02 &&
      `Make it ${brief(width * (error / 0.005) ** (1 / (dimension - 1)))} wide with Grid.graded, or use windTunnel.`,
  );
}
