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
export { fromArray, type PngShapeOptions } from './picture';
export { parsePng } from './png-shape';
export { parseSvg } from './svg';
export { parseSvgPath } from './svg-path';
export { parseTiff } from './tiff';
export { toPvd, toVti, toVtr } from './vtk';
