import { type Expression, parseExpressionAt } from "npm:acorn@8.19.2";

/** A JavaScript expression as the parser gives it. */
export type { Expression };

/** One statement: `name = …`, `name(a, b) = …`, `dt(field) = …` or `after(field) = …`. */
export interface Statement {
  readonly name: string;
  /** The names in brackets on the left, if there are brackets. */
  readonly parameters?: readonly string[];
  readonly body: Expression;
  /** Where its left side starts and ends in the text. */
  readonly start: number;
  readonly end: number;
}

/** What a name in an equation looks like. */
export const NAME = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

/** An error that gives the line and the term. Lines count from the first that is not blank. */
export function mistake(text: string, { start, end }: { start: number; end: number }, problem: string): SyntaxError {
  const line = text.slice(0, start).trimStart().split("\n").length;
  const term = text.slice(start, end).replace(/\s+/g, " ").trim();
  const shown = term.length > 90 ? `${term.slice(0, 87)}...` : term;
  return new SyntaxError(`Cannot read equations: line ${line}, in "${shown}": ${problem}`);
}

/** The line that holds a position, or the last one with any text before it. */
function lineAround(text: string, position: number): { start: number; end: number } {
  const inside = Math.min(position, text.trimEnd().length - 1);
  const end = text.indexOf("\n", inside);
  return { start: text.lastIndexOf("\n", inside - 1) + 1, end: end < 0 ? text.length : end };
}

const BLANK = /(?:\s|;|\/\/.*|\/\*[^]*?\*\/)*/y;
const LEFT_SIDE = /([\p{L}_][\p{L}\p{Nd}_]*)[ \t]*(?:\(([^()\n]*)\))?\s*=(?![=>])/uy;

function skipBlank(text: string, position: number): number {
  BLANK.lastIndex = position;
  return position + BLANK.exec(text)![0].length;
}

function readBody(text: string, start: number, position: number): Expression {
  try {
    return parseExpressionAt(text, position, { ecmaVersion: 2022, preserveParens: true });
  } catch (error) {
    const { pos: blamed = position, raisedAt, message } = error as { pos?: number; raisedAt: number; message: string };
    const pos = message.startsWith("Assigning") ? raisedAt - 1 : blamed;
    const line = lineAround(text, pos);
    const before = text.slice(start, line.start);
    const unclosed = (part: string): boolean => part.split("(").length > part.split(")").length;
    // A statement left unfinished runs on into the next, where the parser first notices.
    LEFT_SIDE.lastIndex = skipBlank(text, line.start);
    const ranOn = line.start > start && LEFT_SIDE.test(text);
    const place = ranOn ? lineAround(text, start + before.trimEnd().length - 1) : line;
    if (unclosed(text.slice(start, place.end)) && (ranOn || pos >= text.trimEnd().length)) {
      throw mistake(text, place, 'a "(" is never closed; add the missing ")"');
    }
    if (ranOn || pos >= text.trimEnd().length) throw mistake(text, place, "the expression is unfinished; complete it");
    if (text.startsWith("**", pos)) throw mistake(text, line, "a minus before a power needs brackets; write -(a ** b)");
    const cause = message.replace(/ \(\d+:\d+\)$/, "").toLowerCase();
    throw mistake(text, line, `${cause} at "${text.slice(pos, pos + 8).split("\n")[0]}"; write JavaScript arithmetic`);
  }
}

/** Splits equation text into statements. An expression may run over several lines, as in JavaScript. */
export function parseEquations(text: string): Statement[] {
  const statements: Statement[] = [];
  for (let start = skipBlank(text, 0); start < text.length;) {
    LEFT_SIDE.lastIndex = start;
    const left = LEFT_SIDE.exec(text);
    if (!left) {
      const stray = text.slice(start, start + 12).split("\n")[0];
      const previous = statements.at(-1)?.body.end;
      const problem = previous !== undefined && !text.slice(previous, start).includes("\n")
        ? `"${stray}" does not continue the expression; is an operator missing, or a bracket too many?`
        : 'a statement must read "name = …" or "dt(field) = …"';
      throw mistake(text, lineAround(text, start), problem);
    }
    const end = start + left[0].length;
    const parameters = left[2]?.split(",").map((name) => name.trim());
    if (parameters?.some((name, index) => !NAME.test(name) || parameters.indexOf(name) < index)) {
      throw mistake(text, { start, end }, "the brackets on the left must hold distinct names, separated by commas");
    }
    const body = readBody(text, start, end);
    statements.push({ name: left[1], parameters, body, start, end });
    start = skipBlank(text, body.end);
  }
  return statements;
}
