import { zlibSync } from 'fflate';
import type { SurfacePoint } from '../3d/flow/results';
import { type BaseGrid, checkAnyGrid } from '../axis/base-grid';
import { finite, isList, listOf, refuse } from '../support/checks';
import { checkField, type Field, packedValues } from '../support/field';
import type { Vector } from '../support/vector';
import { escapeXml, toBase64 } from '../support/xml';
import { checkLimit, MEBIBYTE, viewOf } from './bytes';
import { namedEntries } from './names';

// The formats: https://docs.vtk.org/en/latest/vtk_file_formats/vtkxml_file_format.html

/** In base64 this just fits the longest string that V8 can hold. */
const MOST_BYTES = 380 * MEBIBYTE;

const COMPRESSED = ' compressor="vtkZLibDataCompressor"';

type Fields = Record<string, Field | readonly Field[]>;

/** Named fields on a uniform grid as a VTK `.vti` file, for ParaView. A list `[u, v]` or `[u, v, w]` becomes a vector. */
export function toVti(grid: BaseGrid, fields: Record<string, Field | readonly Field[]>): string {
  checkAnyGrid('toVti', grid);
  if (!grid.axes.every(({ uniform }) => uniform))
    throw new RangeError(
      'toVti: the format holds uniform grids only. Save a graded or stretched one with toVtr.',
    );
  return dataSet('toVti', 'ImageData', grid, fields);
}

/** `toVti` for a 3D grid of any size. Fields that are too large for text follow it as raw numbers, in single precision. */
export function anyVti(grid: BaseGrid, fields: Fields): string | Uint8Array {
  const entries = Object.entries(fields).map(([name, value]) => [name, listOf(value)] as const);
  const lengths = entries.map(([, parts]) => 8 + 4 * parts.length * grid.size);
  const total = lengths.reduce((a, b) => a + b);
  if (2 * total <= MOST_BYTES) return toVti(grid, fields);
  const starts = lengths.map((_, k) => lengths.slice(0, k).reduce((a, b) => a + b, 0));
  const extent = grid.shape.map((count) => `0 ${count - 1}`).join(' ');
  const text = vtkFile(
    'ImageData',
    [
      `<ImageData WholeExtent="${extent}" Origin="${grid.bounds.map(([low]) => low).join(' ')}" Spacing="${grid.spacing.join(' ')}">`,
      `<Piece Extent="${extent}"><PointData>`,
      ...entries.map(
        ([name, parts], k) =>
          `<DataArray type="Float32" Name="${escapeXml(name)}" NumberOfComponents="${parts.length}" format="appended" offset="${starts[k]}"/>`,
      ),
      '</PointData></Piece></ImageData>',
      '<AppendedData encoding="raw">_\0</AppendedData>',
    ],
    '',
    'UInt64',
  );
  const [head, tail] = text.split('\0').map((part) => new TextEncoder().encode(part));
  const bytes = new Uint8Array(head.length + total + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length + total);
  const [view, [nx, ny, nz]] = [viewOf(bytes), grid.shape];
  entries.forEach(([, parts], index) => {
    let at = head.length + starts[index];
    view.setBigUint64(at, BigInt(lengths[index] - 8), true);
    at += 4;
    for (let k = 0; k < nz; k++)
      for (let j = 0; j < ny; j++)
        for (let i = 0; i < nx; i++)
          for (const part of parts) view.setFloat32((at += 4), part.get(i, j, k), true);
  });
  return bytes;
}

/** Named fields on any grid as a rectilinear VTK `.vtr` file, for ParaView. A list `[u, v]` or `[u, v, w]` becomes a vector. */
export function toVtr(grid: BaseGrid, fields: Record<string, Field | readonly Field[]>): string {
  return dataSet('toVtr', 'RectilinearGrid', checkAnyGrid('toVtr', grid), fields);
}

