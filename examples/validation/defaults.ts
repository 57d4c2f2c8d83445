// What the studies give when nothing is chosen for them: npx tsx examples/validation/defaults.ts
import { circle, ellipse, naca, plate, rotate } from 'volume-penalization';
import * as solid from 'volume-penalization/3d';
import { channel, windTunnel } from 'volume-penalization/studies';

const cylinder = circle({ radius: 0.5 });
const at = (reynolds: number) => ({ nu: 1 / reynolds, speed: 1, length: 1, log: () => {} });
const off = (name: string, value: number, published: number): string =>
  `${name} ${(100 * (value / published - 1)).toFixed(1)} %`;

const CASES: Record<string, () => string[]> = {
  'Cylinder, Re 40': () => [off('drag', windTunnel(cylinder, at(40)).steady().cd, 1.4972)],
  'Cylinder, Re 100': () => {
    const { cd, cl, strouhal } = windTunnel(cylinder, at(100)).run();
    return [off('drag', cd.mean, 1.319), off('frequency', strouhal, 0.1648), off('rms lift', cl.rms, 0.2253)];
  },
  'Cylinder in a channel, Re 20': () => {
    const { cd, cl } = channel(cylinder, {
      ...at(20),
      bounds: [
        [-2, 20],
        [-2, 2.1],
      ],
    }).steady();
    return [off('drag', cd, 5.579535), off('lift', cl, 0.010619)];
  },
  'Plate across the stream, Re 20': () => [
    off(
      'drag',
      windTunnel(
        plate([
          [0, -0.5],
          [0, 0.5],
        ]),
        at(20),
      ).steady().cd,
      2.113,
    ),
  ],
  'Ellipse at 30 degrees, Re 30': () => {
    const { cd, cl } = windTunnel(rotate(ellipse({ radii: [1 / 2, 1 / 6] }), -Math.PI / 6), at(30)).steady();
    return [off('drag', cd, 1.2344), off('lift', cl, 0.6853)];
  },
  'NACA 0012 at 5 degrees, Re 500': () => {
    const { cd, cl } = windTunnel(rotate(naca('0012'), (-5 * Math.PI) / 180), at(500)).steady();
    return [off('drag', cd, 0.1805), off('lift', cl, 0.2657)];
  },
  'Sphere, Re 100': () => [
    off('drag', solid.windTunnel(solid.sphere({ radius: 0.5 }), at(100)).steady().cd, 1.088),
  ],
  'Disc across the stream, Re 20': () => [
    off('drag', solid.windTunnel(solid.disc({ radius: 0.5 }), at(20)).steady().cd, 2.556),
  ],
};

for (const [name, run] of Object.entries(CASES)) {
  const start = performance.now();
  console.log(`${name}: ${run().join(', ')}, in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
