// Builds the live page and drives it in Chromium, with and without cross-origin isolation.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { decode, encode } from 'fast-png';
import ndarray from 'ndarray';
import { setWarningHandler } from 'volume-penalization';
import { parseSvg, toNpy } from 'volume-penalization/io';
import { permeability, Scan } from 'volume-penalization/scan';
import { chromium, type Page } from 'playwright-core';
import { build, preview } from 'vite';
import { compareMasks } from '../../examples/browser/compare-masks';
import type { Frame, Settings, Simulation } from '../../examples/browser/messages';
import { tunnel } from '../../examples/browser/tunnel';
import { sandstone } from '../../examples/sandstone';
import { DRAWINGS, page as drawingOf } from '../../test/io/pages';

declare const frames_: Frame[];

const site = {
  root: 'examples/browser',
  logLevel: 'warn',
  build: { outDir: '../../output/browser', emptyOutDir: true },
} as const;
const defaults: Settings = {
  view: 'tunnel',
  body: 'cylinder',
  angle: '10',
  reynolds: '100',
  hold: 'fixed',
};

/** Waits for the third frame of the latest run, and holds it against the same run on Node. */
async function expectSameAsNode(page: Page, made: Simulation | Promise<Simulation>): Promise<Frame> {
  const simulation = await made;
  const next = (): Promise<Frame> => simulation.next({ width: 600 });
  const { t, readings } = await next().then(next).then(next);
  const found = await page.waitForFunction(
    ([time, expected]) =>
      frames_.find(
        (frame) =>
          frame.t === time &&
          expected.every(({ value }, k) => Math.abs(frame.readings[k].value / value - 1) < 1e-9),
      ),
    [t, readings] as const,
  );
  return (await found.jsonValue()) as Frame;
}

/** Waits for the first frame from now on that is at this time or later. */
async function frameFrom(page: Page, t: number): Promise<Required<Frame>> {
  await page.evaluate('frames_.length = 0');
  return (await (
    await page.waitForFunction((time) => frames_.find((frame) => (frame.t ?? 0) >= time), t)
  ).jsonValue()) as Required<Frame>;
}

/** A wall across half of the stream adds drag, and with everything erased there is nothing to measure. */
async function drawAndErase(page: Page): Promise<void> {
  const { x, y, width, height } = (await page.locator('canvas').first().boundingBox()) as Record<
    string,
    number
  >;
  const sweep = async (column: number): Promise<void> => {
    await page.mouse.move(x + column * width, y + 0.3 * height);
    await page.mouse.down();
    await page.mouse.move(x + column * width, y + 0.7 * height, { steps: 4 });
    await page.mouse.up();
  };
  const before = await frameFrom(page, 0);
  await sweep(0.5);
  const after = await frameFrom(page, before.t + 8);
  assert.ok(after.readings[0].value > 2 * before.readings[0].value, JSON.stringify(after.readings));
  await page.screenshot({ path: 'output/browser-drawn.png' });
  await page.selectOption('[name=tool]', 'erase');
  for (const column of [0.5, 0.13, 1 / 6, 0.2]) await sweep(column);
  await page.waitForFunction(() => frames_.at(-1)?.readings.length === 0);
}

/** A sample that is generated, and the same as a dropped file, give what Node gives. */
async function solveScans(page: Page): Promise<void> {
  const rock = sandstone(64);
  const { value } = await permeability(Scan.fromArray(rock, { shape: [64, 64, 64], voxel: 5e-6 }));
  const expectValue = async (expected: number): Promise<void> => {
    await page.waitForFunction(
      (known) => frames_.some(({ readings }) => Math.abs(readings[0]?.value / known - 1) < 2e-3),
      expected,
    );
  };
  await page.selectOption('[name=view]', 'scan');
  await expectValue(value);
  await page.screenshot({ path: 'output/browser-scan.png' });
  await page.selectOption('[name=view]', 'tunnel');
  const buffer = Buffer.from(toNpy(ndarray(Float64Array.from(rock), [64, 64, 64])));
  await page.setInputFiles('[name=files]', { name: 'rock.npy', mimeType: '', buffer });
  await expectValue(value / 25e-12);
  await page.selectOption('[name=sample]', '128');
  await page.getByText('128 × 128 × 128').waitFor();
}

/** Each drawing is painted by the browser, and every pixel that is not on an edge must be solid just where it is dark. */
async function compareDrawings(page: Page): Promise<void> {
  for (const [name, body] of DRAWINGS as [string, string][]) {
    await page.setContent(`<body style="margin:0"><div style="width:400px">${drawingOf(body)}</div></body>`);
    const { data, channels } = decode(
      await page.screenshot({ clip: { x: 0, y: 0, width: 400, height: 400 } }),
    );
    const { distance } = parseSvg(drawingOf(body));
    for (let pixel = 0; pixel < 400 * 400; pixel++) {
      const [x, y] = [((pixel % 400) + 0.5) / 4, (Math.floor(pixel / 400) + 0.5) / 4];
      const isDark =
        [0.299, 0.587, 0.114].reduce((sum, share, k) => sum + share * data[channels * pixel + k], 0) < 128;
      assert.ok(
        isDark === distance(x, -y) < 0 || Math.abs(distance(x, -y)) < 0.25,
        `${name} differs at (${x}, ${y})`,
      );
    }
  }
  console.log(`${DRAWINGS.length} drawings are read as Chromium paints them.`);
}

