import { slice } from 'volume-penalization/3d';
import { fromArray, readScan } from 'volume-penalization/io';
import { renderPixels } from 'volume-penalization/plot';
import { permeability, Scan } from 'volume-penalization/scan';
import { sandstone } from '../sandstone';
import type { Settings, Simulation } from './messages';

/** The longest side that a page solves. The fields of a larger scan would not fit in its memory. */
const LONGEST = 200;

const numberIn = (text?: string): number | undefined => (text ? Number(text) : undefined);

async function open({ sample, files = [], voxel, threshold, pore, shape }: Settings): Promise<Scan> {
  const [n, side] = [Number(sample), voxel ? Number(voxel) * 1e-6 : undefined];
  if (sample !== 'file') return Scan.fromArray(sandstone(n), { shape: [n, n, n], voxel: side ?? 5e-6 });
  return readScan(files, {
    voxel: side,
    threshold: numberIn(threshold),
    pore: numberIn(pore),
    shape: shape?.match(/\d+/g)?.map(Number),
  });
}

/** The permeability of a scan, and then any slice of its flow. */
export async function rock(
  settings: Settings,
  signal: AbortSignal,
  tell: (status: string) => void,
): Promise<Simulation> {
  tell('Reading the scan');
  const whole = await open(settings);
  const scan = whole.crop(whole.shape.map((count) => [0, Math.min(count, LONGEST)]));
  const { axis } = settings;
  const flow = await permeability(scan, {
    axis,
    fields: true,
    signal,
    onProgress: ({ iterations, error }) => tell(`Iteration ${iterations}, error ${error.toPrecision(1)}`),
  });
  const { grid, fields, value, millidarcy, porosity } = flow as Required<typeof flow>;
  const isCropped = whole.shape.some((count) => count > LONGEST);
  const readings = [
    {
      name: `Permeability along ${axis}`,
      value,
      text:
        millidarcy === undefined
          ? `${value.toPrecision(3)} voxels²`
          : `${value.toExponential(2)} m², or ${Number(millidarcy.toPrecision(3))} mD`,
    },
    { name: 'Porosity', value: porosity, text: porosity.toFixed(3) },
    { name: isCropped ? 'Of the corner' : 'Voxels', value: grid.size, text: scan.shape.join(' × ') },
  ];
  return {
    async next({ depth = 0.5 }) {
      const z = Math.round(depth * (scan.shape[2] - 1));
      const [pores, ...parts] = [fields.pores, fields.u, fields.v, fields.w].map((field) =>
        slice(grid, field, { z: grid.coordinates(2)[z] }),
      );
      const [speed, solid] = [pores.grid.field(), pores.grid.field()];
      speed.data.set(
        speed.data.map(
          (_, node) => (Math.hypot(...parts.map(({ field }) => field.data[node])) * porosity) / (value || 1),
        ),
      );
      solid.data.set(pores.field.data.map((isPore) => 1 - Math.round(isPore)));
      const [width, height] = [0, 1].map((k) => grid.shape[k] * grid.spacing[k]);
      // A shape needs a surface.
      const solids =
        solid.data.includes(0) && solid.data.includes(1) ? fromArray(solid, { width, height }) : [];
      const title = `Slice ${z}: speed over the mean in the pores`;
      return {
        readings,
        pictures: [
          renderPixels(pores.grid, speed, { title, range: [0, 4], colors: 'sequential', solids, size: 440 }),
        ],
      };
    },
  };
}
