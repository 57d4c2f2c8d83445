/**
 * Flow in three dimensions.
 *
 * @module volume-penalization/3d
 */
export { Grid } from './grid/grid';
export { type Plane, type Slice, slice } from './grid/slice';
