import type { Vector } from 'volume-penalization';
import type { Pixels } from 'volume-penalization/plot';

export interface Settings {
  view: 'tunnel' | 'masks';
  body: 'cylinder' | 'square' | 'ellipse' | 'airfoil' | 'file';
  outline?: ArrayBuffer;
  angle: number;
  reynolds: number;
  hold: 'fixed' | 'dragged' | 'spring';
  show: 'vorticity' | 'dye';
}

/** From the page to the worker: it asks for one frame. One with settings starts a new run. */
export interface Request {
  run: number;
  settings?: Settings;
  /** Where the visitor has dragged the body, as shares of the picture's width and height. */
  pointer?: Vector;
  /** Of the page, in CSS pixels. */
  width: number;
}

export interface Frame {
  t: number;
  threads: number;
  readings: { name: string; value: number; published?: number }[];
  pictures: Pixels[];
  /** The force history, as SVG. */
  chart?: string;
}

/** From the worker to the page. */
export type Report = { run: number } & ({ frame: Frame } | { message: string });

export interface Simulation {
  /** Advances to the next frame. */
  next(request: Omit<Request, 'run'>, signal?: AbortSignal): Promise<Frame>;
}
