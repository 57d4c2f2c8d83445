import { checkOptions, isList, positive, refuse } from '../support/checks';
import { fastSize } from '../support/fast-size';
import type { Range } from '../support/vector';
import type { Axis } from './axis';
import { gradeCells, MOST_GRADED_NODES, type Stretch } from './grading';
import { IndexMap } from './index-map';

const { ceil, max, min } = Math;

const WHO = 'Grid.graded';

/** The most of its finest cells that an axis may be long. Rounding then leaves their widths right to half a per cent. */
const WIDEST = 1e12;

/** A part of a graded grid, and its spacing. It acts on each axis separately, so it refines a cross and not a box. */
export interface Zone {
  /** `[low, high]` for each axis. `[-Infinity, Infinity]` leaves that axis alone. */
  bounds: readonly Range[];
  /** For all axes, or for each. `Infinity` leaves that axis alone. */
  spacing: number | readonly number[];
}

/** What the zones ask of one axis, measured from its low end. */
export function stretchesOf(zones: readonly Zone[], box: readonly Range[], axis: number): Stretch[] {
  if (!isList(zones)) refuse(WHO, 'zones', 'a list of { bounds, spacing }', zones);
  const [low, high] = box[axis];
  const stretches = zones.flatMap((zone, k) => {
    checkOptions(`${WHO} zones[${k}]`, zone, ['bounds', 'spacing']);
    const range = zone.bounds?.[axis];
    if (zone.bounds?.length !== box.length || range?.length !== 2 || !(range[0] <= range[1]))
      refuse(WHO, `zones[${k}].bounds`, 'one [low, high] for each axis', zone.bounds);
    if (isList(zone.spacing) && zone.spacing.length !== box.length)
      refuse(WHO, `zones[${k}].spacing`, 'a number, or one for each axis', zone.spacing);
    const spacing = isList(zone.spacing) ? zone.spacing[axis] : zone.spacing;
    if (spacing === Infinity || (range[0] === -Infinity && range[1] === Infinity)) return [];
    if (range[1] < low || range[0] > high)
      refuse(WHO, `zones[${k}].bounds[${axis}]`, `within [${low}, ${high}]`, range);
    return {
      range: [max(range[0], low) - low, min(range[1], high) - low],
      spacing: positive(WHO, `zones[${k}].spacing`, spacing),
    };
  });
  if (stretches.length === 0)
    throw new RangeError(
      `${WHO}: no zone gives a spacing along axis ${axis}. Add one; if it spans the axis, that axis is uniform.`,
    );
  return stretches;
}

/** The number of nodes, if the finest stretch spans the axis. */
export function uniformCount(
  stretches: readonly Stretch[],
  length: number,
  periodic: boolean,
): number | undefined {
  const finest = min(...stretches.map(({ spacing }) => spacing));
  if (!stretches.some(({ range, spacing }) => spacing === finest && range[1] - range[0] >= length))
    return undefined;
  const cells = ceil(length / finest - 1e-9);
  return periodic ? (cells > 2 ** 24 ? cells : fastSize(cells)) : cells + 1;
}

/** An axis with two ends is graded as one half of a periodic one, whose other half is its mirror image. */
export function gradedAxis(
  stretches: readonly Stretch[],
  [low, high]: Range,
  periodic: boolean,
  growth: number,
): Axis {
  const length = high - low;
  const copies = periodic ? 1 : 2;
  const mirrored = stretches.map(({ range, spacing }) => ({ range: [-range[1], -range[0]], spacing }));
  const cells = gradeCells(
    copies * length,
    periodic ? stretches : [...stretches, ...mirrored],
    growth,
    copies * MOST_GRADED_NODES,
  );
  const finest = min(...stretches.map(({ spacing }) => spacing));
  if (Number.isNaN(cells) || length > WIDEST * finest)
    throw new RangeError(
      `${WHO}: a spacing of ${finest} is lost to rounding between ${low} and ${high}. Use a smaller box, or a larger spacing.`,
    );
  if (typeof cells === 'number') {
    throw new RangeError(
      `${WHO}: the zones need ${cells < Infinity ? ceil(cells / copies) : 'far more'} nodes between ${low} and ${high}, but a graded axis has at most ` +
        `${MOST_GRADED_NODES}. Use smaller zones, a larger spacing or growth, or a zone that spans the axis.`,
    );
  }
  const count = periodic ? cells.length : cells.length / 2 + 1;
  const nodes = new Float64Array(count).fill(low);
  for (let i = 1; i < count; i++) nodes[i] = nodes[i - 1] + cells[i - 1];
  if (!periodic) nodes[count - 1] = high;
  return axisOf(nodes, cells, length, periodic);
}

/** A periodic graded axis, from its nodes as a checkpoint holds them. */
export function axisThrough(nodes: Float64Array, length: number): Axis {
  return axisOf(
    nodes,
    nodes.map((x, i) => (nodes[i + 1] ?? nodes[0] + length) - x),
    length,
    true,
  );
}

function axisOf(nodes: Float64Array, cells: Float64Array, length: number, periodic: boolean): Axis {
  const count = nodes.length;
  const map = new IndexMap(cells);
  const widths = nodes.map((_, i) => map.derivative(i, 1));
  const bends = widths.map((width, i) => -map.derivative(i, 2) / width ** 3);
  return { count, length, periodic, uniform: false, nodes, widths, bends, map };
}
