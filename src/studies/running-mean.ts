import ndarray from 'ndarray';
import type { Field, State } from '../index';
import { callable, refuse } from '../support/checks';
import { checkField, packedValues } from '../support/field';

/** The time average of a field, by the trapezoidal rule over the times that it observes. Pass its `observe` to a stepper. */
export class RunningMean {
  private record?: { shape: number[]; from: number; t: number; last: Float64Array; sum: Float64Array };

  /** @param fieldOf - Such as `(state) => flow.vorticity(state)`. */
  constructor(private readonly fieldOf: (state: State) => Field) {
    callable('RunningMean', 'its argument', fieldOf);
  }

  readonly observe = (state: State): void => {
    const field = this.fieldOf(state);
    checkField('RunningMean', 'the field', field, this.record?.shape);
    const values = packedValues(field);
    const record = (this.record ??= {
      shape: [...field.shape],
      from: state.t,
      t: state.t,
      last: values.slice(),
      sum: new Float64Array(values.length),
    });
    if (state.t < record.t)
      refuse(
        'RunningMean',
        'the time',
        `after the last one, ${record.t}; use a new mean for a new run`,
        state.t,
      );
    for (let k = 0; k < values.length; k++)
      record.sum[k] += ((state.t - record.t) * (record.last[k] + values[k])) / 2;
    record.last.set(values);
    record.t = state.t;
  };

  /** The mean so far, as a new field. */
  mean(): Field {
    const { record } = this;
    if (!record || record.t === record.from)
      throw new RangeError(
        'RunningMean: it has not yet seen two times. Pass its observe to advance as an observer.',
      );
    return ndarray(
      record.sum.map((sum) => sum / (record.t - record.from)),
      [...record.shape],
    );
  }
}
