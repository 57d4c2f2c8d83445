/** Values at the nodes, wherever a back end keeps them: node (i, j) is at `data[rowStart(i) + stride j]`. */
export interface NodeValues {
  readonly data: Float64Array;
  readonly stride: number;
  rowStart(i: number): number;
}

/** Values stored as `[i][j]`. */
export function packed(data: Float64Array, ny: number): NodeValues {
  return { data, stride: 1, rowStart: (i) => i * ny };
}
