/** Values at the nodes, wherever a back end keeps them. */
export interface NodeValues {
  at(i: number, j: number): number;
}

/** Values stored as `[i][j]`. */
export function packed(values: Float64Array, ny: number): NodeValues {
  return { at: (i, j) => values[i * ny + j] };
}
