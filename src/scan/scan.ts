import type { NdArray } from 'ndarray';
import { checkOptions, integer, isList, pair, positive, refuse } from '../support/checks';
import { isField, sameShape, sizeOf } from '../support/field';
import type { Range } from '../support/vector';
import { censusOf, fillsBox } from './census';
import { type CylinderOptions, withinCylinder } from './cylinder';
import { type Contents, fillBlock, rolesIn, type SolidDistance } from './fill';
import { LABEL_OPTIONS, type LabelOptions, Labels } from './labels';
import { labelled, type Layers, type ReadKinds } from './layers';
import { Block } from './pores/block';
import { TrueWalls } from './pores/true-walls';

export interface ScanOptions extends LabelOptions {
  /** The side of a voxel in metres, or its three sides. Default: what the file says, or else 1, so that lengths are in voxels. */
  voxel?: number | readonly number[];
  /** The voxels along x, y and z, where the data does not say. */
  shape?: readonly number[];
}

export interface ShapeScanOptions {
  /** `[low, high]` along x, y and z. */
  bounds: readonly Range[];
  /** The voxels along each. */
  shape: readonly number[];
}

export const SCAN_OPTIONS = ['voxel', 'shape', ...LABEL_OPTIONS];

/** Places are held in 16 bits, and an open axis has one more. */
const LONGEST = 65534;

/** @internal The size of a voxel, as a file gives it. */
export interface VoxelSize {
  readonly sides: readonly number[];
  readonly inMetres: boolean;
}

/** A porous sample as a box of voxels. x is a slice's column, y its row and z the slice. A large file is read only as it is needed. */
export class Scan {
  private knownPorosity?: number;

  /** @internal */
  constructor(
    /** The voxels along x, y and z. */
    readonly shape: readonly number[],
    /** The three sides of a voxel. */
    readonly voxel: readonly number[],
    /** The corner of the first voxel. A crop keeps its place. */
    readonly origin: readonly number[],
    /** False if lengths are in voxels, or in a unit that the file did not name. */
    readonly inMetres: boolean,
    /** @internal */
    readonly contents: Contents,
  ) {}

  /** A scan from values in memory, which are copied: a flat array with x fastest and its `shape`, or an `ndarray` indexed x, y, z. */
  static fromArray(values: ArrayLike<number> | NdArray, options: ScanOptions = {}): Scan {
    const who = 'Scan.fromArray';
    checkOptions(who, options, SCAN_OPTIONS);
    return Scan.fromLayers(
      who,
      isField(values)
        ? ndarrayLayers(who, values)
        : flatLayers(who, values as ArrayLike<number>, options.shape),
      options,
      undefined,
      true,
    );
  }

  /** A scan of a 3D shape, or of any function of distance. It keeps the true walls, so results converge at second order. */
  static fromShape(solid: SolidDistance | { distance: SolidDistance }, options: ShapeScanOptions): Scan {
    const who = 'Scan.fromShape';
    checkOptions(who, options, ['bounds', 'shape']);
    const distance = typeof solid === 'function' ? solid : solid?.distance?.bind(solid);
    if (!distance || (solid as { bounds?: unknown[] }).bounds?.length === 2)
      refuse(who, 'the solid', 'a 3D shape, or a function (x, y, z) that is negative inside it', solid);
    const shape = checkShape(who, options.shape);
    if (!isList(options.bounds) || options.bounds.length !== 3)
      refuse(who, 'bounds', 'one [low, high] for each of x, y and z', options.bounds);
    const bounds = options.bounds.map((range, axis) => pair(who, `bounds[${axis}]`, range));
    const voxel = bounds.map(
      ([low, high], axis) => positive(who, `the length of bounds[${axis}]`, high - low) / shape[axis],
    );
    return new Scan(
      shape,
      voxel,
      bounds.map(([low]) => low),
      true,
      { distance },
    );
  }

  /** @internal */
  static fromLayers(
    who: string,
    layers: Layers,
    options: ScanOptions,
    stored?: VoxelSize,
    isCopied = false,
  ): Scan {
    const shape = checkShape(who, layers.shape);
    if (options.shape !== undefined && !sameShape(checkShape(who, options.shape), shape))
      refuse(who, 'shape', `left out, or the data's own ${shape.join(' x ')}`, options.shape);
    const { voxel = stored?.sides ?? 1 } = options;
    if (isList(voxel) && voxel.length !== 3) refuse(who, 'voxel', 'one length, or three', voxel);
    const sides = shape.map((_, axis) => positive(who, 'voxel', isList(voxel) ? voxel[axis] : voxel));
    const inMetres =
      options.voxel === undefined ? (stored?.inMetres ?? false) : sides.some((side) => side !== 1);
    const labels = new Labels(who, options);
    return new Scan(shape, sides, [0, 0, 0], inMetres, {
      kinds: labelled(layers, labels, isCopied),
      legend: labels,
    });
  }

  /** The fraction of the sample that is fluid. Asking for it reads the whole scan. */
  get porosity(): number {
    if (this.knownPorosity === undefined) {
      let fluid = 0;
      for (let z = 0; z < this.shape[2]; z++) fluid += this.fluidIn(z);
      this.knownPorosity = fluid / (fillsBox(this) ? sizeOf(this.shape) : censusOf(this).volume);
    }
    return this.knownPorosity;
  }

