import { warn } from '../support/warnings';
import { option } from '../support/wording';
import { rolesIn, type Sample } from './fill';
import { OUTSIDE, PORE } from './labels';
import { spread } from './layers';
import type { Settings } from './options';

// Warnings for a result that the sample's sides decide, and not its material.

const { hypot, max, min, sqrt } = Math;

/** The most points along each axis that are looked at. */
const [LAYERS, POINTS] = [12, 96];

/** A part of the box is open air if more than this fraction of it is pore. */
const AIR = 0.99;

/** A core's rim has air along it if its porosity is this much above the whole's. */
const OPEN_RIM = 0.2;

/** The changes between pore and grain along a row, from which a scan is of a material and not of one body. */
const GRAINY = 6;

/** What a few layers show of where the pores are. */
interface Margins {
  readonly porosity: number;
  /** For each axis, the porosity of its two faces, and of the four edges of the box that run along it. */
  readonly faces: readonly number[][];
  readonly edges: readonly number[];
  readonly isGrainy: boolean;
}

function marginsOf({ contents, shape }: Sample): Margins | undefined {
  if ('distance' in contents) return undefined;
  const [xs, ys, zs] = shape.map((count, axis) => [
    ...new Set([0, ...spread(count, axis < 2 ? POINTS : LAYERS), count - 1]),
  ]);
  // The whole, six faces and three sets of edges.
  const [pores, points] = [new Float64Array(10), new Float64Array(10)];
  let changes = 0;
  for (const z of zs) {
    const roles = rolesIn(contents, z, shape);
    for (const y of ys) {
      const row = xs.map((x) => Number(roles[y * shape[0] + x] === PORE));
      changes = max(changes, row.filter((isPore, k) => k > 0 && isPore !== row[k - 1]).length);
      xs.forEach((x, k) => {
        const count = (part: number): void => {
          pores[part] += row[k];
          points[part]++;
        };
        const place = [x, y, z];
        const reach = place.map((at, axis) => (2 * at + 1) / shape[axis] - 1);
        count(0);
        for (let axis = 0; axis < 3; axis++) {
          if (place[axis] === 0) count(1 + 2 * axis);
          if (place[axis] === shape[axis] - 1) count(2 + 2 * axis);
          if (hypot(reach[(axis + 1) % 3], reach[(axis + 2) % 3]) > 1.1) count(7 + axis);
        }
      });
    }
  }
  const [porosity, ...parts] = pores.map((count, part) => count / points[part]);
  return {
    porosity,
    faces: [0, 2, 4].map((k) => parts.slice(k, k + 2)),
    edges: parts.slice(6),
    isGrainy: changes >= GRAINY,
  };
}

/** The porosity of a sample that does not fill its box, that of its rim, and the fraction of its pores that lie there. */
function rimOf({ contents, shape }: Sample): { porosity: number; rim: number; atRim: number } | undefined {
  if ('distance' in contents || !contents.legend.hasOutside) return undefined;
  const [nx, ny] = shape;
  let [inside, pores, rim, rimPores] = [0, 0, 0, 0];
  for (const z of spread(shape[2], LAYERS)) {
    const kinds = contents.kinds(z, [0, nx], [0, ny]);
    kinds.forEach((kind, v) => {
      if (kind === OUTSIDE) return;
      const isPore = Number(contents.legend.roles[kind] === PORE);
      const isRim = Number(
        kinds[v - 1] === OUTSIDE ||
          kinds[v + 1] === OUTSIDE ||
          kinds[v - nx] === OUTSIDE ||
          kinds[v + nx] === OUTSIDE,
      );
      [inside, pores, rim, rimPores] = [inside + 1, pores + isPore, rim + isRim, rimPores + isRim * isPore];
    });
  }
  return { porosity: pores / inside, rim: rimPores / rim, atRim: rimPores / pores };
}

/** @param permeability - In the voxel's unit, for a flow. */
export function reportSides(scan: Sample, { who, along, boundary }: Settings, permeability?: number): void {
  const core = rimOf(scan);
  const margins = boundary === 'periodic' && !core ? undefined : marginsOf(scan);
  if (!margins) return;
  const { porosity, faces, edges, isGrainy } = margins;
  const across = [0, 1, 2].filter((axis) => axis !== along);
  const sides = across.flatMap((axis) => (scan.shape[axis] > 1 ? faces[axis] : []));
  const hasAir = core
    ? core.rim > core.porosity + OPEN_RIM
    : porosity < 0.85 && [...edges, ...sides].some((part) => part > AIR);
  if (isGrainy && hasAir)
    return warn(
      'assumed',
      `${who}: there is open space beside the sample, which is taken as pore, so the result is mostly that of the way round it. If it is air, give it a label of its own and name that in ${option('outside')}, or take a ${option('cylinder')} or a ${option('crop')} that lies wholly within the sample.`,
    );
  if (!permeability) return;
  // A wall stills a layer as thick as Brinkman's length, where it meets the pores.
  const layer = sqrt(permeability / (core?.porosity ?? porosity));
  if (core && core.porosity < 1 && (layer * core.atRim) / scan.voxel[across[0]] > 0.1)
    return warn(
      'assumed',
      `${who}: the pores are so large beside the sample that the wall round it lowers the result, by a tenth or much more. That wall has friction with any boundary, so take a wider sample, or a box within it.`,
    );
  if (core || boundary !== 'sealed') return;
  const remedy = `For the material alone, pass ${option('boundary', "'mirrored'")}.`;
  if (across.some((axis) => scan.shape[axis] === 1))
    return warn(
      'assumed',
      `${who}: the scan is one slice, and the walls above and below it set the result, which is not that of 2D. ${remedy}`,
    );
  const loss = across.reduce(
    (sum, axis) =>
      sum + (layer * (faces[axis][0] + faces[axis][1])) / (porosity * scan.shape[axis] * scan.voxel[axis]),
    0,
  );
  if (loss > 0.1 && hasGrains(scan))
    warn(
      'assumed',
      `${who}: the pores are so large beside the sample that the walls at its sides lower the result, by a tenth or much more. ${remedy}`,
    );
}

/** Whether the scan changes along two axes or more, as plain layers do not. */
function hasGrains({ contents, shape }: Sample): boolean {
  if ('distance' in contents) return false;
  const layers = spread(shape[2], LAYERS).map((z) => rolesIn(contents, z, shape));
  const [nx] = shape;
  const varies = [
    layers.some((roles) => roles.some((role, v) => role !== roles[v - (v % nx)])),
    layers.some((roles) => roles.some((role, v) => role !== roles[v % nx])),
    layers.some((roles) => roles.some((role, v) => role !== layers[0][v])),
  ];
  return varies.filter(Boolean).length > 1;
}

/** A result is per area, so a sample that does not fill its box must have one section all along the axis. */
export function reportSection(areas: Float64Array | undefined, { who, axis }: Settings): void {
  if (!areas || min(...areas) > 0.8 * max(...areas)) return;
  warn(
    'assumed',
    `${who}: along ${axis} the sample's section changes from ${Math.round(min(...areas))} to ${Math.round(max(...areas))} voxels, so the result is not that of its material. Solve along its own ${option('axis')}, and ${option('crop')} it to where it is whole.`,
  );
}
