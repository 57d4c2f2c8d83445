const { abs, max } = Math;

/** Random choices, the same for the same seed. */
export function dice(seed) {
  let bits = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    bits = (bits + 0x6d2b79f5) | 0;
    const mixed = Math.imul(bits ^ (bits >>> 15), bits | 1);
    return ((mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61))) >>> 0) / 2 ** 32;
  };
  return {
    next,
    within: (low, high) => low + (high - low) * next(),
    pick: (...choices) => choices[Math.floor(next() * choices.length)],
  };
}

/** Each kind of result's largest change, over the largest of its kind. A torque has the largest force on an arm of a body's size. */
export function differences(actual, expected) {
  const sizeOf = (name) =>
    max(...expected[name].flat().map(abs), name === 'torques' ? sizeOf('forces') : 1e-3);
  return Object.fromEntries(
    Object.keys(expected).map((name) => [
      name,
      max(...expected[name].flat().map((value, k) => abs(actual[name].flat()[k] - value))) / sizeOf(name),
    ]),
  );
}

/** The kinds of result that differ by more than a tolerance. */
export const mismatches = (actual, expected, tolerance) =>
  Object.entries(differences(actual, expected)).filter(([, error]) => !(error <= tolerance));

/** SCENES=300 npx jest scenes runs the scenes at length, and FIRST_SCENE says which seed to start from. */
export function seeds(usual) {
  const [count, first] = [Number(process.env.SCENES ?? usual), Number(process.env.FIRST_SCENE ?? 0)];
  return Array.from({ length: count }, (_, k) => first + k);
}
