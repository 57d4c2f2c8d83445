import type { Frame, Report, Request, Settings } from './messages';

const find = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const input = (name: string): HTMLInputElement => find(`[name=${name}]`);
const [message, pause, canvas] = [find('#message'), find('#pause'), find('canvas')];

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
let [run, isPaused, isWaiting] = [0, false, false];
let outline: ArrayBuffer | undefined;
let pointer: number[] | undefined;

/** The worker makes a frame only when asked, so a pause is just not asking. */
function ask(settings?: Settings): void {
  isWaiting = true;
  worker.postMessage({ run, settings, pointer, width: find('#chart').clientWidth } satisfies Request);
}

function setPaused(paused: boolean): void {
  isPaused = paused;
  pause.textContent = paused ? 'Resume' : 'Pause';
}

function restart(): void {
  const [view, body, hold, show, angle, reynolds] = ['view', 'body', 'hold', 'show', 'angle', 'reynolds'].map(
    (name) => input(name).value,
  );
  Object.assign(document.body.dataset, { view, hold });
  input('angle').disabled = body === 'cylinder';
  message.textContent = '';
  pointer = undefined;
  run++;
  setPaused(false);
  ask({ view, body, hold, show, outline, angle: +angle, reynolds: +reynolds } as Settings);
}

async function open(file?: File): Promise<void> {
  if (!file) return;
  // One byte past the parser's limit is enough for it to refuse a larger file.
  outline = await file.slice(0, 2 ** 25 + 1).arrayBuffer();
  find<HTMLOptionElement>('option[value=file]').disabled = false;
  input('view').value = 'tunnel';
  input('body').value = 'file';
  restart();
}

function draw({ t, threads, readings, pictures, chart }: Frame): void {
  document.querySelectorAll('canvas').forEach((each, k) => {
    const picture = pictures[k];
    each.hidden = !picture;
    if (!picture) return;
    [each.width, each.height] = [picture.width, picture.height];
    each.getContext('2d')?.putImageData(new ImageData(picture.data, picture.width), 0, 0);
  });
  find('#chart').innerHTML = chart ?? '';
  const format = (value: number): string => (chart ? value.toFixed(3) : value.toExponential(1));
  find('#readings').innerHTML = [
    `<li>Time <b>${t.toFixed(1)}</b></li>`,
    ...readings.map(
      ({ name, value, published }) =>
        `<li>${name} <b>${format(value)}</b>${published ? ` <small>published: ${published}</small>` : ''}</li>`,
    ),
  ].join('');
  // The same numbers in full, for scripts.
  dispatchEvent(new CustomEvent('frame', { detail: { t, threads, readings } }));
}

worker.onmessage = ({ data }: MessageEvent<Report>) => {
  if (data.run !== run) return;
  if ('message' in data) return void (message.textContent = data.message);
  isWaiting = false;
  if (!isPaused) ask();
  draw(data.frame);
};
worker.onerror = (event) => (message.textContent = `The simulation could not start: ${event.message}`);

pause.onclick = () => {
  setPaused(!isPaused);
  if (!isPaused && !isWaiting) ask();
};
find('#reset').onclick = restart;
canvas.onpointerdown = canvas.onpointermove = ({ buttons, offsetX, offsetY }) => {
  if (buttons) pointer = [offsetX / canvas.clientWidth, 1 - offsetY / canvas.clientHeight];
};
find('form').onchange = ({ target }) =>
  target === input('outline') ? open(input('outline').files?.[0]) : restart();
find('form').onsubmit = document.ondragover = (event: Event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  void open(event.dataTransfer?.files[0]);
};
restart();
