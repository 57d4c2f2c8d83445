const [SLOW, LONG] = [0.1, 100];

/**
 * The fraction of a stream's speed at which a steady solver's preconditioner takes a wave to be carried. On a graded grid the short waves
 * live at the bodies, where the flow is slow, and only those much longer than `LONG` of the finest cells are carried by all of it.
 * That saves half the products, or more at a high Re.
 *
 * @param phase - The wavenumber times the finest spacing; 0 on a uniform grid.
 */
export function carriedFraction(phase: number): number {
  return SLOW + (1 - SLOW) / (1 + LONG * phase);
}
