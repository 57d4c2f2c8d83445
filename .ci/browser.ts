// Builds the live page and drives it in Chromium, with and without cross-origin isolation.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { chromium, type Page } from 'playwright-core';
import { build, preview } from 'vite';
import { compareMasks } from '../examples/browser/compare-masks';
import type { Frame, Settings, Simulation } from '../examples/browser/messages';
import { tunnel } from '../examples/browser/tunnel';

declare const frames_: Frame[];

const site = {
  root: 'examples/browser',
  logLevel: 'warn',
  build: { outDir: '../../output/browser', emptyOutDir: true },
} as const;
const defaults: Settings = {
  view: 'tunnel',
  body: 'cylinder',
  angle: 10,
  reynolds: 100,
  hold: 'fixed',
  show: 'vorticity',
};
const outline = readFileSync('examples/naca2412.dat');

/** Waits for the third frame of the latest run, and holds it against the same run on Node. */
async function expectSameAsNode(page: Page, simulation: Simulation): Promise<Frame> {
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
async function frameFrom(page: Page, t: number): Promise<Frame> {
  await page.evaluate('frames_.length = 0');
  return (await (
    await page.waitForFunction((time) => frames_.find((frame) => frame.t >= time), t)
  ).jsonValue()) as Frame;
}

/** What a visitor does, on a phone. */
async function visit(page: Page): Promise<void> {
  const { readings } = await frameFrom(page, 90);
  for (const k of [0, 2])
    assert.ok(
      Math.abs(readings[k].value / (readings[k].published as number) - 1) < 0.02,
      JSON.stringify(readings),
    );
  await page.screenshot({ path: 'output/browser-tunnel.png', fullPage: true });

  await page.setViewportSize({ width: 390, height: 800 });
  await page.click('#pause');
  await page.waitForTimeout(1500);
  await page.evaluate('frames_.length = 0');
  await page.waitForTimeout(1000);
  assert.equal(await page.evaluate('frames_.length'), 0);
  await page.click('#reset');
  assert.ok((await frameFrom(page, 0)).t < 5);

  await page.selectOption('[name=show]', 'dye');
  await page.selectOption('[name=hold]', 'spring');
  await expectSameAsNode(page, tunnel({ ...defaults, show: 'dye', hold: 'spring' }));
  await page.selectOption('[name=hold]', 'dragged');
  const { t } = await frameFrom(page, 3);
  await page
    .locator('canvas')
    .first()
    .click({ position: { x: 60, y: 10 } });
  // A body that is pulled upwards feels a force downwards.
  await page.waitForFunction(
    (time) => frames_.some((frame) => frame.t > time && frame.readings[1].value < -1),
    t,
  );
  await frameFrom(page, t + 3);
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390);
  await page.screenshot({ path: 'output/browser-phone.png', fullPage: true });
  assert.equal(await page.getByRole('alert').textContent(), '');

  await page.setViewportSize({ width: 1040, height: 760 });
  await page.selectOption('[name=hold]', 'fixed');
  await page.selectOption('[name=show]', 'vorticity');
}

async function expectMessage(page: Page, text: RegExp): Promise<void> {
  await page.getByRole('alert').filter({ hasText: text }).waitFor();
  await page.evaluate('frames_.length = 0');
}

await build(site);
const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath });
for (const isolated of [true, false]) {
  const server = await preview({
    ...site,
    configFile: isolated ? undefined : false,
    preview: { host: '127.0.0.1', port: 0 },
  });
  const page = await browser.newPage({ viewport: { width: 1040, height: 760 } });
  page.setDefaultTimeout(240_000);
  const complaints: string[] = [];
  page
    .on('console', (entry) => complaints.push(entry.text()))
    .on('pageerror', (error) => complaints.push(error.message));
  await page.addInitScript("frames_ = []; addEventListener('frame', (event) => frames_.push(event.detail));");
  await page.goto(server.resolvedUrls?.local[0] as string);

  const { threads } = await expectSameAsNode(page, tunnel(defaults));
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  assert.equal(threads > 1, isolated && cores > 1);
  if (isolated) await visit(page);

  await page.setInputFiles('[name=outline]', {
    name: 'bad.dat',
    mimeType: 'text/plain',
    buffer: Buffer.from('0 0\n1 oops\n'),
  });
  await expectMessage(page, /line 2/);
  await page.setInputFiles('[name=outline]', 'examples/naca2412.dat');
  await expectSameAsNode(
    page,
    tunnel({ ...defaults, body: 'file', outline: Uint8Array.from(outline).buffer }),
  );

  await page.fill('[name=reynolds]', '1e6');
  await page.locator('[name=reynolds]').blur();
  await expectMessage(page, /from 1 to 1000/);

  await page.selectOption('[name=view]', 'masks');
  const [original, shifted, matched] = (await expectSameAsNode(page, compareMasks())).readings;
  assert.ok(shifted.value < original.value / 2 && matched.value < shifted.value / 2);
  await page.screenshot({ path: 'output/browser-masks.png' });

  assert.deepEqual(complaints, []);
  console.log(
    `${isolated ? 'Isolated' : 'Not isolated'}, threads: ${threads}. The page matches Node and the console is clean.`,
  );
  await page.close();
  await server.close();
}
await browser.close();