  /** A part of the scan: `[first, end]` in voxels along x, y and z, where `end` is left out. */
  crop(ranges: readonly Range[]): Scan {
    const { shape, voxel, origin, contents } = this;
    if (!isList(ranges) || ranges.length !== 3)
      refuse('Scan.crop', 'the ranges', 'one [first, end] for each of x, y and z', ranges);
    const kept = ranges.map((range, axis) => {
      const [first, end] = pair('Scan.crop', `the range along ${'xyz'[axis]}`, range);
      if (!(
        Number.isInteger(first) &&
        Number.isInteger(end) &&
        first >= 0 &&
        first < end &&
        end <= shape[axis]
      ))
        refuse(
          'Scan.crop',
          `the range along ${'xyz'[axis]}`,
          `whole voxels within [0, ${shape[axis]}]`,
          range,
        );
      return [first, end];
    });
    const [x0, y0, z0] = kept.map(([first]) => first);
    const moved = (range: Range, by: number): Range => range.map((place) => place + by);
    return new Scan(
      kept.map(([first, end]) => end - first),
      voxel,
      origin.map((corner, axis) => corner + kept[axis][0] * voxel[axis]),
      this.inMetres,
      'distance' in contents
        ? contents
        : { ...contents, kinds: (z, xs, ys) => contents.kinds(z + z0, moved(xs, x0), moved(ys, y0)) },
    );
  }

  /** A round core of the scan. The box stays as it is, and the rest of it is outside the sample. */
  cylinder(options: CylinderOptions = {}): Scan {
    return this.filledWith(withinCylinder(this, options));
  }

  /** @internal */
  filledWith(contents: Contents): Scan {
    return new Scan(this.shape, this.voxel, this.origin, this.inMetres, contents);
  }

  toString(): string {
    const sides = new Set(this.voxel).size > 1 ? this.voxel : [this.voxel[0]];
    const size =
      this.inMetres || sides.some((side) => side !== 1)
        ? ` of ${sides.map((side) => Number(side.toPrecision(5))).join(' x ')}${this.inMetres ? ' m' : ''}`
        : '';
    return `Scan of ${this.shape.join(' x ')} voxels${size}`;
  }

  /** @internal The same sample with each voxel split into `parts` along each axis. */
  refined(who: string, parts: number): Scan {
    const { shape, voxel, contents } = this;
    if (parts === 1) return this;
    const finer = checkShape(
      who,
      shape.map((count) => count * parts),
    );
    const split =
      (kinds: ReadKinds): ReadKinds =>
      (z, xs, ys) => {
        const coarse = kinds(Math.floor(z / parts), [0, shape[0]], [0, shape[1]]);
        const fine = new Uint8Array((xs[1] - xs[0]) * (ys[1] - ys[0]));
        for (let y = ys[0], k = 0; y < ys[1]; y++)
          for (let x = xs[0], row = shape[0] * Math.floor(y / parts); x < xs[1]; x++)
            fine[k++] = coarse[row + Math.floor(x / parts)];
        return fine;
      };
    return new Scan(
      finer,
      voxel.map((side) => side / parts),
      this.origin,
      this.inMetres,
      'distance' in contents ? contents : { ...contents, kinds: split(contents.kinds) },
    );
  }

  private fluidIn(z: number): number {
    const { shape, contents } = this;
    let fluid = 0;
    if ('kinds' in contents) {
      const fractions = Float64Array.of(0, 1, ...contents.legend.phases.map(({ porosity = 0 }) => porosity));
      const roles = rolesIn(contents, z, shape);
      for (let v = 0; v < roles.length; v++) fluid += fractions[roles[v]];
      return fluid;
    }
    const block = new Block({
      shape,
      spacing: [1, 1, 1],
      edges: ['wall', 'wall', 'wall'],
      axis: 0,
      layers: [z, z + 1],
    });
    const walls = new TrueWalls(block, fillBlock('Scan', this, block) as Float32Array, false);
    block.forEachRow((first) => {
      for (let x = 0; x < shape[0]; x++) fluid += walls.porosity(first + x);
    });
    return fluid;
  }
}

export function checkShape(who: string, shape: unknown): number[] {
  if (!Array.isArray(shape) || shape.length !== 3)
    refuse(who, 'shape', '[nx, ny, nz], the voxels along each axis', shape);
  return shape.map((count, axis) =>
    integer(who, `the number of voxels along ${'xyz'[axis]}`, count, 1, LONGEST),
  );
}

function flatLayers(who: string, values: ArrayLike<number>, given: unknown): Layers {
  if (typeof values?.length !== 'number' || typeof values === 'string')
    refuse(who, 'the values', 'a typed array, a list or an ndarray', values);
  const shape = checkShape(who, given);
  const [nx, ny] = shape;
  if (values.length !== sizeOf(shape))
    throw new RangeError(
      `${who}: shape ${shape.join(' x ')} is ${sizeOf(shape)} voxels, but there are ${values.length} values. Correct the shape.`,
    );
  const typed = ArrayBuffer.isView(values) ? (values as unknown as Uint8Array) : Float64Array.from(values);
  return { shape, read: (z, first, end) => typed.subarray(nx * (z * ny + first), nx * (z * ny + end)) };
}

function ndarrayLayers(who: string, array: NdArray): Layers {
  const shape = checkShape(who, array.shape);
  return {
    shape,
    read(z, first, end) {
      const values = new Float64Array(shape[0] * (end - first));
      for (let y = first, k = 0; y < end; y++)
        for (let x = 0; x < shape[0]; x++) values[k++] = array.get(x, y, z);
      return values;
    },
  };
}
