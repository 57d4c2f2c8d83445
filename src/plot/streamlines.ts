import { cellSegments } from '../2d/geometry/marching';
import type { Grid } from '../2d/grid/grid';
import type { Bounds } from '../support/bounds';

/**
 * Contours of a stream function, as segments in pixels from the top left corner of `view`. The levels part the view evenly,
 * with each cell weighed by the square root of its speed. So slow eddies show, and the noise in a solid at rest does not.
 */
export function streamlines(
  grid: Grid,
  psi: Float64Array,
  view: Bounds,
  width: number,
  count: number,
): number[] {
  const [[left, right], [, top]] = view;
  const pixel = (right - left) / width;
  const [{ nodes: xs, widths }, { nodes: ys, widths: heights }] = grid.axes;
  const cells = grid.axes.map(({ nodes }, axis) =>
    [...nodes.keys()].filter((i) => nodes[i + 1] > view[axis][0] && nodes[i] < view[axis][1]),
  );
  const [strideX, strideY] = cells.map(({ length }) => Math.ceil(length / 256));
  const weightOf = (i: number, j: number): number => {
    const at = i * ys.length + j;
    const speed = Math.hypot(
      (psi[at + ys.length] - psi[at]) / widths[i],
      (psi[at + 1] - psi[at]) / heights[j],
    );
    return widths[i] * heights[j] * Math.sqrt(speed);
  };
  const samples = cells[0]
    .filter((i) => i % strideX === 0)
    .flatMap((i) =>
      cells[1].filter((j) => j % strideY === 0).map((j) => [psi[i * ys.length + j], weightOf(i, j)]),
    );
  const fraction = samples.sort((a, b) => a[0] - b[0]).reduce((sum, [, weight]) => sum + weight, 0) / count;
  const levels: number[] = [];
  let passed = 0;
  for (const [value, weight] of samples)
    if ((passed += weight) > (levels.length + 0.5) * fraction) levels.push(value);

  const [lines, segments] = [[] as number[], new Float64Array(8)];
  for (const i of cells[0]) {
    for (const j of cells[1]) {
      const [a, b, c, d] = [0, ys.length, ys.length + 1, 1].map((offset) => psi[i * ys.length + j + offset]);
      const [low, high] = [Math.min(a, b, c, d), Math.max(a, b, c, d)];
      for (const level of levels) {
        if (!(level > low && level <= high)) continue;
        for (
          let k = 0, end = 4 * cellSegments(a - level, b - level, c - level, d - level, segments);
          k < end;
          k += 2
        ) {
          const x = Math.min(Math.max(xs[i] + segments[k] * (xs[i + 1] - xs[i]), left), right);
          const y = Math.min(Math.max(ys[j] + segments[k + 1] * (ys[j + 1] - ys[j]), view[1][0]), top);
          lines.push((x - left) / pixel, (top - y) / pixel);
        }
      }
    }
  }
  return lines;
}
