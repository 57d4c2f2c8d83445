// One answer in a process of its own: node answer.js <case> <threads>
import { circle } from 'volume-penalization';
import { channel, windTunnel } from 'volume-penalization/studies';

const [name, threads] = [process.argv[2], Number(process.argv[3])];
const off = (label: string, value: number, published: number): string =>
  `${label} ${(100 * (value / published - 1)).toFixed(2)} %`;
const tunnel = (reynolds: number, cells?: number) =>
  windTunnel(circle({ radius: 0.5 }), { nu: 1 / reynolds, speed: 1, length: 1, cells, threads });

if (name === 'cylinder') console.log(off('Cd', tunnel(40, 24).steady().cd, 1.4972));
else if (name === 'channel') {
  const study = channel(circle({ center: [0.2, 0.2], radius: 0.05 }), {
    nu: 1e-3,
    speed: 0.2,
    length: 0.1,
    bounds: [
      [0, 2.2],
      [0, 0.41],
    ],
    cells: 36,
    threads,
  });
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
