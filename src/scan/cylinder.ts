import { brief, checkOptions, finite, oneOf, pair, refuse } from '../support/checks';
import { norm } from '../support/vector';
import type { Contents, Sample, SolidDistance } from './fill';
import { OUTSIDE } from './labels';
import type { ReadKinds } from './layers';

export interface CylinderOptions {
  /** Default 'z'. */
  axis?: 'x' | 'y' | 'z';
  /** Along the other two axes in their order, in voxels from the scan's corner. Default: its middle. */
  center?: readonly number[];
  /** In voxels, along the first of those axes. Default: the largest that fits. */
  radius?: number;
}

const WHO = 'Scan.cylinder';

/** A scan's contents, with all that lies beyond a cylinder outside the sample. */
export function withinCylinder(
  { contents, shape, voxel, origin }: Sample,
  options: CylinderOptions,
): Contents {
  checkOptions(WHO, options, ['axis', 'center', 'radius']);
  const axis = 'xyz'.indexOf(oneOf(WHO, 'axis', options.axis ?? 'z', ['x', 'y', 'z']));
  const [a, b] = [0, 1, 2].filter((other) => other !== axis);
  const center = pair(WHO, 'center', options.center ?? [shape[a] / 2, shape[b] / 2]);
  const aspect = voxel[b] / voxel[a];
  const room = Math.min(center[0], shape[a] - center[0], aspect * center[1], aspect * (shape[b] - center[1]));
  if (!(room >= 0.5))
    refuse(WHO, 'center', `in voxels, and well within the scan's ${shape[a]} x ${shape[b]}`, options.center);
  const radius = finite(WHO, 'radius', options.radius ?? room);
  if (!(radius >= 0.5 && radius <= room * (1 + 1e-9)))
    refuse(WHO, 'radius', `in voxels, from 0.5 to the ${brief(room)} that fit`, radius);
  /** In voxels, of a place in voxels. */
  const depthAt = (place: readonly number[]): number =>
    radius - norm(place[a] - center[0], aspect * (place[b] - center[1]), 0);

  if ('distance' in contents) {
    const own: SolidDistance = (...point) =>
      voxel[a] * depthAt(point.map((at, k) => (at - origin[k]) / voxel[k]));
    const bounded = (other?: SolidDistance): SolidDistance =>
      other ? (x, y, z) => Math.min(other(x, y, z), own(x, y, z)) : own;
    return { distance: bounded(contents.distance), within: bounded(contents.within) };
  }
  const kinds: ReadKinds = (z, xs, ys) => {
    const [layer, place] = [contents.kinds(z, xs, ys).slice(), [0, 0, z + 0.5]];
    for (let y = ys[0], v = 0; y < ys[1]; y++)
      for (let x = xs[0]; x < xs[1]; x++, v++) {
        place[0] = x + 0.5;
        place[1] = y + 0.5;
        if (depthAt(place) < 0) layer[v] = OUTSIDE;
      }
    return layer;
  };
  const { phases, roles, labels } = contents.legend;
  return { kinds, legend: { phases, roles, labels, hasOutside: true } };
}
