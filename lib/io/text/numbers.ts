/** Numbers as people, spreadsheets and Fortran write them. */

/** The character between the whole part and the fraction. */
export type DecimalMark = "." | ",";

const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Enough for the largest double written out in full. */
const LONGEST = 400;
/** Fortran drops the E from an exponent of three digits. */
const SPELLED = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[edq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i;
const MISSING = /^(|[+-]?nan(\(\w*\))?|na|n\/a|#n\/a|#nv|null|none|nodata|missing|-+|–|—|\*+|-?1\.#(ind|qnan)\d*)$/i;

/** Whether a cell says that it has no value. Buoy records say it with "MM". */
export function isMissingMark(text: string): boolean {
  return text === "MM" || MISSING.test(text);
}

function spelledNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST || (mark === "," && text.includes("."))) return NaN;
  const parts = SPELLED.exec(text.replace(mark, ".").replace(/^[−–]/, "-").replace("−", "-"));
  const value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/**
 * The number in a stretch of text, correctly rounded, or NaN if it holds anything else. Up to 15 digits with a small
 * exponent need one exact operation (Clinger 1990), and no substring.
 */
export function parseNumber(text: string, mark: DecimalMark, start = 0, end: number = text.length): number {
  const [point, first] = [mark.charCodeAt(0), text.charCodeAt(start)];
  let at = first === 45 || first === 43 ? start + 1 : start;
  let mantissa = 0, digits = 0, pointAfter = -1;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      mantissa = mantissa * 10 + (code - 48);
      digits++;
    } else if (code === point && pointAfter < 0) pointAfter = digits;
    else break;
  }
  let power = pointAfter < 0 ? 0 : pointAfter - digits;
  if (end - at === 4 && (text.charCodeAt(at) | 33) === 101) {
    const sign = 44 - text.charCodeAt(at + 1), tens = text.charCodeAt(at + 2) - 48, ones = text.charCodeAt(at + 3) - 48;
    if (Math.abs(sign) === 1 && tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9) {
      power += sign * (10 * tens + ones);
      at = end;
    }
  }
  if (at < end || digits === 0 || mantissa >= 2 ** 53 || Math.abs(power) > 22) {
    return spelledNumber(text.slice(start, end), mark);
  }
  const size = power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power];
  return first === 45 ? -size : size;
}
