import type { Vector } from 'volume-penalization';
import type { Pixels } from 'volume-penalization/plot';

/** What starts a run. Each is a field of the form. */
export interface Settings {
  view: 'tunnel' | 'scan' | 'masks';
  body: 'cylinder' | 'square' | 'ellipse' | 'airfoil' | 'file';
  angle: string;
  reynolds: string;
  hold: 'fixed' | 'dragged' | 'spring';
  sample?: string;
  axis?: 'x' | 'y' | 'z';
  voxel?: string;
  threshold?: string;
  pore?: string;
  shape?: string;
  files?: File[];
}

/** A stretch of the pointer's path. Its ends are shares of the picture's width and height. */
export interface Stroke {
  from: Vector;
  to: Vector;
  erases: boolean;
}

/** What may change during a run. */
export interface Look {
  show?: 'vorticity' | 'speed' | 'pressure';
  /** Of a scan's slice, as a share. */
  depth?: number;
  strokes?: Stroke[];
  /** The frame is drawn again, and no time passes. */
  isPaused?: boolean;
  /** Of the chart, in CSS pixels. */
  width: number;
}

/** From the page to the worker: it asks for one frame. One with settings starts a new run. */
export interface Request extends Look {
  run: number;
  settings?: Settings;
}

export interface Frame {
  /** Left out if nothing moves, so that no further frame is asked for. */
  t?: number;
  threads?: number;
  readings: { name: string; value: number; text?: string; published?: number }[];
  pictures: Pixels[];
  /** Streaks to draw on the first picture: four shares of its sides for each. */
  tracers?: Float32Array;
  scale?: { bar: Pixels; labels: string[] };
  /** The force history, as SVG. */
  chart?: string;
}

/** From the worker to the page. `isScan` says that a file which was taken for a picture has three dimensions. */
export type Report = { run: number } & (
  { frame: Frame } | { message: string } | { status: string } | { isScan: true }
);

export interface Simulation {
  /** Advances to the next frame. */
  next(look: Look, signal?: AbortSignal): Promise<Frame>;
}
