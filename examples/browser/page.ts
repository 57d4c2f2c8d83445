import type { Pixels } from 'volume-penalization/plot';
import type { Frame, Report, Request, Settings, Stroke } from './messages';

const find = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const input = (name: string): HTMLInputElement => find(`[name=${name}]`);
const [message, pause, form, canvas] = [
  find('#message'),
  find('#pause'),
  find<HTMLFormElement>('form'),
  find<HTMLCanvasElement>('canvas'),
];

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
let [run, isPaused, isWaiting, isStale] = [0, false, false, false];
const files: Record<string, File[]> = {};
const strokes: Stroke[] = [];

/** The worker makes a frame only when asked, so a pause is just not asking. */
function ask(settings?: Settings): void {
  [isWaiting, isStale] = [true, false];
  const look = {
    show: input('show').value as Request['show'],
    depth: +input('depth').value,
    width: find('main').clientWidth,
  };
  worker.postMessage({ run, settings, isPaused, strokes: strokes.splice(0), ...look } satisfies Request);
}

/** Shows a change that needs no new run. */
function refresh(): void {
  isStale = true;
  if (!isWaiting) ask();
}

function setPaused(paused: boolean): void {
  isPaused = paused;
  pause.textContent = paused ? 'Resume' : 'Pause';
}

function restart(): void {
  const fields = Array.from(form.querySelectorAll<HTMLInputElement>('[name]')).map(({ name, value }) => [
    name,
    value,
  ]);
  const settings: Settings = { ...Object.fromEntries(fields), files: files[input('view').value] };
  Object.assign(document.body.dataset, { view: settings.view, hold: settings.hold });
  input('angle').disabled = settings.body === 'cylinder';
  input('tool').disabled = settings.hold !== 'fixed';
  message.textContent = '';
  strokes.length = 0;
  run++;
  setPaused(false);
  ask(settings);
}

function open(
  chosen: File[],
  view = /\.(raw|nrrd|nhdr|mh[ad])$/i.test(chosen[0]?.name) || chosen.length > 1 ? 'scan' : 'tunnel',
): void {
  if (chosen.length === 0) return;
  files[view] = chosen;
  input('view').value = view;
  const list = view === 'scan' ? 'sample' : 'body';
  find<HTMLOptionElement>(`[name=${list}] [value=file]`).disabled = false;
  input(list).value = 'file';
  restart();
}

function paint(target: HTMLCanvasElement, { width, height, data }: Pixels): CanvasRenderingContext2D {
  [target.width, target.height] = [width, height];
  const context = target.getContext('2d') as CanvasRenderingContext2D;
  context.putImageData(new ImageData(data, width), 0, 0);
  return context;
}

function draw({ t, threads, readings, pictures, tracers = new Float32Array(), scale, chart }: Frame): void {
  document.querySelectorAll<HTMLCanvasElement>('#pictures canvas').forEach((each, k) => {
    each.hidden = !pictures[k];
    if (!pictures[k]) return;
    const context = paint(each, pictures[k]);
    context.strokeStyle = input('show').value === 'speed' ? '#fffc' : '#1c253099';
    for (let at = 0; at < tracers.length; at += 2)
      context[at % 4 ? 'lineTo' : 'moveTo'](tracers[at] * each.width, (1 - tracers[at + 1]) * each.height);
    context.stroke();
  });
  if (scale) paint(find('#scale canvas'), scale.bar);
  document
    .querySelectorAll('#scale span')
    .forEach((label, k) => (label.textContent = scale?.labels[k] ?? ''));
  find('#chart').innerHTML = chart ?? '';
  find('#readings').innerHTML = [
    t === undefined ? '' : `<li>Time <b>${t.toFixed(1)}</b></li>`,
    ...readings.map(
      ({
        name,
        value,
        text = chart ? value.toFixed(3).replace(/^-(?=0.000)/, '') : value.toExponential(1),
        published,
      }) => `<li>${name} <b>${text}</b>${published ? ` <small>published: ${published}</small>` : ''}</li>`,
    ),
  ].join('');
  // The same numbers in full, for scripts.
  dispatchEvent(new CustomEvent('frame', { detail: { t, threads, readings } }));
}

worker.onmessage = ({ data }: MessageEvent<Report>) => {
  if (data.run !== run) return;
  if ('isScan' in data) {
    input('body').value = 'cylinder';
    return open(files.tunnel, 'scan');
  }
  if ('status' in data) return void (find('#readings').textContent = data.status);
  if ('message' in data) return void (message.textContent = data.message);
  isWaiting = false;
  if (isStale || (!isPaused && data.frame.t !== undefined)) ask();
  draw(data.frame);
};
worker.onerror = (event) => (message.textContent = `The simulation could not start: ${event.message}`);

pause.onclick = () => {
  setPaused(!isPaused);
  if (!isPaused) refresh();
};
find('#reset').onclick = restart;

let last: number[] | undefined;
canvas.onpointerdown = canvas.onpointermove = ({ type, buttons, offsetX, offsetY }) => {
  if (!buttons || input('view').value !== 'tunnel') return void (last = undefined);
  const to = [offsetX / canvas.clientWidth, 1 - offsetY / canvas.clientHeight];
  strokes.push({
    from: type === 'pointerdown' ? to : (last ?? to),
    to,
    erases: input('tool').value === 'erase' || buttons === 2,
  });
  last = to;
  refresh();
};
canvas.oncontextmenu = form.onsubmit = document.ondragover = (event: Event) => event.preventDefault();

const scanIfShown = (): string | undefined => (input('view').value === 'scan' ? 'scan' : undefined);
form.oninput = ({ target }) => void ('live' in (target as HTMLElement).dataset && refresh());
form.onchange = ({ target }) => {
  if (target === input('files')) open(Array.from(input('files').files ?? []), scanIfShown());
  else if (!('live' in (target as HTMLElement).dataset)) restart();
};
document.ondrop = (event) => {
  event.preventDefault();
  const dropped = Array.from(event.dataTransfer?.files ?? []);
  open(dropped, /\.(svg|dat|csv|txt)$/i.test(dropped[0]?.name) ? 'tunnel' : scanIfShown());
};
restart();
