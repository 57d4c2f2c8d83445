import ndarray from 'ndarray';
import { carriedFraction } from '../../axis/modes/carried';
import { slowestRate, suitsOseen } from '../../flow/fluid';
import type { Preconditioner } from '../../time/equation';
import type { Problem } from './problem';

const { abs, hypot, max, min } = Math;

/**
 * The Oseen operator's inverse, `1 / (nu k^2 + floor + shift + U d/dx)`, with `floor = U / L + nu / L^2` for a box of size L. The stream is
 * taken along its main axis, where d/dx turns each pair of slots.
 */
export function oseen(problem: Problem, mean: readonly number[]): Preconditioner | undefined {
  const { modes, meanFlow, nu, advection } = problem;
  const { grid, length } = modes;
  const along = mean.findIndex((part) => abs(part) === max(...mean.map(abs)));
  const speed = meanFlow.isHeld && advection ? mean[along] : 0;
  const isGraded = grid.axes.some(({ uniform }) => !uniform);
  if (!suitsOseen(problem, abs(speed))) return undefined;

  const [floor, finest] = [slowestRate(problem, abs(speed), nu), isGraded ? min(...grid.spacing) : 0];
  const [decay, turning, weights] = [
    new Float64Array(length),
    new Float64Array(length),
    new Float64Array(3 * length),
  ];
  modes.forEach((at, k, slots) => {
    const size = hypot(k[0], k[1], k[2]);
    decay[at] = floor + nu * size * size;
    turning[at] = (slots[along] % 2 ? -1 : 1) * carriedFraction(finest * size) * speed * k[along];
    for (let i = at; i < weights.length; i += length) weights[i] = hypot(decay[at], turning[at]);
  });
  if (meanFlow.isHeld) meanFlow.write([0, 0, 0], weights);
  const stride = modes.at(Number(along === 0), Number(along === 1), Number(along === 2));
  const partners = new Int32Array(length).map((_, at) =>
    Math.floor(at / stride) % 2 ? at - stride : at + stride,
  );
  return {
    weights: ndarray(weights),
    apply({ data: residual }, { data: out }, shift) {
      for (let at = 0; at < length; at++) {
        const a = decay[at] + shift;
        const b = turning[at];
        // Padding has no weight, so rounding could grow there unseen.
        const inverse = decay[at] > 0 ? 1 / (a * a + b * b) : 0;
        for (let first = 0; first < out.length; first += length)
          out[first + at] = (a * residual[first + at] - b * residual[first + partners[at]]) * inverse;
      }
    },
  };
}
