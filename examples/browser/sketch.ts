import {
  capsule,
  Grid,
  inlet,
  MaskFunction,
  PenalizedOperator,
  recommend,
  type Shape,
  SpectralNS2D,
} from 'volume-penalization';
import { fromArray } from 'volume-penalization/io';
import type { Stroke } from './messages';
import { placeOf, VIEW } from './view';

/** Pixels of the drawing in a unit of length, and the radii of the pen and the eraser. */
const [PIXELS, PEN, ERASER] = [40, 0.13, 0.3];

/** What the visitor has drawn. An obstacle may be anywhere in the view, so its flow has a uniform grid, with an inlet before it. */
export class Sketch {
  readonly grid = new Grid({
    shape: [320, 128],
    bounds: [
      [-4.5, 11.5],
      [-3.2, 3.2],
    ],
    periodic: true,
  });
  private readonly ink: Uint8Array[];

  constructor(
    shape: Shape,
    private readonly nu: number,
  ) {
    const [columns, rows] = VIEW.map(([low, high]) => PIXELS * (high - low));
    this.ink = Array.from({ length: columns }, () => new Uint8Array(rows));
    this.paint(shape, 1);
  }

  add({ from, to, erases }: Stroke): void {
    const [x, y] = placeOf(to);
    this.paint(
      capsule({ from: placeOf(from), to: [x + 1e-6, y], radius: erases ? ERASER : PEN }),
      erases ? 0 : 1,
    );
  }

  /** Its body is undefined once all is erased. */
  flow(): { flow: SpectralNS2D; body?: PenalizedOperator } {
    const { grid, nu, ink } = this;
    const eta = 0.3 * recommend(grid, { nu, speed: 1, length: 1 }).eta;
    const shape = ink.some((column) => column.includes(1))
      ? fromArray(ink, { width: ink.length / PIXELS, corner: placeOf([0, 0]) })
      : undefined;
    const body =
      shape && new PenalizedOperator(grid, new MaskFunction(shape, { nu, eta, profile: 'matched' }));
    const stream = inlet(grid, { nu, eta: 0.1, from: -4.5, to: -2.5, velocity: [1, 0] });
    return {
      body,
      flow: new SpectralNS2D(grid, { nu, meanFlow: [1, 0], penalties: body ? [body, stream] : [stream] }),
    };
  }

  private paint({ bounds, distance }: Shape, value: number): void {
    const { ink } = this;
    const [[left, right], [bottom, top]] = bounds.map((range, axis) =>
      range.map((end) => Math.round(PIXELS * (end - VIEW[axis][0]))),
    );
    for (let i = Math.max(left, 0); i < Math.min(right + 1, ink.length); i++)
      for (let j = Math.max(bottom, 0); j < Math.min(top + 1, ink[i].length); j++)
        if (distance(VIEW[0][0] + (i + 0.5) / PIXELS, VIEW[1][0] + (j + 0.5) / PIXELS) < 0) ink[i][j] = value;
  }
}
