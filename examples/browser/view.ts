import type { Field, Grid, Vector } from 'volume-penalization';

/** The part of the stream that is shown. */
export const VIEW = [
  [-2, 10],
  [-2.5, 2.5],
];

/** A place in the stream, from its shares of the picture's sides. */
export const placeOf = (shares: Vector): number[] =>
  VIEW.map(([low, high], axis) => low + shares[axis] * (high - low));

/** Interpolates fields linearly between the nodes of any grid. */
export function sampler(grid: Grid, fields: readonly Field[]): (x: number, y: number) => number[] {
  const axes = [0, 1].map((axis) => grid.coordinates(axis));
  return (...place) => {
    const [[i, s], [j, t]] = axes.map((nodes, axis) => {
      let low = 0;
      for (let high = nodes.length - 1; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (nodes[middle] <= place[axis]) low = middle;
        else high = middle;
      }
      return [low, (place[axis] - nodes[low]) / (nodes[low + 1] - nodes[low])];
    });
    return fields.map(
      (f) =>
        (1 - s) * ((1 - t) * f.get(i, j) + t * f.get(i, j + 1)) +
        s * ((1 - t) * f.get(i + 1, j) + t * f.get(i + 1, j + 1)),
    );
  };
}