function dataSet(who: string, type: string, grid: BaseGrid, fields: Fields): string {
  const [origin, spacing] = [
    [0, 1, 2].map((axis) => grid.bounds[axis]?.[0] ?? 0),
    [0, 1, 2].map((axis) => grid.spacing[axis] ?? 1),
  ];
  const attributes =
    type === 'ImageData' ? ` Origin="${origin.join(' ')}" Spacing="${spacing.join(' ')}"` : '';
  const { arrays, compress } = arraysOf(who, grid, fields);
  const axes = [0, 1, 2].map((axis) => grid.axes[axis]?.nodes ?? Float64Array.of(0));
  const coordinates =
    type === 'ImageData'
      ? []
      : [
          '<Coordinates>',
          ...axes.map((nodes, axis) => dataArray('xyz'[axis], [nodes], [nodes.length], compress)),
          '</Coordinates>',
        ];
  const extent = axes.map(({ length }) => `0 ${length - 1}`).join(' ');
  const lines = [
    `<${type} WholeExtent="${extent}"${attributes}>`,
    `<Piece Extent="${extent}">`,
    '<PointData>',
    ...arrays,
    '</PointData>',
    ...coordinates,
    '</Piece>',
    `</${type}>`,
  ];
  return vtkFile(type, lines, compress ? COMPRESSED : '');
}

function arraysOf(who: string, grid: BaseGrid, fields: Fields): { arrays: string[]; compress: boolean } {
  const components = Math.max(grid.dimension, 2);
  const entries = namedEntries(who, fields);
  const bytesAt = (vector: number): number =>
    8 * grid.size * entries.reduce((sum, [, value]) => sum + (isList(value) ? vector : 1), 0);
  checkLimit(who, 'the size of the data in bytes', bytesAt(components), MOST_BYTES);
  // VTK's vectors have a third component. If its zeros do not fit, they are compressed away.
  const compress = bytesAt(3) > MOST_BYTES;
  const arrays = entries.map(([name, value]) => {
    if (isList(value) && value.length !== components)
      refuse(who, name, `a field or ${components === 2 ? 'a pair of' : 'three'} fields`, value);
    for (const field of listOf(value)) checkField(who, name, field, grid.shape);
    return dataArray(name, listOf(value).map(packedValues), grid.shape, compress);
  });
  return { arrays, compress };
}

/**
 * One process's part of a scan's fields, as files that ParaView opens as one, with a cell for each voxel. Every process writes the files
 * that it is given: its own `.vti`, and in the first also the `.pvti` that lists them all.
 *
 * @param name - Of the files, with no folder and no extension.
 * @param result - Of a solve with `fields: true`.
 */
export function toPvti(
  name: string,
  result: { grid?: BaseGrid; piece?: { cuts: readonly number[]; rank: number } },
  fields: Record<string, Field | readonly Field[]>,
): Record<string, string> {
  const { grid, piece } = result ?? {};
  if (!grid || !piece) refuse('toPvti', 'the result', "a scan's, solved with fields: true", result);
  if (typeof name !== 'string' || !/^[^/\\]+$/.test(name))
    refuse('toPvti', 'the name', 'a file name with no folder', name);
  const { cuts, rank } = piece;
  const { arrays, compress } = arraysOf('toPvti', grid, fields);
  const origin = grid.spacing.map(
    (side, axis) => grid.bounds[axis][0] - side * (0.5 + (axis === 2 ? cuts[rank] : 0)),
  );
  const extent = (first: number, end: number): string =>
    `0 ${grid.shape[0]} 0 ${grid.shape[1]} ${cuts[first]} ${cuts[end]}`;
  const place = `Origin="${origin.join(' ')}" Spacing="${grid.spacing.join(' ')}"`;
  const own = [
    `<ImageData WholeExtent="${extent(rank, rank + 1)}" ${place}>`,
    `<Piece Extent="${extent(rank, rank + 1)}">`,
    '<CellData>',
    ...arrays,
    '</CellData>',
    '</Piece>',
    '</ImageData>',
  ];
  const index = [
    `<PImageData WholeExtent="${extent(0, cuts.length - 1)}" GhostLevel="0" ${place}>`,
    '<PCellData>',
    ...Object.entries(fields).map(
      ([key, value]) =>
        `<PDataArray type="Float64" Name="${escapeXml(key)}" NumberOfComponents="${isList(value) ? 3 : 1}"/>`,
    ),
    '</PCellData>',
    ...cuts
      .slice(1)
      .map((_, k) => `<Piece Extent="${extent(k, k + 1)}" Source="${escapeXml(name)}-${k}.vti"/>`),
    '</PImageData>',
  ];
  return {
    [`${name}-${rank}.vti`]: vtkFile('ImageData', own, compress ? COMPRESSED : ''),
    ...(rank === 0 && { [`${name}.pvti`]: vtkFile('PImageData', index) }),
  };
}

