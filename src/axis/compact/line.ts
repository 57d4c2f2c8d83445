import type { Axis } from '../axis';
import type { Derivative, Order } from './schemes';
import { UniformLine } from './uniform-line';

/** Differentiates the values along one grid line. The two arrays must be different ones. */
export interface LineOperator {
  apply(f: Float64Array, out: Float64Array): void;
}

/** On a stretched axis the scheme works in the node index, and the chain rule with exact metrics keeps its order. */
export function lineOperator(axis: Axis, derivative: Derivative, order: Order): LineOperator {
  const { count, periodic, widths, bends } = axis;
  if (axis.uniform) return new UniformLine(count, periodic, derivative, order, widths[0] ** -derivative);

  const first = new UniformLine(count, periodic, 1, order, 1);
  const scales = widths.map((width) => width ** -derivative);
  if (derivative === 1) {
    return {
      apply(f, out) {
        first.apply(f, out);
        for (let i = 0; i < count; i++) out[i] *= scales[i];
      },
    };
  }
  const second = new UniformLine(count, periodic, 2, order, 1);
  const slope = new Float64Array(count);
  return {
    apply(f, out) {
      first.apply(f, slope);
      second.apply(f, out);
      for (let i = 0; i < count; i++) out[i] = scales[i] * out[i] + bends[i] * slope[i];
    },
  };
}
