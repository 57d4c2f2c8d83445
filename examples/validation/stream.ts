import { circle, naca, plate, rotate, type SurfacePoint } from 'volume-penalization';
import { windTunnel } from 'volume-penalization/studies';
import { type Case, measure } from './case';

const source = 'finite elements, extrapolated in mesh size and outer radius';
const unit = (reynolds: number, cells: number) => ({ nu: 1 / reynolds, speed: 1, length: 1, cells });
const cylinder = circle({ radius: 0.5 });

/** In degrees from the front: where the shear on the upper side changes sign. */
function separation(points: SurfacePoint[]): number {
  const angle = ({ position: [x, y] }: SurfacePoint): number => 180 - (Math.atan2(y, x) * 180) / Math.PI;
  const [a, b] = points
    .filter((point) => angle(point) > 90 && angle(point) < 160)
    .flatMap((point, k, all) => (point.shear * all[k + 1]?.shear < 0 ? [point, all[k + 1]] : []));
  return angle(a) + ((angle(b) - angle(a)) * a.shear) / (a.shear - b.shear);
}

export const cylinder20: Case = {
  title: 'Cylinder in a stream, Re 20',
  source,
  resolution: 32,
  starts: [10, 12, 16],
  run(cells) {
    const tunnel = windTunnel(cylinder, unit(20, cells));
    return { measures: [measure('Cd', tunnel.steady().cd, 1.9989, 0.001)], flow: tunnel.flow };
  },
};

export const cylinder40: Case = {
  title: 'Cylinder in a stream, Re 40',
  source: `${source}; Gautier, Biau and Lamballais 2013`,
  resolution: 48,
  starts: [10, 12, 16],
  run(cells) {
    const tunnel = windTunnel(cylinder, unit(40, cells));
    const { cd } = tunnel.steady();
    const points = tunnel.flow.surface(tunnel.state, tunnel.body);
    const stress = points.reduce(
      (sum, { length, shear, tangent, pressure, normal }) =>
        sum + 2 * length * (shear * tangent[0] - pressure * normal[0]),
      0,
    );
    const measures = [
      measure('Cd', cd, 1.4972, 0.0003),
      measure('Cd from the surface', stress, 1.4972, 0.01),
      measure('separation, degrees', separation(points), 126.4, 1 / 126.4),
    ];
    return { flow: tunnel.flow, measures };
  },
};

export const airfoil: Case = {
  title: 'NACA 0012 at 5 degrees, Re 500',
  source,
  resolution: 100,
  starts: [36, 48, 54],
  run(cells) {
    const tunnel = windTunnel(rotate(naca('0012'), (-5 * Math.PI) / 180), unit(500, cells));
    const { cd, cl } = tunnel.steady();
    return {
      flow: tunnel.flow,
      measures: [measure('Cd', cd, 0.1805, 0.005), measure('Cl', cl, 0.2657, 0.025)],
    };
  },
};

export const flatPlate: Case = {
  title: 'Plate across a stream, Re 20',
  source,
  resolution: 16,
  starts: [16, 20, 24],
  run(cells) {
    const tunnel = windTunnel(
      plate([
        [0, -0.5],
        [0, 0.5],
      ]),
      unit(20, cells),
    );
    return { measures: [measure('Cd', tunnel.steady().cd, 2.113, 0.015)], flow: tunnel.flow };
  },
};

export const shedding: Case = {
  title: 'Cylinder in a stream, Re 100',
  source: 'Qu et al. 2013',
  resolution: 36,
  starts: [14, 16, 20],
  run(cells) {
    const tunnel = windTunnel(cylinder, unit(100, cells));
    const { cd, cl, strouhal } = tunnel.run();
    const measures = [
      measure('mean Cd', cd.mean, 1.319, 0.01),
      measure('Strouhal number', strouhal, 0.1648, 0.01),
      measure('rms Cl', cl.rms, 0.2253, 0.04),
    ];
    return { flow: tunnel.flow, measures };
  },
};
