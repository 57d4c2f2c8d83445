/**
 * Files in and out: NumPy, VTK, CSV, checkpoints and geometry. All of it works on bytes, in Node and in browsers.
 *
 * @module volume-penalization/io
 */
export { type Bytes, FormatError } from './bytes';
export { loadCheckpoint, saveCheckpoint, writeCheckpoint } from './checkpoint';
export { toCsv } from './csv';
export { fromNpy, type NpyOptions, toNpy } from './npy';
export { fromNpz, toNpz } from './npz';
export { parseOutline } from './outline';
export { parsePng, type PngShapeOptions } from './png-shape';
export { parseSvgPath } from './svg-path';
export { toPvd, toVti, toVtr } from './vtk';
