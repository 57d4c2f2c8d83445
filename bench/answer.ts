// One answer in a process of its own: node answer.js <case> <threads>
import { circle, naca } from 'volume-penalization';
import { sphere, windTunnel as solidTunnel } from 'volume-penalization/3d';
import { channel, polar, windTunnel } from 'volume-penalization/studies';

const [name, threads] = [process.argv[2], Number(process.argv[3])];
const off = (label: string, value: number, published: number): string =>
  `${label} ${(100 * (value / published - 1)).toFixed(2)} %`;
const tunnel = (reynolds: number, cells?: number) =>
  windTunnel(circle({ radius: 0.5 }), { nu: 1 / reynolds, speed: 1, length: 1, cells, threads });
const duct = (cells: number) =>
  channel(circle({ center: [0.2, 0.2], radius: 0.05 }), {
    nu: 1e-3,
    speed: 0.2,
    length: 0.1,
    bounds: [
      [0, 2.2],
      [0, 0.41],
    ],
    cells,
    threads,
  });

// Each number of cells is the least from which all finer grids also meet the accuracy.
if (name === 'cylinder') console.log(off('Cd', tunnel(40, 24).steady().cd, 1.4972));
else if (name === 'sphere') {
  const ball = solidTunnel(sphere({ radius: 0.5 }), { nu: 0.01, speed: 1, length: 1, cells: 24, threads });
  console.log(off('Cd', ball.steady().cd, 1.0881));
} else if (name === 'polar') {
  const { points } = polar(naca('4412'), {
    nu: 1e-3,
    speed: 1,
    length: 1,
    angles: [0, 2, 4, 6, 8, 10],
    threads,
  });
  console.log(points.map(({ cl, outcome }) => `${cl.toFixed(3)} ${outcome}`).join(', '));
} else if (name === 'channel drag') console.log(off('Cd', duct(24).steady().cd, 5.579535));
else if (name === 'channel') {
  const study = duct(36);
  const { cd, cl } = study.steady();
  const points = study.flow.surface(study.state, study.body).sort((a, b) => a.normal[0] - b.normal[0]);
  console.log(
    [
      off('Cd', cd, 5.579535),
      off('Cl', cl, 0.010619),
      off('pressure drop', points[0].pressure - points[points.length - 1].pressure, 0.11752),
    ].join(', '),
  );
} else {
  const { cd, cl, strouhal } = tunnel(100, name === 'shedding' ? 36 : undefined).run();
  console.log(
    [
      off('mean Cd', cd.mean, 1.319),
      off('Strouhal number', strouhal, 0.1648),
      off('rms Cl', cl.rms, 0.2253),
    ].join(', '),
  );
}
