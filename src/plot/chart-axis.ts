import { scaleLinear } from 'd3-scale';
import { checkOptions, flag, pair, refuse } from '../support/checks';
import type { Range } from '../support/vector';
import { linearTicks, logTicks, type Tick } from './ticks';

export interface PlotAxisOptions {
  label?: string;
  /** Default false. */
  log?: boolean;
  /** Default: a little more than the data spans. */
  range?: Range;
}

/** One axis of a line plot: where values go, in pixels. */
export class ChartAxis {
  readonly label: string;
  readonly log: boolean;
  readonly range: Range;
  readonly ticks: Tick[];

  constructor(
    name: string,
    options: PlotAxisOptions,
    values: readonly number[],
    private readonly pixels: Range,
  ) {
    checkOptions(`plotLines ${name}`, options, ['label', 'log', 'range']);
    this.label = options.label ?? '';
    this.log = flag('plotLines', `${name}.log`, options.log ?? false);
    const bad = this.log ? values.find((value) => value <= 0) : undefined;
    if (bad !== undefined)
      refuse('plotLines', `every ${name} on a log axis`, 'positive, or NaN for a gap', bad);
    this.range =
      options.range === undefined
        ? this.fit(values.filter(Number.isFinite))
        : pair('plotLines', `${name}.range`, options.range);
    if (!(this.warp(this.range[0]) < this.warp(this.range[1]) && Number.isFinite(this.warp(this.range[0])))) {
      refuse(
        'plotLines',
        `${name}.range`,
        '[low, high] with low < high, and above zero on a log axis',
        options.range,
      );
    }
    this.ticks = this.log ? logTicks(this.range) : linearTicks(this.range, 6);
  }

  place(value: number): number {
    const low = this.warp(this.range[0]);
    return this.at((this.warp(value) - low) / (this.warp(this.range[1]) - low));
  }

  at(fraction: number): number {
    return this.pixels[0] + fraction * (this.pixels[1] - this.pixels[0]);
  }

  private warp(value: number): number {
    return this.log ? Math.log10(value) : value;
  }

  private fit(values: readonly number[]): Range {
    if (values.length === 0) refuse('plotLines', 'the number of finite points', 'at least 1', 0);
    const low = this.warp(values.reduce((a, b) => Math.min(a, b)));
    const high = this.warp(values.reduce((a, b) => Math.max(a, b)));
    const pad = high > low ? 0.05 * (high - low) : Math.abs(low) / 10 || 1;
    if (this.log) return [10 ** (low - pad), 10 ** (high + pad)];
    const [from, to] = scaleLinear([low - pad / 5, high + pad / 5], [0, 1])
      .nice(20)
      .domain();
    return [from, to];
  }
}