/** What a visitor does, on a laptop and on a phone. */
async function visit(page: Page): Promise<void> {
  const { readings } = await frameFrom(page, 90);
  for (const k of [0, 2])
    assert.ok(
      Math.abs(readings[k].value / (readings[k].published as number) - 1) < 0.02,
      JSON.stringify(readings),
    );
  await page.screenshot({ path: 'output/browser-tunnel.png' });
  assert.ok(
    await page.evaluate("document.querySelector('#chart svg').getBoundingClientRect().bottom <= 800"),
    'The chart is off the screen.',
  );
  await page.selectOption('[name=show]', 'speed');
  await page.getByText('times the stream').waitFor();
  assert.ok((await frameFrom(page, 0)).t > 90, 'A change of colours restarted the run.');
  await drawAndErase(page);

  await page.setViewportSize({ width: 390, height: 800 });
  await page.click('#pause');
  await page.waitForTimeout(1500);
  await page.evaluate('frames_.length = 0');
  await page.waitForTimeout(1000);
  assert.equal(await page.evaluate('frames_.length'), 0);
  await page.click('#reset');
  assert.ok((await frameFrom(page, 0)).t < 5);

  await page.selectOption('[name=hold]', 'spring');
  await expectSameAsNode(page, tunnel({ ...defaults, hold: 'spring' }));
  await page.selectOption('[name=hold]', 'dragged');
  const { t } = await frameFrom(page, 3);
  await page
    .locator('canvas')
    .first()
    .click({ position: { x: 60, y: 10 } });
  // A body that is pulled upwards feels a force downwards.
  await page.waitForFunction(
    (time) => frames_.some((frame) => (frame.t ?? 0) > time && frame.readings[1].value < -1),
    t,
  );
  await frameFrom(page, t + 3);
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390);
  await page.screenshot({ path: 'output/browser-phone.png', fullPage: true });
  assert.equal(await page.getByRole('alert').textContent(), '');

  await page.setViewportSize({ width: 1280, height: 800 });
  await page.selectOption('[name=hold]', 'fixed');
  await page.selectOption('[name=show]', 'vorticity');
}

async function expectMessage(page: Page, text: RegExp): Promise<void> {
  await page.getByRole('alert').filter({ hasText: text }).waitFor();
  await page.evaluate('frames_.length = 0');
}

await build(site);
writeFileSync('output/disc.svg', drawingOf(DRAWINGS[0][1] as string));
const disc = new Uint8Array(1600).map((_, k) => (Math.hypot((k % 40) - 20, k / 40 - 20) < 15 ? 0 : 255));
writeFileSync('output/disc.png', encode({ width: 40, height: 40, channels: 1, data: disc }));
const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath });
setWarningHandler(() => {});
await compareDrawings(await browser.newPage());
for (const isolated of [true, false]) {
  const server = await preview({
    ...site,
    configFile: isolated ? undefined : false,
    preview: { host: '127.0.0.1', port: 0 },
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(240_000);
  const complaints: string[] = [];
  page
    .on('console', (entry) => complaints.push(entry.text()))
    .on('pageerror', (error) => complaints.push(error.message));
  await page.addInitScript("frames_ = []; addEventListener('frame', (event) => frames_.push(event.detail));");
  await page.goto(server.resolvedUrls?.local[0] as string);

  const { threads } = await expectSameAsNode(page, tunnel(defaults));
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  assert.equal((threads as number) > 1, isolated && cores > 1);
  if (isolated) await visit(page);

  await page.setInputFiles('[name=files]', {
    name: 'bad.dat',
    mimeType: 'text/plain',
    buffer: Buffer.from('0 0\n1 oops\n1 1\n0 1\n'),
  });
  await expectMessage(page, /line 2/);
  for (const path of ['examples/naca2412.dat', 'output/disc.png', 'output/disc.svg']) {
    await page.setInputFiles('[name=files]', path);
    await expectSameAsNode(
      page,
      tunnel({ ...defaults, body: 'file', files: [new File([readFileSync(path)], path)] }),
    );
  }

  await page.fill('[name=reynolds]', '1e6');
  await page.locator('[name=reynolds]').blur();
  await expectMessage(page, /from 1 to 1000/);

  await page.selectOption('[name=view]', 'masks');
  const [original, shifted, matched] = (await expectSameAsNode(page, compareMasks())).readings;
  assert.ok(shifted.value < original.value / 2 && matched.value < shifted.value / 2);
  await page.screenshot({ path: 'output/browser-masks.png' });

  await solveScans(page);

  assert.deepEqual(complaints, []);
  console.log(
    `${isolated ? 'Isolated' : 'Not isolated'}, threads: ${threads}. The page matches Node and the console is clean.`,
  );
  await page.close();
  await server.close();
}
await browser.close();
