/** The members of a sweep, and the rows of the table that they fill. */
import { type Checks, isPlainObject, show } from "../../support/mod.ts";

/** The parameters of one member. */
export type Parameters = Readonly<Record<string, unknown>>;

/** One value of a table. */
export type Cell = number | string | boolean | null;

/** One row of a sweep's table: a member's parameters, and what it returned or else its `error`. */
export type SweepRow = Record<string, Cell>;

/** What became of a member: its rows without the parameters. */
export type Outcome = readonly SweepRow[];

const MOST_MEMBERS = 1e6;

/** Every combination of some lists, the last varying fastest; or the members of a list as they are. */
export function listMembers(parameters: unknown, check: Checks): Parameters[] {
  if (Array.isArray(parameters)) return parameters.map((member, index) => check.record(`member ${index}`, member));
  let members: Parameters[] = [{}];
  for (const [name, list] of Object.entries(check.record("parameters", parameters as Parameters))) {
    const values = Array.isArray(list) || ArrayBuffer.isView(list) ? Array.from(list as ArrayLike<unknown>) : [];
    if (values.length === 0) {
      throw check.type(`parameters.${name} must be an array of values, got ${show(list)}; put what is fixed in given`);
    }
    if (members.length * values.length > MOST_MEMBERS) {
      throw check.range(`over ${MOST_MEMBERS} combinations; use fewer values`);
    }
    members = members.flatMap((member) => values.map((value) => ({ ...member, [name]: value })));
  }
  return members;
}

const isCell = (value: unknown): value is Cell =>
  value === null || ["number", "string", "boolean"].includes(typeof value);

/** A parameter as a table shows it: a scheme or a field by its name. */
export function cellOf(value: unknown): Cell {
  return isCell(value) ? value : (value as { name?: string } | undefined)?.name || show(value);
}

/** What a member returned, as rows. */
export function rowsOf(returned: unknown): Outcome {
  return (Array.isArray(returned) ? returned : [returned]).map((row) => {
    if (isCell(row)) return { value: row };
    const odd = isPlainObject(row) ? Object.entries(row).find(([, value]) => !isCell(value)) : ["the result", row];
    if (!odd) return row;
    throw new TypeError(
      `Cannot tabulate: ${odd[0]} is ${show(odd[1])}; return numbers and strings, as in { peak: 1.2 }`,
    );
  });
}

/** The outcome of a member that threw. */
export function failure(error: unknown): Outcome {
  return [{ error: error instanceof Error ? error.message : String(error) }];
}
