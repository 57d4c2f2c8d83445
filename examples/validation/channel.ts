import { circle } from 'volume-penalization';
import { channel, type Tunnel } from 'volume-penalization/studies';
import { type Case, measure } from './case';

const disc = circle({ center: [0.2, 0.2], radius: 0.05 });

const rig = (speed: number, cells: number): Tunnel =>
  channel(disc, {
    nu: 1e-3,
    speed,
    length: 0.1,
    bounds: [
      [0, 2.2],
      [0, 0.41],
    ],
    cells,
  });

export const channelSteady: Case = {
  title: 'Cylinder in a channel, Re 20',
  source: 'Schäfer and Turek 1996; Nabh 1998',
  resolution: 48,
  starts: [12, 16, 20],
  run(cells) {
    const tunnel = rig(0.2, cells);
    const { cd, cl } = tunnel.steady();
    const points = tunnel.flow.surface(tunnel.state, tunnel.body).sort((a, b) => a.normal[0] - b.normal[0]);
    const drop = points[0].pressure - points[points.length - 1].pressure;
    const measures = [
      measure('Cd', cd, 5.579535, 0.001),
      measure('Cl', cl, 0.010619, 0.05),
      measure('pressure drop', drop, 0.11752, 0.01),
    ];
    return { flow: tunnel.flow, measures };
  },
};

export const channelShedding: Case = {
  title: 'Cylinder in a channel, Re 100',
  source: 'Schäfer and Turek 1996; FeatFlow',
  resolution: 56,
  starts: [14, 16, 20],
  run(cells) {
    const tunnel = rig(1, cells);
    const { cd, cl, strouhal } = tunnel.run();
    const measures = [
      measure('largest Cd', cd.max, 3.2274, 0.01),
      measure('Strouhal number', strouhal, 0.3018, 0.01),
      measure('largest Cl', cl.max, 0.9866, 0.05),
    ];
    return { flow: tunnel.flow, measures };
  },
};
