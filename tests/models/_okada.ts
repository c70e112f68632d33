import { okada, planeGrid } from "../../mod.ts";

/** The vertical displacements in Table 2 of Okada (1985), for a fault 3 long and 2 wide with its foot 4 deep. */
export const OKADA_TABLE = [
  { name: "case 2, strike slip", at: [2, 3], dip: 70, motion: { rake: 0, slip: 1 }, uplift: -2.747e-3 },
  { name: "case 2, dip slip", at: [2, 3], dip: 70, motion: { rake: 90, slip: 1 }, uplift: -3.564e-2 },
  { name: "case 2, tensile", at: [2, 3], dip: 70, motion: { rake: 0, slip: 0, opening: 1 }, uplift: 3.214e-3 },
  { name: "case 3, strike slip", at: [0, 0], dip: 90, motion: { rake: 0, slip: 1 }, uplift: 0 },
  { name: "case 3, dip slip", at: [0, 0], dip: 90, motion: { rake: 90, slip: 1 }, uplift: 0 },
  { name: "case 3, tensile", at: [0, 0], dip: 90, motion: { rake: 0, slip: 0, opening: 1 }, uplift: -1.606e-2 },
];

/** Our value for a row of the table, with the whole picture turned to some strike. */
export function okadaCase({ at, dip, motion }, strike = 90): number {
  const [turn, tilt] = [strike, dip].map((degrees) => degrees * Math.PI / 180);
  const [along, left] = [at[0] - 1.5, at[1] - (dip === 90 ? 0 : 2 * Math.cos(tilt))];
  const point = strike === 90
    ? [along, left]
    : [along * Math.sin(turn) - left * Math.cos(turn), along * Math.cos(turn) + left * Math.sin(turn)];
  const cell = planeGrid({ size: [1, 1], extent: [1, 1], origin: point.map((middle) => middle - 0.5) });
  return okada(cell, { x: 0, y: 0, depth: 4 - 2 * Math.sin(tilt), length: 3, width: 2, strike, dip, ...motion }).values
    .data[0];
}
