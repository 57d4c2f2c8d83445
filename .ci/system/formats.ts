// Our half of formats.py: reads what NumPy left in a folder, and writes the same fields there.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Grid, maxError } from 'volume-penalization';
import {
  Grid as SolidGrid,
  MaskFunction,
  PenalizedOperator,
  SpectralNS3D,
  sphere,
} from 'volume-penalization/3d';
import { fromNpy, fromNpz, toCsv, toNpy, toNpz, toPvd, toVti, toVtp, toVtr } from 'volume-penalization/io';
import { plotLines, renderSvg } from 'volume-penalization/plot';

const [folder, name] = process.argv.slice(2);
const grid = new Grid({
  shape: [5, 3],
  bounds: [
    [1, 3],
    [-1, -0.5],
  ],
});
const [u, v] = [grid.sample((x, y) => x + 10 * y), grid.sample((x, y) => x * y)];

const theirs = readdirSync(folder).flatMap((file) => {
  const bytes = readFileSync(`${folder}/${file}`);
  return file.endsWith('.npz') ? Object.values(fromNpz(bytes)) : [fromNpy(bytes)];
});
assert.deepEqual(
  theirs.map((field) => maxError(field, u)),
  Array(25).fill(0),
);

const graded = Grid.graded({
  bounds: [
    [0, 9],
    [-2, 1],
  ],
  zones: [
    {
      bounds: [
        [1, 2],
        [0, 0],
      ],
      spacing: 0.1,
    },
  ],
});
const box = [
  [1, 3],
  [-1, -0.5],
  [2, 5],
];
const [cube, packed] = [
  new SolidGrid({ shape: [5, 3, 4], bounds: box }),
  SolidGrid.graded({
    bounds: box,
    zones: [
      {
        bounds: [
          [1, 1],
          [-1, -0.5],
          [3, 3],
        ],
        spacing: 0.1,
      },
    ],
  }),
];
const velocityOn = (on: SolidGrid) => [
  on.sample((x, y) => x + 10 * y),
  on.sample((x, _, z) => x * z),
  on.sample((_, y, z) => y - z),
];
const cell = new SolidGrid({ shape: [24, 24, 24], bounds: [0, 1, 2].map(() => [0, 4]), periodic: true });
const ball = new PenalizedOperator(
  cell,
  new MaskFunction(sphere({ center: [2, 2, 2], radius: 1 }), { nu: 1, eta: 0.01 }),
);
const flow = new SpectralNS3D(cell, { nu: 1, penalties: [ball], meanFlow: [1, 0, 0] });
const arrays = { u, [name]: v.pick(0) };
const ours = {
  'ours-double.npy': toNpy(u),
  'ours-single.npy': toNpy(u, { dtype: 'float32' }),
  'ours-plain.npz': toNpz(arrays),
  'ours-compressed.npz': toNpz(arrays, { compress: true }),
  'ours & more.vti': toVti(grid, { [name]: u, velocity: [u, v] }),
  'ours.vtr': toVtr(graded, {
    velocity: [graded.sample((x, y) => x + 10 * y), graded.sample((x, y) => x * y)],
  }),
  'ours-3d.vti': toVti(cube, { velocity: velocityOn(cube) }),
  'ours-3d.vtr': toVtr(packed, { velocity: velocityOn(packed) }),
  'ours-3d.npz': toNpz({ v: velocityOn(cube)[1] }),
  'ours.vtp': toVtp(flow.surface(flow.createState(), ball)),
  'ours.pvd': toPvd([{ t: 0.25, file: 'ours & more.vti' }]),
  'ours.csv': toCsv({ t: [0.1], [name]: [-2] }),
  'ours-field.svg': renderSvg(grid, u, { title: name }),
  'ours-lines.svg': plotLines({ x: [0, 1], y: [0, 1], label: name }),
};
for (const [file, content] of Object.entries(ours)) writeFileSync(`${folder}/${file}`, content);
