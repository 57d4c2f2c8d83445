import { setWarningHandler } from 'volume-penalization';
import { compareMasks } from './compare-masks';
import type { Report, Request, Simulation } from './messages';
import { tunnel } from './tunnel';

let current: { simulation: Simulation; controller: AbortController } | undefined;

onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { run, settings } = request;
  const report = (message: Report): void => postMessage(message);
  setWarningHandler(({ message }) => report({ run, message }));
  try {
    if (settings) {
      current?.controller.abort();
      // A set-up that is refused must not leave the last run to go on.
      current = undefined;
      current = {
        simulation: settings.view === 'tunnel' ? tunnel(settings) : compareMasks(),
        controller: new AbortController(),
      };
    }
    if (current) report({ run, frame: await current.simulation.next(request, current.controller.signal) });
  } catch (error) {
    // The page drops this if a newer run has aborted this one.
    report({ run, message: (error as Error).message });
  }
};
