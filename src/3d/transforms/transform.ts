import { alongAxes, type Families, type Modes } from './modes';

/** Takes one field between its series and the nodes that are computed. */
export interface Transform {
  readonly name: 'simd' | 'portable';
  readonly threads: number;
  /** @param planes - If given, only the planes of x that it marks need be right. */
  toNodes(series: Float64Array, families: Families, planes?: Uint8Array): Float64Array;
  toModes(values: Float64Array, families: Families, series: Float64Array): void;
  dispose?(): void;
}

/** Plain sums over the modes, one axis after another. It shares no code with the fast path, which is tested against it. */
export class PortableTransform implements Transform {
  readonly name = 'portable';
  readonly threads = 1;

  constructor(private readonly modes: Modes) {}

  toNodes(series: Float64Array, families: Families): Float64Array {
    const { modes } = this;
    return alongAxes(
      modes.unpack(series),
      modes.axes.map((basis, axis) => basis.toNodes(families[axis])),
    ).values;
  }

  toModes(values: Float64Array, families: Families, series: Float64Array): void {
    const { modes } = this;
    modes.pack(
      alongAxes(
        { values, shape: modes.nodes },
        modes.axes.map((basis, axis) => basis.toModes(families[axis])),
      ).values,
      series,
    );
  }
}
