import fc from 'fast-check';
import { FormatError, parseSvg, parseSvgPath } from 'volume-penalization/io';
import { DRAWINGS, page } from './pages';
import { between, errorOf, property, warningsOf } from '../helpers';

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-200 -200 400 400">${body}</svg>`;
const expectBounds = (shape, bounds) =>
  shape.bounds.flat().forEach((value, k) => expect(value).toBeCloseTo(bounds.flat()[k], 3));

test.each([
  ['<rect x="1" y="2" width="3" height="4" rx="1"/>', [1, 4], [-6, -2]],
  ['<ellipse cx="1" cy="1" rx="2" ry="1"/>', [-1, 3], [-2, 0]],
  ['<polygon points="0,0 010,0 0,5"/>', [0, 10], [-5, 0]],
  ['<rect width="1.25%" height="1"/><circle cx="8" r="1"/>', [0, 9], [-1, 1]],
  ['<g transform="translate(5 0)"><rect width="2" height="1" transform="rotate(90)"/></g>', [4, 5], [-2, 0]],
  ['<rect width="1" height="1" transform="scale(2,3) skewX(45)"/>', [0, 4], [-3, 0]],
  ['<defs><rect id="a" width="1" height="1"/></defs><use href="#a" x="3" y="1"/>', [3, 4], [-2, -1]],
  ['<style>.h{display:none}</style><circle class="h" r="9"/><circle r="1"/>', [-1, 1], [-1, 1]],
  ['<rect width="10" height="10" fill="#fff"/><circle cx="5" cy="5" r="1"/>', [4, 6], [-6, -4]],
])('%s lies where it is drawn', (body, xs, ys) => expectBounds(parseSvg(svg(body)), [xs, ys]));

test('a circle under any similarity is a circle, to 1e-4 of its size', () => {
  property(
    [between(-180, 180), between(0.01, 100), between(-5, 5), between(0, 6.3)],
    (turn, scale, x, angle) => {
      const { distance } = parseSvg(
        svg(
          `<g transform="translate(${x} 1) rotate(${turn})"><circle r="1" transform="scale(${scale})"/></g>`,
        ),
      );
      expect(Math.abs(distance(x + scale * Math.cos(angle), scale * Math.sin(angle) - 1))).toBeLessThan(
        2e-4 * scale,
      );
    },
  );
});

test('fill rules and white paint make holes, and overlapping paths make none', () => {
  const nested = 'M0 0h6v6h-6zM2 2h2v2h-2z';
  const atMiddle = (body) => parseSvg(svg(body)).distance(3, -3);
  expect(atMiddle(`<path d="${nested}"/>`)).toBeLessThan(0);
  expect(atMiddle(`<g style="fill-rule:evenodd"><path d="${nested}"/></g>`)).toBeCloseTo(1, 9);
  expect(
    atMiddle('<rect width="6" height="6"/><rect x="2" y="2" width="2" height="2" fill="white"/>'),
  ).toBeCloseTo(1, 9);
  expect(
    atMiddle('<g fill-rule="evenodd"><rect width="4" height="6"/><rect x="2" width="4" height="6"/></g>'),
  ).toBeLessThan(0);
  expectBounds(parseSvgPath('M0 0h010v02z'), [
    [0, 10],
    [-2, 0],
  ]);
});

test('what is left out is named', () => {
  const [{ code, message }] = warningsOf(() => parseSvg(svg('<circle r="1"/><text>A</text><image/>')));
  expect([code, message]).toEqual(['skipped', expect.stringContaining('text, image')]);
  expect(() => parseSvg(svg('<text>A</text>'))).toThrow(/no filled shape.*text/);
});

test('a clone of itself, and any cut or changed character, gives a shape or a FormatError', () => {
  expect(errorOf(() => parseSvg(svg('<g id="a"><use href="#a"/></g>')))).toBeInstanceOf(FormatError);
  const text = svg(
    '<g transform="matrix(1 0 0 2 1 1)"><path d="M0 0h3a1 1 0 0 1 1 2z"/><rect width="2" height="1"/></g>',
  );
  property(
    [fc.nat(text.length), fc.constantFrom('', ' ', '-', '<', '"', 'e999', '0', '%')],
    (at, piece) => {
      let outcome;
      try {
        warningsOf(
          () =>
            (outcome = Number.isFinite(
              parseSvg(text.slice(0, at) + piece + text.slice(at + 1)).distance(1, 1),
            )),
        );
      } catch (error) {
        outcome = error instanceof FormatError;
      }
      expect(outcome).toBe(true);
    },
    600,
  );
});

test.each(DRAWINGS)('%s is read as it looks, with no warning', (_, body, solid, fluid) => {
  let shape;
  expect(warningsOf(() => (shape = parseSvg(page(body))))).toEqual([]);
  expect([...solid, ...fluid].map(([x, y]) => shape.distance(x, -y) < 0)).toEqual([
    ...solid.map(() => true),
    ...fluid.map(() => false),
  ]);
});

describe('hairlines', () => {
  const hair = (body) => parseSvg(page(`<g fill="none" stroke="#000" stroke-width=".3">${body}</g>`));
  const line = (...ends) => `<path d="M${ends.join(' ')}"/>`;

  test('lines that close a region outline it, in any order and direction, and an outline inside is a hole', () => {
    const sides = [
      line(20, 20, 80, 20),
      line(20, 80, 80, 80),
      line(80, 80, 80, 20.1),
      line(20, 20, 20, 80),
    ].join('');
    const { distance } = hair(
      `${sides}<circle cx="50" cy="50" r="10"/><circle cx="50" cy="50" r="10"/><circle cx="50" cy="50" r="3"/>`,
    );
    [
      [10, 10],
      [25, -5],
      [42, 2],
      [50, -3],
    ].forEach(([x, expected]) => expect(distance(x, -50)).toBeCloseTo(expected, 2));
  });

  test('lines that cross close a region too, and loose ends stay as thin as they are', () => {
    const { distance } = hair(
      [line(10, 20, 90, 20), line(10, 80, 90, 80), line(20, 10, 20, 90), line(80, 10, 80, 90)].join(''),
    );
    [
      [50, 50, -30],
      [15, 50, 5],
      [12, 21, 0.85],
    ].forEach(([x, y, expected]) => expect(distance(x, -y)).toBeCloseTo(expected, 1));
  });

  test('a hairline round a fill adds nothing to it', () => {
    expectBounds(
      parseSvg(
        page(
          '<rect x="20" y="20" width="40" height="30" fill="#729fcf" stroke="#3465a4" stroke-width=".3"/>',
        ),
      ),
      [
        [20, 60],
        [-50, -20],
      ],
    );
  });
});

test('a page in millimetres gives its scale', () => {
  const scaleOf = (size) => parseSvg(`<svg ${size}><circle cx="5" cy="5" r="4"/></svg>`).metresPerUnit;
  expect(scaleOf('width="210mm" height="100mm" viewBox="0 0 21 10"')).toBeCloseTo(0.01, 12);
  expect(scaleOf('width="1in" height="1in"')).toBeCloseTo(0.0254 / 96, 12);
  expect(scaleOf('width="210" viewBox="0 0 21 10"')).toBeUndefined();
});
