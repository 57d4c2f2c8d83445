import type { Field } from '../../support/field';
import { padded } from '../../support/padding';

/** A few neighbouring grid lines, each stored in order, whichever way the field that they come from is. */
export class Panel {
  readonly lines: Float64Array[];
  private readonly values: Float64Array;
  private readonly pitch: number;

  constructor(length: number, count: number) {
    this.pitch = padded(8 * length) / 8;
    this.values = new Float64Array(count * this.pitch);
    this.lines = Array.from({ length: count }, (_, k) =>
      this.values.subarray(k * this.pitch, k * this.pitch + length),
    );
  }

  /** Copies `count` lines along `axis` that lie side by side along `beside`, from `start` in the field's data. The inner loop follows the field's own storage. */
  transfer(
    { data, stride }: Field,
    axis: number,
    beside: number,
    start: number,
    count: number,
    direction: 'read' | 'write',
  ): void {
    const { values, pitch } = this;
    const along = stride[axis];
    const across = beside < 0 ? 0 : stride[beside];
    const byLine = count === 1 || Math.abs(along) < Math.abs(across);
    const length = this.lines[0].length;
    const inner = byLine ? length : count;
    const fieldStep = byLine ? along : across;
    const ownStep = byLine ? 1 : pitch;
    for (let outer = 0; outer < (byLine ? count : length); outer++) {
      let at = start + outer * (byLine ? across : along);
      let own = byLine ? outer * pitch : outer;
      if (direction === 'read')
        for (let k = 0; k < inner; k++, at += fieldStep, own += ownStep) values[own] = data[at];
      else for (let k = 0; k < inner; k++, at += fieldStep, own += ownStep) data[at] = values[own];
    }
  }
}