/** A 3D flow's `surface` as a VTK `.vtp` file, for ParaView: a polygon for each point, with its pressure, shear, normal and area. */
export function toVtp(surface: readonly SurfacePoint[]): string {
  if (!isList(surface) || !surface.every((point) => isList(point?.corners)))
    refuse(
      'toVtp',
      'the surface',
      "what a 3D flow's surface(state, body) gives; toCsv saves a 2D one",
      surface,
    );
  const corners = surface.flatMap((point) => point.corners);
  const array = (name: string, rows: readonly (number | Vector)[], width: number): string =>
    dataArray(
      name,
      Array.from({ length: width }, (_, k) => Float64Array.from(rows, (row) => listOf(row)[k])),
      [rows.length],
      false,
    );
  const integers = (name: string, values: number[]): string =>
    `<DataArray type="Int32" Name="${name}" format="ascii">${values.join(' ')}</DataArray>`;
  let end = 0;
  return vtkFile('PolyData', [
    '<PolyData>',
    `<Piece NumberOfPoints="${corners.length}" NumberOfPolys="${surface.length}">`,
    '<CellData Scalars="pressure" Normals="normal">',
    ...(['pressure', 'area'] as const).map((name) =>
      array(
        name,
        surface.map((point) => point[name]),
        1,
      ),
    ),
    ...(['shear', 'normal'] as const).map((name) =>
      array(
        name,
        surface.map((point) => point[name]),
        3,
      ),
    ),
    '</CellData>',
    `<Points>${array('corners', corners, 3)}</Points>`,
    '<Polys>',
    integers('connectivity', [...corners.keys()]),
    integers(
      'offsets',
      surface.map((point) => (end += point.corners.length)),
    ),
    '</Polys>',
    '</Piece>',
    '</PolyData>',
  ]);
}

/** The data follows its length in bytes, and x runs fastest. Compressed, it follows the sizes of its one block. */
function dataArray(
  name: string,
  components: Float64Array[],
  [nx, ny = 1, nz = 1]: readonly number[],
  compress: boolean,
): string {
  const width = components.length > 1 ? 3 : 1;
  const bytes = new Uint8Array(4 + 8 * width * nx * ny * nz);
  const view = viewOf(bytes);
  view.setUint32(0, bytes.length - 4, true);
  components.forEach((values, component) => {
    for (let i = 0, node = 0; i < nx; i++)
      for (let j = 0; j < ny; j++)
        for (let k = 0; k < nz; k++)
          view.setFloat64(4 + 8 * (width * ((k * ny + j) * nx + i) + component), values[node++], true);
  });
  const block = compress ? zlibSync(bytes.subarray(4), { level: 1 }) : undefined;
  const parts = block
    ? [new Uint8Array(Uint32Array.of(1, bytes.length - 4, 0, block.length).buffer), block]
    : [bytes];
  return `<DataArray type="Float64" Name="${escapeXml(name)}" NumberOfComponents="${width}" format="binary">${parts.map(toBase64).join('')}</DataArray>`;
}

/** A ParaView `.pvd` file, which plays a series of `.vti` or `.vtr` files as time. Their names are relative to its own folder. */
export function toPvd(series: readonly { t: number; file: string }[]): string {
  if (!isList(series)) refuse('toPvd', 'the series', 'a list of { t, file }', series);
  const sets = series.map((entry) => {
    if (typeof entry?.file !== 'string') refuse('toPvd', 'each file', 'a name', entry?.file);
    return `<DataSet timestep="${finite('toPvd', 'each t', entry.t)}" part="0" file="${escapeXml(entry.file)}"/>`;
  });
  return vtkFile('Collection', ['<Collection>', ...sets, '</Collection>']);
}

function vtkFile(type: string, lines: string[], attributes = '', header = 'UInt32'): string {
  const root = `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="${header}"${attributes}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...lines, '</VTKFile>', ''].join('\n');
}
