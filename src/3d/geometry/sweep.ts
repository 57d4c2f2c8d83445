import { type Shape as Section, type ShapeLike as SectionLike, toShape } from '../../2d/geometry/shape';
import { makeShape, type Traits } from '../../geometry/shape';
import { middleOf } from '../../support/bounds';
import { checkOptions, positive } from '../../support/checks';
import { norm } from '../../support/vector';
import type { Shape } from './shape';
import { acrossBoth } from './space';

function traitsOf({ traits }: Section): Partial<Traits> {
  const { conservative, seamsOutside, hasPlates } = traits;
  return {
    conservative,
    seamsOutside,
    seamsInside: traits.seamsInside || !conservative,
    hasPlates: hasPlates || !conservative,
  };
}

/** A 2D shape in the plane of x and y, drawn out along z: over a `length` centred on z = 0, or else without end. */
export function extrude(shape: SectionLike, options: { length?: number } = {}): Shape {
  checkOptions('extrude', options, ['length']);
  const section = toShape('extrude', shape);
  const half = options.length === undefined ? Infinity : positive('extrude', 'length', options.length) / 2;
  const bounds = [...section.bounds, [-half, half]];
  const { center, size, members } = section.traits;
  return makeShape(
    `extrude(${section.name})`,
    bounds,
    (x, y = 0, z = 0) => acrossBoth(section.distance(x, y), Math.abs(z) - half),
    {
      ...traitsOf(section),
      center: middleOf(bounds, center),
      size: half < Infinity ? Math.max(size, 2 * half) : size,
      members: members?.map((member) => extrude(member, options)),
    },
  );
}

/** The part of a 2D shape that has y above 0, turned about the x axis. */
export function revolve(shape: SectionLike): Shape {
  const section = toShape('revolve', shape);
  const [along, [, radius]] = section.bounds;
  if (!(radius > 0))
    throw new RangeError(
      `revolve: ${section.name} has no part above y = 0. Move it there, as y becomes the radius.`,
    );
  const distance: Shape['distance'] = (x, y, z) => section.distance(x, norm(y, z, 0));
  return makeShape(
    `revolve(${section.name})`,
    [along, [-radius, radius], [-radius, radius]],
    distance,
    traitsOf(section),
  );
}
