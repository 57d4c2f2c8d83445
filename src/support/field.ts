import ndarray, { type NdArray } from 'ndarray';
import ops from 'ndarray-ops';
import { refuse } from './checks';

const { min, max } = Math;

/** Values at the nodes of a grid: a float64 `ndarray` indexed `[i]` or `[i, j]`, x first. Any view will do. */
export type Field = NdArray<Float64Array>;

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, n) => size * n, 1);
}

export function createField(shape: readonly number[]): Field {
  return ndarray(new Float64Array(sizeOf(shape)), [...shape]);
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

export function isField(value: unknown): value is Field {
  const field = value as Partial<Field> | null | undefined;
  return field?.shape !== undefined && field.stride !== undefined && field.data !== undefined;
}

/** Throws unless `field` is a float64 ndarray that lies within its data and has the given shape, if any. */
export function checkField(who: string, name: string, field: Field, shape?: readonly number[]): void {
  if (!isField(field)) refuse(who, name, 'a float64 ndarray, such as grid.field() makes', field);
  if (field.dtype !== 'float64') {
    throw new TypeError(
      `${who}: ${name} holds ${String(field.dtype)} values, but must hold float64. Back it with a Float64Array.`,
    );
  }
  if (shape && !sameShape(field.shape, shape)) {
    throw new RangeError(
      `${who}: ${name} has shape ${field.shape.join(' x ')}, but must have shape ${shape.join(' x ')}.`,
    );
  }
  // ndarray checks no bounds: a read past the data would give NaN, and a write would be lost.
  let first = field.offset;
  let last = field.offset;
  for (let axis = 0; axis < field.shape.length; axis++) {
    const span = (field.shape[axis] - 1) * field.stride[axis];
    first += min(span, 0);
    last += max(span, 0);
  }
  if (first < 0 || last >= field.data.length) {
    throw new RangeError(
      `${who}: ${name} reaches elements ${first} to ${last} of an array of ${field.data.length}. ` +
        'Give the ndarray enough data for its shape.',
    );
  }
}

/** Whether `field.data` holds exactly the field's values, last index fastest. */
export function isPacked(field: Field): boolean {
  let size = 1;
  for (let axis = field.shape.length - 1; axis >= 0; axis--) {
    if (field.stride[axis] !== size) return false;
    size *= field.shape[axis];
  }
  return field.offset === 0 && field.data.length === size;
}

/** Copies between two fields of one shape that do not overlap. */
export function copyField(to: Field, from: Field): void {
  if (isPacked(to) && isPacked(from)) to.data.set(from.data);
  else ops.assign(to, from);
}

/** The values in order, last index fastest. Read only: it may be the field's own data. */
export function packedValues(field: Field): Float64Array {
  if (isPacked(field)) return field.data;
  const copy = createField(field.shape);
  ops.assign(copy, field);
  return copy.data;
}

/** Throws at the first NaN or infinity, naming its place. */
export function checkFinite(who: string, name: string, field: Field): void {
  const values = packedValues(field);
  for (let k = 0; k < values.length; k++) {
    if (values[k] - values[k] === 0) continue;
    const index = field.shape.map((n, axis) => {
      const stride = sizeOf(field.shape.slice(axis + 1));
      return Math.floor(k / stride) % n;
    });
    throw new RangeError(
      `${who}: ${name} holds ${values[k]} at [${index.join(', ')}]. Every value must be finite.`,
    );
  }
}

/** Whether writing `a` element by element could change elements of `b` that are yet to be read. */
export function mayClash(a: Field, b: Field): boolean {
  if (a.data === b.data) return a.offset !== b.offset || !sameShape(a.stride, b.stride);
  return (
    a.data.buffer === b.data.buffer &&
    a.data.byteOffset < b.data.byteOffset + b.data.byteLength &&
    b.data.byteOffset < a.data.byteOffset + a.data.byteLength
  );
}

/** One array for each component of a vector, of values at the nodes or of modes. */
export type Components = readonly Float64Array[];

export function createComponents(dimension: number, length: number): Components {
  return Array.from({ length: dimension }, () => new Float64Array(length));
}

/** Where in its data a field holds a node, which is counted with the last index fastest. */
export function locate({ offset, stride, shape }: Field, node: number): number {
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    offset += (node % shape[axis]) * stride[axis];
    node = Math.floor(node / shape[axis]);
  }
  return offset;
}
