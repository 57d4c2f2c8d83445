import { add, type MaybeComplex, scaled, subtract } from './complex';

const { PI, sin, sqrt, SQRT1_2 } = Math;

type Butterfly = (x: readonly MaybeComplex[], sign: number) => MaybeComplex[];

/** The small transform `y[k] = sum x[j] exp(sign 2 pi i j k / n)`, written out in full. */
export function butterfly(x: readonly MaybeComplex[], sign: number): MaybeComplex[] {
  return BUTTERFLIES[x.length](x, sign);
}

const two: Butterfly = ([a, b]) => [add(a, b), subtract(a, b)];

const three: Butterfly = ([a, b, c], sign) => {
  const sum = add(b, c);
  const middle = subtract(a, scaled(sum, 1 / 2));
  const side = scaled(subtract(b, c), sqrt(3) / 2);
  return [add(a, sum), add(middle, side, sign), add(middle, side, -sign)];
};

const four: Butterfly = ([a, b, c, d], sign) => {
  const [evenSum, evenDifference] = two([a, c], sign);
  const [oddSum, oddDifference] = two([b, d], sign);
  return [
    add(evenSum, oddSum),
    add(evenDifference, oddDifference, sign),
    subtract(evenSum, oddSum),
    add(evenDifference, oddDifference, -sign),
  ];
};

const five: Butterfly = ([a, b, c, d, e], sign) => {
  const [outerSum, outerDifference] = two([b, e], sign);
  const [innerSum, innerDifference] = two([c, d], sign);
  const [sum, difference] = two([outerSum, innerSum], sign);
  const [near, far] = two([subtract(a, scaled(sum, 1 / 4)), scaled(difference, sqrt(5) / 4)], sign);
  const [s1, s2] = [sin((2 * PI) / 5), sin((4 * PI) / 5)];
  const nearSide = add(scaled(outerDifference, s1), scaled(innerDifference, s2));
  const farSide = subtract(scaled(outerDifference, s2), scaled(innerDifference, s1));
  return [
    add(a, sum),
    add(near, nearSide, sign),
    add(far, farSide, sign),
    add(far, farSide, -sign),
    add(near, nearSide, -sign),
  ];
};

const eight: Butterfly = (x, sign) => {
  const even = four([x[0], x[2], x[4], x[6]], sign);
  const odd = four([x[1], x[3], x[5], x[7]], sign);
  const y: MaybeComplex[] = [];
  for (let k = 0; k < 4; k++) {
    // An eighth of a turn is (1 + i) / sqrt(2); the quarter turns that remain are free.
    const term = k % 2 ? scaled(add(odd[k], odd[k], sign), SQRT1_2) : odd[k];
    const turns = sign * (k >> 1);
    y[k] = add(even[k], term, turns);
    y[k + 4] = add(even[k], term, turns + 2);
  }
  return y;
};

const BUTTERFLIES: Record<number, Butterfly> = { 2: two, 3: three, 4: four, 5: five, 8: eight };
