import { decode } from 'fast-png';
import ndarray from 'ndarray';
import { circle, RK4Stepper } from 'volume-penalization';
import { plotLines, renderPixels, renderPng, renderSvg, showProgress, toGif } from 'volume-penalization/plot';
import { box, solid } from '../helpers';

const grid = box(40, 20, 4, 2);
const bare = { frame: false, size: 200 };
const colour = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
const hostile = '<script>&"\u0001';

describe('fields', () => {
  test('have y up and true aspect, and zero is white between blue and red', () => {
    const picture = renderPixels(
      grid,
      grid.sample((x, y) => (y > 0.3 ? 3 : x < -1 ? -1 : 0)),
      bare,
    );
    expect([picture.width, picture.height]).toEqual([200, 100]);
    const [top, left, zero] = [
      [100, 15],
      [20, 80],
      [150, 80],
    ].map(([x, y]) => colour(picture, x, y));
    expect(top[0] - top[2]).toBeGreaterThan(50);
    expect(left[2] - left[0]).toBeGreaterThan(50);
    expect(Math.min(...zero)).toBeGreaterThan(235);
  });

  test('keep zero white in a lopsided range', () => {
    expect(
      Math.min(...colour(renderPixels(grid, grid.field(), { ...bare, range: [-1, 5] }), 9, 9)),
    ).toBeGreaterThan(235);
  });

  test('show a single NaN, even on a grid finer than the picture', () => {
    const fine = box(1000, 1000);
    const field = fine.field();
    field.set(250, 750, NaN);
    expect(colour(renderPixels(fine, field, { frame: false, size: 40 }), 10, 10)).toEqual([255, 0, 255]);
  });

  test('outline a body where it is at that time, across the edge', () => {
    const bodies = solid(
      grid,
      circle({ radius: 0.51 }),
      { nu: 1, eta: 1e-3 },
      { motion: (t) => ({ offset: [t, 0] }) },
    );
    const picture = renderPixels(grid, grid.field(), { ...bare, colors: 'diverging', bodies, t: 2 });
    expect([25, 174, 125].map((x) => colour(picture, x, 50)[0] < 60)).toEqual([true, true, false]);
    expect(() => renderPixels(grid, grid.field(), { bodies })).toThrow(/where a moving body is/);
  });

  test('are the same pixels in a PNG', () => {
    const [field, options] = [grid.sample((x) => x), { title: 'Ω é ^', size: 100 }];
    expect(
      Buffer.from(decode(renderPng(grid, field, options)).data).equals(
        Buffer.from(renderPixels(grid, field, options).data),
      ),
    ).toBe(true);
  });

  test('keep a title as text in SVG, and label the colour bar', () => {
    const svg = renderSvg(
      grid,
      grid.sample((x) => 500 * x),
      { title: hostile },
    );
    expect(svg).toContain('>&lt;script&gt;&amp;&quot;\ufffd<');
    expect(svg).toMatch(/>1000<.*>\u22121000<|>\u22121000<.*>1000</s);
  });
});

describe('line plots', () => {
  const axes = {
    x: { log: true, range: [1, 100] },
    y: { log: true, range: [1e-4, 1] },
    width: 200,
    height: 400,
  };

  test('place points on log axes, leave gaps, and draw a reference slope parallel to its power law', () => {
    const svg = plotLines(
      { x: [1, 10, 20, 100], y: [1, 1e-2, NaN, 1e-4], label: hostile },
      { ...axes, slopes: [-2] },
    );
    expect(svg).toContain('d="M80 40L180 240M280 440"');
    const [x0, y0, x1, y1] = /d="M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)" stroke="#666666"/
      .exec(svg)
      .slice(1)
      .map(Number);
    expect((y1 - y0) / (x1 - x0)).toBeCloseTo(2, 2);
    expect(svg).not.toMatch(/<script|NaN/);
  });

  test('refuse what they cannot draw', () => {
    expect(() => plotLines({ x: [1, 2], y: [1, 0] }, axes)).toThrow(/log axis/);
    expect(() => plotLines({ x: [1, 2], y: [1] })).toThrow(/one length/);
    expect(() => plotLines({ x: [1, 2], y: [1, 2] }, { slopes: [1] })).toThrow(/log-log/);
  });
});

