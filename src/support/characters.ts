/**
 * Text by its character codes. A minifier writes any escape above 127 as the character itself, which a page that declares no
 * charset then misreads. So the source holds no such string.
 */
export function characters(...codes: number[]): string {
  return String.fromCharCode(...codes);
}

export const MINUS = /* @__PURE__ */ characters(0x2212);
