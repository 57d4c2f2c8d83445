import { setWarningHandler } from 'volume-penalization';
import { ScanFound } from './bodies';
import { compareMasks } from './compare-masks';
import type { Report, Request, Settings, Simulation } from './messages';
import { rock } from './rock';
import { tunnel } from './tunnel';

let current: { simulation: Promise<Simulation>; controller: AbortController } | undefined;

async function start(
  settings: Settings,
  signal: AbortSignal,
  tell: (status: string) => void,
): Promise<Simulation> {
  return settings.view === 'tunnel'
    ? tunnel(settings)
    : settings.view === 'scan'
      ? rock(settings, signal, tell)
      : compareMasks();
}

onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { run, settings } = request;
  const report = (message: Report): void => postMessage(message);
  setWarningHandler(({ message }) => report({ run, message }));
  if (settings) {
    current?.controller.abort();
    const controller = new AbortController();
    current = {
      controller,
      simulation: start(settings, controller.signal, (status) => report({ run, status })),
    };
  }
  if (!current) return;
  const { simulation, controller } = current;
  try {
    report({ run, frame: await (await simulation).next(request, controller.signal) });
  } catch (error) {
    // The page drops this if a newer run has aborted this one.
    report(error instanceof ScanFound ? { run, isScan: true } : { run, message: (error as Error).message });
  }
};
