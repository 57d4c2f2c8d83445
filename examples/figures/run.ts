// Draws the manual's diagrams, and the made-up rock that one recipe reads: npx tsx examples/figures/run.ts
import { writeFileSync } from 'node:fs';
import { circle, Grid, interval, MaskFunction, type MaskOptions, union } from 'volume-penalization';
import { plotLines, renderPng, type Series } from 'volume-penalization/plot';
import { windTunnel } from 'volume-penalization/studies';

const size = { width: 600, height: 340 };
const span = (from: number, to: number): number[] =>
  Array.from({ length: 201 }, (_, k) => from + ((to - from) * k) / 200);

/** Shear flow over a sharp mask whose edge is at `edge`, in units of the layer. */
function shear(label: string, edge: number): Series {
  const x = span(-3, 3);
  return { label, x, y: x.map((d) => (d > edge ? 1 + d - edge : Math.exp(d - edge))) };
}
const wall: Series = { label: 'true wall', x: [-3, 0, 3], y: [0, 0, 3], line: 'dashed' };
writeFileSync(
  'docs/images/layer.svg',
  plotLines([shear('original mask', 0), shear('shifted mask', 1), wall], {
    ...size,
    x: { label: 'distance from the surface, in layers' },
    y: { label: 'velocity' },
  }),
);

/** A profile for cells of size 1 and a layer of 0.25, traced by sliding the wall past one node. */
function profile(label: string, options: Partial<MaskOptions>): Series {
  const grid = new Grid({
    shape: [64, 4],
    bounds: [
      [-32, 32],
      [0, 4],
    ],
    periodic: true,
  });
  const x = span(-4, 3);
  return {
    label,
    x,
    y: x.map((d) =>
      new MaskFunction(interval(-20, -d), { nu: 1, eta: 1 / 16, ...options }).sample(grid).get(32, 0),
    ),
  };
}
const profiles = [
  profile('original', { shift: false }),
  profile('shifted', {}),
  profile('calibrated', { profile: 'calibrated' }),
  profile('matched', { profile: 'matched' }),
];
const x = { label: 'distance from the surface, in cells' };
writeFileSync('docs/images/profiles.svg', plotLines(profiles, { ...size, x, y: { label: 'mask' } }));
const tails = profiles.slice(2).map((series, k) => ({ ...series, style: 2 + k }));
writeFileSync(
  'docs/images/lobe.svg',
  plotLines(tails, { ...size, x: { ...x, range: [-1, 3] }, y: { label: 'mask', range: [-0.01, 0.04] } }),
);

const { grid } = windTunnel(circle({ radius: 0.5 }), { nu: 0.05, speed: 1, length: 1, cells: 16 });
const [xs, ys] = [0, 1].map((axis) => [...grid.coordinates(axis)].filter((at) => Math.abs(at) < 40));
const lines = [
  ...xs.map((at) => `M${at.toFixed(3)} -4V4`),
  ...ys.map((at) => `M-5 ${at.toFixed(3)}H11`),
].join('');
writeFileSync(
  'docs/images/graded.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-5 -4 16 8" width="640" height="320"><rect x="-5" y="-4" width="16" height="8" fill="white"/><circle r="0.5" fill="#e8a040"/><path d="${lines}" stroke="#345" stroke-width="0.012"/></svg>\n`,
);

// Grains on a jittered lattice, which join across the picture's edges.
const grains = Array.from({ length: 16 }, (_, k) =>
  circle({
    center: [(k % 4) + 0.5 * ((k >> 2) % 2) + 0.13 * Math.sin(7 * k), (k >> 2) + 0.13 * Math.cos(11 * k)],
    radius: 0.31 + 0.06 * Math.sin(5 * k),
  }),
);
const box = new Grid({
  shape: [256, 256],
  bounds: [
    [0, 4],
    [0, 4],
  ],
  periodic: true,
});
const chi = new MaskFunction(union(grains), {
  nu: 1,
  eta: 1e-6,
  profile: 'erf',
  width: 0.03,
  shift: false,
}).sample(box);
chi.data.forEach((value, k) => (chi.data[k] = -value));
writeFileSync(
  'examples/rock.png',
  renderPng(box, chi, { frame: false, size: 256, colors: 'two-slope', range: [-1, 1] }),
);
