import { callable } from './checks';
import { explained } from './wording';

/** Something legal that is probably not what was meant. */
export interface Warning {
  /** What kind of warning this is. Codes are stable; messages are not. */
  readonly code:
    | 'portable-backend'
    | 'no-solid'
    | 'no-fluid'
    | 'pumping'
    | 'contact'
    | 'resampled'
    | 'rough-motion'
    | 'no-velocity'
    | 'overlapping-copies'
    | 'mean-flow'
    | 'sealed'
    | 'asymmetric'
    | 'coarse-cells'
    | 'under-resolved'
    | 'thin-wall'
    | 'skipped'
    | 'assumed'
    | 'unstable'
    | 'not-converged';
  /** The cause and the remedy, in plain words. */
  readonly message: string;
}

/** Receives the library's warnings. */
export type WarningHandler = (warning: Warning) => void;

let handler: WarningHandler = ({ message }) => console.warn(`volume-penalization: ${message}`);

/**
 * Sends warnings to `next` instead of `console.warn`. A handler that throws turns them into errors.
 *
 * @returns The handler that was in force, so that it can be put back.
 */
export function setWarningHandler(next: WarningHandler): WarningHandler {
  const previous = handler;
  handler = callable('setWarningHandler', 'the handler', next);
  return previous;
}

export function warn(code: Warning['code'], message: string): void {
  handler(explained({ code, message }));
}
