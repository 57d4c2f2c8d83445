import type { Coverage } from '../masks/coverage';

/** `chi / eta` of a still solid as runs of neighbouring nodes with one value, which need no look-up for each node. */
export class DragRuns {
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly drags: Float64Array;

  constructor({ count, nodes, chi }: Coverage, rate: number) {
    const firsts: number[] = [];
    for (let k = 0; k < count; k++) {
      if (k === 0 || nodes[k] !== nodes[k - 1] + 1 || chi[k] !== chi[k - 1]) firsts.push(k);
    }
    this.starts = Int32Array.from(firsts, (k) => nodes[k]);
    this.ends = Int32Array.from(firsts, (_, run) => nodes[(firsts[run + 1] ?? count) - 1] + 1);
    this.drags = Float64Array.from(firsts, (k) => rate * chi[k]);
  }

  /** `tendencies -= drag * values`, for packed fields. */
  addTo(values: Float64Array, tendencies: Float64Array): void {
    const { starts, ends, drags } = this;
    for (let run = 0; run < drags.length; run++) {
      const drag = drags[run];
      for (let node = starts[run], end = ends[run]; node < end; node++)
        tendencies[node] -= drag * values[node];
    }
  }
}
