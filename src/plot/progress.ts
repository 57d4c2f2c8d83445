import { brief, checkOptions } from '../support/checks';
import { StatusLine } from '../support/status-line';
import type { Observer } from '../time/schedule';

export interface ProgressOptions {
  /** Shown at the start of the line. */
  label?: string;
  /** Default: Node's standard error. */
  stream?: { readonly isTTY?: boolean; readonly columns?: number; write(text: string): unknown };
}

/** Milliseconds between redraws. */
const INTERVAL = 100;

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/**
 * An observer that keeps one line of a terminal up to date with the time, the rate and the time left, and clears
 * it at the end. It writes nothing when the stream is not a terminal.
 */
export function showProgress(options: ProgressOptions = {}): Observer {
  checkOptions('showProgress', options, ['label', 'stream']);
  const { label } = options;
  const status = new StatusLine(options.stream);
  let first: { at: number; t: number } | undefined;
  let drawn = 0;
  return {
    observe({ t }, { from, to, steps }) {
      if (!status.isVisible) return;
      const now = performance.now();
      first ??= { at: now, t };
      if (now - Math.max(drawn, first.at) < INTERVAL) return;
      drawn = now;
      const seconds = (now - first.at) / 1000;
      const line =
        `${label ? `${label}: ` : ''}${Math.floor((100 * (t - from)) / (to - from))} %, t = ${brief(t)} of ${brief(to)}, ` +
        `${brief((steps - 1) / seconds)} steps/s, ${clock((seconds * (to - t)) / (t - first.t))} left`;
      status.show(line);
    },
    finish() {
      status.clear();
      [first, drawn] = [undefined, 0];
    },
  };
}
