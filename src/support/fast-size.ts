/** Whether the fast transform takes this many nodes: an even number with no prime factor above 5. */
export function isFastSize(n: number): boolean {
  if (n % 2 !== 0) return false;
  for (const prime of [2, 3, 5]) while (n % prime === 0) n /= prime;
  return n === 1;
}

/** The least fast size of at least n. */
export function fastSize(n: number): number {
  let size = Math.max(n, 4);
  while (!isFastSize(size)) size++;
  return size;
}
