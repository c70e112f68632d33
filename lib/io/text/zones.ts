/** Time zones by their abbreviations. */

/** Hours ahead of UTC, for the names that mean one thing only. CST, BST, IST and AST each mean several. */
export const ZONE_HOURS: ReadonlyMap<string, number> = new Map(Object.entries({
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3, msk: 3 },
  ...{ edt: -4, est: -5, cdt: -5, mdt: -6, mst: -7, pdt: -7, pst: -8, akdt: -8, akst: -9, hst: -10 },
  ...{ wib: 7, sgt: 8, hkt: 8, awst: 8, jst: 9, kst: 9, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
}));

/** The source of a pattern for those names, and for any other standard or daylight time, in lower case. */
export const ZONE_NAME = `${[...ZONE_HOURS.keys()].join("|")}|[a-z]{1,3}[sd]t`;

const ZONE_CELL = new RegExp(`^(${ZONE_NAME.toUpperCase()})$`);

/** Whether a cell names a zone, as "EST" does. Those that are also words, such as a flag "WET", are left out. */
export function isZone(cell: string): boolean {
  return ZONE_CELL.test(cell) && !/^(Z|WET|[EL]AST|[BRTW]EST|LOST)$/.test(cell);
}

/** The name of a zone other than UTC in some words, if there is one. */
export function localZoneIn(text: string): string | undefined {
  return text.split(/[^A-Za-z]+/).find((word) =>
    /^(local|lst|ldt)$/i.test(word) || (isZone(word) && ZONE_HOURS.get(word.toLowerCase()) !== 0)
  );
}
