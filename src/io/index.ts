/**
 * Files in and out: NumPy, VTK, CSV, checkpoints, geometry and scans. All of it works on bytes, in Node and in browsers.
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
export { parseStl } from './stl';
export { type Drawing, parseSvg } from './svg/parse-svg';
export { parseSvgPath } from './svg/path';
export type { SampleType } from './samples';
export { type NamedFile, readScan, type ReadScanOptions } from './scan/read-scan';
export { parseTiff } from './tiff-shape';
export { toPvd, toPvti, toVti, toVtp, toVtr } from './vtk';
