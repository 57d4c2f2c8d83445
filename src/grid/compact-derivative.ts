import { type BaseGrid, checkAnyGrid } from '../axis/base-grid';
import { lineOperator, type LineOperator } from '../axis/compact/line';
import { Panel } from '../axis/compact/panel';
import { symbol } from '../axis/compact/schemes';
import { checkOptions, integer, oneOf } from '../support/checks';
import { checkField, copyField, type Field, isPacked, mayClash } from '../support/field';

const { max, min, PI } = Math;

export interface CompactDerivativeOptions {
  /** First or second. Default 1. */
  derivative?: 1 | 2;
  /** The order of accuracy. Default 4, as in Iwakami et al. */
  order?: 4 | 6;
  /** 0 for x, 1 for y and 2 for z. Default 0. */
  axis?: number;
}

const WHO = 'CompactDerivative';

/** Lines copied together, so that reading across them uses whole cache lines. */
const PANEL = 32;

/**
 * A compact (Pade) finite difference along one axis, from Lele (1992). At order 4:
 *
 * - `f'[i-1] / 4 + f'[i] + f'[i+1] / 4 = 3 (f[i+1] - f[i-1]) / (4 h)`
 * - `f''[i-1] / 10 + f''[i] + f''[i+1] / 10 = 6 (f[i+1] - 2 f[i] + f[i-1]) / (5 h^2)`
 *
 * On an axis that is not periodic the end nodes are of order 3 and their neighbours of order 4; that error
 * dies away within a few nodes. No boundary condition is imposed. The cost is O(N).
 */
export class CompactDerivative<Grid extends BaseGrid = BaseGrid> {
  readonly grid: Grid;
  readonly derivative: 1 | 2;
  readonly order: 4 | 6;
  readonly axis: number;
  /**
   * The most that the central scheme can magnify a wave on this grid. Times nu, or times the speed, it is the
   * rate that limits a time step.
   */
  readonly spectralRadius: number;
  private readonly operator: LineOperator;
  private readonly inputs: Panel;
  private readonly outputs: Panel;
  private spare?: Field;

  constructor(grid: Grid, options: CompactDerivativeOptions = {}) {
    this.grid = checkAnyGrid(WHO, grid);
    checkOptions(WHO, options, ['derivative', 'order', 'axis']);
    this.derivative = oneOf(WHO, 'derivative', options.derivative ?? 1, [1, 2] as const);
    this.order = oneOf(WHO, 'order', options.order ?? 4, [4, 6] as const);
    this.axis = integer(WHO, 'axis', options.axis ?? 0, 0, grid.dimension - 1);
    const axis = grid.axes[this.axis];
    integer(WHO, `the number of nodes along axis ${this.axis}`, axis.count, axis.periodic ? 4 : 6);

    this.operator = lineOperator(axis, this.derivative, this.order);
    this.inputs = new Panel(axis.count, min(PANEL, grid.size / axis.count));
    this.outputs = new Panel(axis.count, this.inputs.lines.length);

    let largest = 0;
    for (let k = 0; k <= 256; k++)
      largest = max(largest, symbol(this.derivative, this.order, (PI * k) / 256));
    this.spectralRadius = largest / grid.spacing[this.axis] ** this.derivative;
  }

  /** Writes the derivative of `input` to `output`, which may be the same field, and returns it. */
  apply(input: Field, output: Field = this.grid.field()): Field {
    checkField(WHO, 'the input', input, this.grid.shape);
    checkField(WHO, 'the output', output, this.grid.shape);
    if (mayClash(input, output)) {
      copyField((this.spare ??= this.grid.field()), input);
      input = this.spare;
    }
    if (this.grid.dimension === 1 && input.data !== output.data && isPacked(input) && isPacked(output)) {
      this.operator.apply(input.data, output.data);
      return output;
    }
    const { inputs, outputs, axis } = this;
    const { shape, dimension } = this.grid;
    // A panel's lines lie side by side along the last of the other axes.
    const beside = axis === dimension - 1 ? axis - 1 : dimension - 1;
    const [width, outer] = [shape[beside] ?? 1, 3 - axis - beside];
    for (let plane = 0; plane < this.grid.size / (shape[axis] * width); plane++)
      for (let first = 0; first < width; first += PANEL) {
        const count = min(PANEL, width - first);
        inputs.transfer(input, axis, beside, startOf(input, outer, plane, beside, first), count, 'read');
        for (let line = 0; line < count; line++) this.operator.apply(inputs.lines[line], outputs.lines[line]);
        outputs.transfer(output, axis, beside, startOf(output, outer, plane, beside, first), count, 'write');
      }
    return output;
  }
}

/** Where a line begins, given its place along the two other axes. A field may lack either. */
function startOf(
  { offset, stride }: Field,
  outer: number,
  plane: number,
  beside: number,
  line: number,
): number {
  return offset + (plane > 0 ? plane * stride[outer] : 0) + (line > 0 ? line * stride[beside] : 0);
}
