/** A made-up sandstone of n^3 voxels, x fastest: overlapping grains of 1, and a fifth of it pores of 0. It repeats with its box. */
export function sandstone(n: number, radius = 8): Uint8Array<ArrayBuffer> {
  const solid = new Uint8Array(n ** 3);
  let seed = n;
  const next = (): number => (n * (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0)) / 2 ** 32;
  for (let pores = n ** 3; pores > 0.2 * n ** 3;) {
    const [cx, cy, cz] = [next(), next(), next()].map((centre) => centre + n);
    for (let z = Math.ceil(cz - radius); z < cz + radius; z++)
      for (let y = Math.ceil(cy - radius); y < cy + radius; y++)
        for (let x = Math.ceil(cx - radius); x < cx + radius; x++) {
          const v = (x % n) + n * ((y % n) + n * (z % n));
          if (!solid[v] && (x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2 < radius ** 2)
            [solid[v], pores] = [1, pores - 1];
        }
  }
  return solid;
}
