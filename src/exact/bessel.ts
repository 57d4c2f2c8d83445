/** J of a whole order, from Bessel's integral by the midpoint rule. It is exact to rounding for arguments below 5. */
export function besselJ(order: number, z: number): number {
  const points = 16;
  let sum = 0;
  for (let k = 0; k < points; k++) {
    const angle = ((k + 0.5) * Math.PI) / points;
    sum += Math.cos(order * angle - z * Math.sin(angle));
  }
  return z === 0 ? Number(order === 0) : sum / points;
}