test('a GIF has its size, and a delay for each frame', () => {
  const frames = [0, 1, 2].map((t) =>
    renderPixels(
      grid,
      grid.sample((x) => Math.sin(x - t)),
      bare,
    ),
  );
  const gif = Buffer.from(toGif(frames, { framesPerSecond: 10 }));
  expect([gif.toString('latin1', 0, 6), gif.readUInt16LE(6), gif.readUInt16LE(8)]).toEqual([
    'GIF89a',
    200,
    100,
  ]);
  expect(gif.toString('hex').match(/21f904..0a00/g)).toHaveLength(3);
  expect(() => toGif([frames[0], renderPixels(grid, grid.field())])).toThrow(/frame 1/);
});

test('progress shows time, rate and time left on a terminal, and nothing in a pipe', () => {
  let now = 0;
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now);
  const [terminal, pipe] = [true, false].map((isTTY) => {
    const written = [];
    const observers = [
      () => (now += 500),
      showProgress({ label: 'run', stream: { isTTY, write: (text) => written.push(text) } }),
    ];
    new RK4Stepper((t, u, dudt) => dudt.set(0, 1)).advance(
      { t: 0, u: ndarray(new Float64Array(1)) },
      { to: 10, dt: 1, observers },
    );
    return written;
  });
  clock.mockRestore();
  expect(terminal).toContain('\rrun: 40 %, t = 4 of 10, 2 steps/s, 0:03 left\x1b[K');
  expect(terminal.at(-1)).toBe('\r\x1b[K');
  expect(pipe).toEqual([]);
});

test('a GIF at 30 frames a second lasts a second for 30 frames', () => {
  const frame = renderPixels(grid, grid.field(), { frame: false, size: 16 });
  const gif = Buffer.from(toGif(Array(30).fill(frame), { framesPerSecond: 30 })).toString('hex');
  const delays = [...gif.matchAll(/21f904..(..)00/g)].map(([, hex]) => parseInt(hex, 16));
  expect(delays.reduce((a, b) => a + b)).toBe(100);
});

test('each Greek letter has a glyph of its own, and micro is mu', () => {
  const drawn = (title) =>
    Buffer.from(renderPixels(grid, grid.field(), { title, size: 32 }).data).toString('hex');
  const letters = [...'?αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ'];
  expect(new Set(letters.map(drawn)).size).toBe(letters.length);
  expect(drawn('\u00b5ΑΡΧ')).toBe(drawn('μAPX'));
});

test('the two-slope map gives each sign its whole half', () => {
  const field = grid.sample((x) => (x < -1 ? -0.1 : x > 1 ? 5 : 0));
  const even = grid.sample((x) => (x < -1 ? -1 : x > 1 ? 1 : 0));
  const [lopsided, balanced] = [
    renderPixels(grid, field, { ...bare, colors: 'two-slope' }),
    renderPixels(grid, even, bare),
  ];
  for (const x of [20, 100, 180]) expect(colour(lopsided, x, 50)).toEqual(colour(balanced, x, 50));
});

test('the streamlines of a solid rotation are circles', () => {
  const picture = renderPixels(grid, grid.field(), {
    ...bare,
    colors: 'diverging',
    streamlines: grid.sample((x, y) => x * x + y * y),
    streamlineCount: 8,
  });
  const isDark = (x, y) => Math.max(...colour(picture, x, y)) < 150;
  const darkAt = (dx, dy) =>
    Array.from({ length: 44 }, (_, r) => r).filter((r) => isDark(100 + dx * r, 50 + dy * r));
  const [along, across] = [darkAt(1, 0), darkAt(0, 1)];
  expect(along.length).toBeGreaterThan(0);
  expect(across).toEqual(along);
});

test('solids are left blank, and their values do not set the colours', () => {
  const [grid, disc] = [box(32, 32, 4), circle({ center: [1, 0.5], radius: 0.8 })];
  const [wild, tame] = [1e6, 0].map((inside) => {
    const field = grid.sample((x, y) => (disc.distance(x, y) < -0.3 ? inside : x));
    return renderPixels(grid, field, { solids: disc, frame: false, size: 64 }).data;
  });
  expect(wild).toEqual(tame);
  expect([...wild.slice(4 * (24 * 64 + 48)).slice(0, 3)]).toEqual([214, 214, 214]);
});
