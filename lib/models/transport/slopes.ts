/** Slopes across a cell, from the jump `near` at the face in question and the jump `far` at the cell's other face. */

const limited = (size: string): string => `far * near > 0 ? (near > 0 ? 1 : -1) * ${size} : 0`;

/** The limiters, which make no new extremes. See Sweby (1984) and Koren (1993). */
export const LIMITERS: Readonly<Record<"minmod" | "mc" | "superbee" | "van-leer" | "koren", string>> = {
  "minmod": limited("min(abs(far), abs(near))"),
  "mc": limited("min(2 * min(abs(far), abs(near)), abs(far + near) / 2)"),
  "superbee": limited("min(2 * min(abs(far), abs(near)), max(abs(far), abs(near)))"),
  "van-leer": "far * near > 0 ? 2 * far * near / (far + near) : 0",
  "koren": limited("min(2 * min(abs(far), abs(near)), abs(far + 2 * near) / 3)"),
};
