import { checkOptions, pair, positive, refuse } from '../../support/checks';
import type { Vector } from '../../support/vector';
import { fromRings } from './polygon';
import type { Shape } from './shape';

const { atan, cos, PI, sin, sqrt } = Math;

/** Points on each surface. The outline then lies within 3e-6 chords of the curve. */
const POINTS = 400;

/**
 * A NACA four-digit section, such as `naca('2412')`, with its chord along +x (Jacobs, Ward and Pinkerton,
 * NACA Report 460). The last thickness coefficient is -0.1036, which closes the trailing edge.
 * The chord defaults to 1 and the leading edge to the origin.
 */
export function naca(digits: string, options: { chord?: number; leadingEdge?: Vector } = {}): Shape {
  checkOptions('naca', options, ['chord', 'leadingEdge']);
  if (typeof digits !== 'string' || !/^(0\d|[1-9][1-9])(?!00)\d\d$/.test(digits)) {
    refuse(
      'naca',
      'the section',
      "four digits such as '0012' or '2412', with a thickness and a place for any camber",
      digits,
    );
  }
  const chord = positive('naca', 'chord', options.chord ?? 1);
  const [x0, y0] = pair('naca', 'leadingEdge', options.leadingEdge ?? [0, 0]);
  const [camber, crest, thickness] = [+digits[0] / 100, +digits[1] / 10, +digits.slice(2) / 100];

  const outline = Array.from({ length: 2 * POINTS }, (_, k): Vector => {
    const x = (1 + cos((PI * k) / POINTS)) / 2;
    const half =
      5 * thickness * (0.2969 * sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
    const bend = camber / (x < crest ? crest : 1 - crest) ** 2;
    const height = camber - bend * (x - crest) ** 2;
    const slope = atan(2 * bend * (crest - x));
    const offset = k < POINTS ? half : -half;
    return [x0 + chord * (x - offset * sin(slope)), y0 + chord * (height + offset * cos(slope))];
  });
  return fromRings(`NACA ${digits}`, [outline], 'evenodd');
}
