import { setWarningHandler } from 'volume-penalization';
import { Scan } from 'volume-penalization/scan';
import { random } from '../helpers';

/** A scan whose voxel (x, y, z) holds `label(x, y, z)`. */
export function scanOf(shape, label, options = {}) {
  return Scan.fromArray(valuesOf(shape, label), { shape, pore: 0, ...options });
}

export function valuesOf([nx, ny, nz], label) {
  return Uint8Array.from(
    { length: nx * ny * nz },
    (_, v) => +label(v % nx, Math.floor(v / nx) % ny, Math.floor(v / (nx * ny))),
  );
}

/** Overlapping balls that repeat with the box: 1 in a ball, or 2 in every third one if `microporous`. */
export function grains(shape, seed, { radius = 3.2, porosity = 0.4, microporous = false } = {}) {
  const next = random(seed);
  const count = (-Math.log(porosity) * shape[0] * shape[1] * shape[2]) / ((4 / 3) * Math.PI * radius ** 3);
  const values = new Uint8Array(shape[0] * shape[1] * shape[2]);
  const at = (...place) =>
    place.reduceRight((v, i, axis) => v * shape[axis] + ((i + 8 * shape[axis]) % shape[axis]), 0);
  for (let ball = 0; ball < count; ball++) {
    const centre = shape.map((n) => n * Math.abs(next()));
    const [xs, ys, zs] = centre.map((c) =>
      Array.from({ length: 2 * radius + 2 }, (_, k) => Math.floor(c - radius) + k),
    );
    for (const x of xs)
      for (const y of ys)
        for (const z of zs)
          if (Math.hypot(x - centre[0], y - centre[1], z - centre[2]) < radius)
            values[at(x, y, z)] = microporous && ball % 3 === 0 ? 2 : 1;
  }
  return (x, y, z) => values[at(x, y, z)];
}

/** Collects the warnings of each test, in the list that it returns. */
export function collectWarnings() {
  const warnings = [];
  let previous;
  beforeEach(() => {
    warnings.length = 0;
    previous = setWarningHandler((warning) => warnings.push(warning));
  });
  afterEach(() => setWarningHandler(previous));
  return warnings;
}
