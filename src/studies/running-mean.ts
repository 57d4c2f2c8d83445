import ndarray from 'ndarray';
import { callable, isList, listOf, refuse } from '../support/checks';
import { checkField, type Components, createComponents, type Field, packedValues } from '../support/field';
import type { State } from '../time/equation';

/** The time average of a field, or of a list of them such as a velocity, by the trapezoidal rule over the times that it observes. Pass its `observe` to a stepper. */
export class RunningMean<Fields extends Field | readonly Field[] = Field> {
  private record?: {
    shape: number[];
    isList: boolean;
    from: number;
    t: number;
    last: Components;
    sums: Components;
  };

  /** @param fieldOf - Such as `(state) => flow.vorticity(state)`. */
  constructor(private readonly fieldOf: (state: State) => Fields) {
    callable('RunningMean', 'its argument', fieldOf);
  }

  readonly observe = (state: State): void => {
    const given: Field | readonly Field[] = this.fieldOf(state);
    const fields = listOf(given);
    for (let k = 0; k < (this.record?.sums.length ?? (fields.length || 1)); k++)
      checkField('RunningMean', 'the field', fields[k], this.record?.shape ?? fields[0]?.shape);
    const values = fields.map(packedValues);
    this.record ??= {
      shape: [...fields[0].shape],
      isList: isList(given),
      from: state.t,
      t: state.t,
      last: values.map((each) => each.slice()),
      sums: createComponents(values.length, values[0].length),
    };
    const { record } = this;
    if (state.t < record.t)
      refuse(
        'RunningMean',
        'the time',
        `after the last one, ${record.t}; use a new mean for a new run`,
        state.t,
      );
    record.sums.forEach((sum, part) => {
      const [last, now] = [record.last[part], values[part]];
      for (let k = 0; k < sum.length; k++) sum[k] += ((state.t - record.t) * (last[k] + now[k])) / 2;
      last.set(now);
    });
    record.t = state.t;
  };

  /** The mean so far, as a new field or a list of them. */
  mean(): Fields {
    const { record } = this;
    if (!record || record.t === record.from)
      throw new RangeError(
        'RunningMean: it has not yet seen two times. Pass its observe to advance as an observer.',
      );
    const means = record.sums.map((sums) =>
      ndarray(
        sums.map((sum) => sum / (record.t - record.from)),
        [...record.shape],
      ),
    );
    return (record.isList ? means : means[0]) as Field | readonly Field[] as Fields;
  }
}
