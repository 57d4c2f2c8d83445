import { checkOptions, finite, positive, refuse } from '../support/checks';

const { hypot, max, min, PI } = Math;

/** A sphere at the origin, in a stream along x. */
export interface StokesSphereOptions {
  nu: number;
  radius: number;
  /** Default 1. */
  speed?: number;
}

export interface StokesSphereSolution {
  /** Zero in the sphere. */
  velocity(this: void, x: number, y: number, z: number): [number, number, number];
  /** At unit density, and zero far away. Inside, it is that of the surface. */
  pressure(this: void, x: number, y: number, z: number): number;
  /** `6 pi nu a U` */
  readonly drag: number;
}

/** Creeping flow past a sphere (Stokes 1851). */
export function stokesSphere(options: StokesSphereOptions): StokesSphereSolution {
  checkOptions('stokesSphere', options, ['nu', 'radius', 'speed']);
  const [nu, a] = (['nu', 'radius'] as const).map((name) => positive('stokesSphere', name, options[name]));
  const speed = finite('stokesSphere', 'speed', options.speed ?? 1);
  return {
    velocity(x, y, z) {
      const r = max(hypot(x, y, z), a);
      const radial = (0.75 * speed * x * ((a / r) ** 3 - a / r)) / (r * r);
      return [speed * (1 - (0.75 * a) / r - 0.25 * (a / r) ** 3) + radial * x, radial * y, radial * z];
    },
    pressure: (x, y, z) =>
      (-1.5 * nu * speed * a * x) / ((hypot(x, y, z) || a) * max(hypot(x, y, z), a) ** 2),
    drag: 6 * PI * nu * a * speed,
  };
}

/** Two spheres centred on the origin. */
export interface ConcentricSpheresOptions {
  /** The inner and the outer radius. */
  r1: number;
  r2: number;
  /** Their angular velocities about z. Defaults 1 and 0. */
  omega1?: number;
  omega2?: number;
}

export interface ConcentricSpheresSolution {
  /** Inside either solid, it is that solid's rotation. */
  velocity(this: void, x: number, y: number, z: number): [number, number, number];
  /** About z, of the fluid on the inner sphere: `-8 pi nu B`. That on the outer one is its opposite. */
  torque(this: void, nu: number): number;
}

/** Creeping flow between turning spheres: each shell turns rigidly, at `A + B / r^3`. */
export function concentricSpheres(options: ConcentricSpheresOptions): ConcentricSpheresSolution {
  const who = 'concentricSpheres';
  checkOptions(who, options, ['r1', 'r2', 'omega1', 'omega2']);
  const [r1, r2] = (['r1', 'r2'] as const).map((name) => positive(who, name, options[name]));
  if (r2 <= r1) refuse(who, 'r2', `larger than r1 = ${r1}`, r2);
  const [inner, outer] = [
    finite(who, 'omega1', options.omega1 ?? 1),
    finite(who, 'omega2', options.omega2 ?? 0),
  ];
  const b = (inner - outer) / (r1 ** -3 - r2 ** -3);
  return {
    velocity(x, y, z) {
      const rate = outer + b * (min(max(hypot(x, y, z), r1), r2) ** -3 - r2 ** -3);
      return [-rate * y, rate * x, 0];
    },
    torque: (nu) => -8 * PI * positive(who, 'nu', nu) * b,
  };
}
