import { explained, option } from '../support/wording';
import { distanceAt, type Sample } from './fill';
import { type Legend, OUTSIDE } from './labels';
import { ALONE, type Exchange } from './slabs/exchange';

/** How much of a scan's box is the sample, and what that is made of. */
export interface Census {
  /** In voxels. */
  readonly volume: number;
  /** The voxels of the sample in each layer, along each axis. */
  readonly areas: readonly Float64Array[];
  /** The voxels of each kind. A shape has none. */
  readonly counts: Float64Array;
}

export function fillsBox({ contents }: Sample): boolean {
  return 'legend' in contents ? !contents.legend.hasOutside : !contents.within;
}

/** It reads the whole scan, of which each process takes an equal part. */
export function censusOf(scan: Sample, processes: Exchange = ALONE): Census {
  const { contents, shape } = scan;
  const [nx, ny, nz] = shape;
  const [counts, ...areas] = [256, ...shape].map((length) => new Float64Array(length));
  for (let z = 0; z < nz; z++) {
    if (Math.floor((z * processes.size) / nz) !== processes.rank) continue;
    const kinds = 'kinds' in contents ? contents.kinds(z, [0, nx], [0, ny]) : undefined;
    const within = 'kinds' in contents ? undefined : contents.within;
    for (let y = 0, v = 0; y < ny; y++)
      for (let x = 0; x < nx; x++, v++) {
        if (kinds) counts[kinds[v]]++;
        const inside = within
          ? Math.min(Math.max(0.5 + distanceAt('Scan', scan, within, x, y, z), 0), 1)
          : Number(kinds?.[v] !== OUTSIDE);
        areas[0][x] += inside;
        areas[1][y] += inside;
        areas[2][z] += inside;
      }
  }
  for (const sums of [counts, ...areas]) processes.sum(sums);
  const volume = areas[2].reduce((a, b) => a + b);
  if (volume === 0)
    throw explained(
      new RangeError(`Scan: all of it is outside the sample. Check ${option('outside')}, and any crop.`),
    );
  return { volume, areas, counts };
}

/** The sum over the sample of a value for each role. */
export function totalOf({ counts }: Census, { roles }: Legend, values: readonly number[]): number {
  return counts.reduce((sum, count, kind) => sum + count * (values[roles[kind]] ?? 0), 0);
}
