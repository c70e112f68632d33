/** Reads the parameters that a user gives to `scheme`. */
import { type Bounds, type Checks, show } from "../support/mod.ts";
import { isPartitioned, isSplit } from "./plan.ts";
import { checkedScheme, type Scheme } from "./scheme.ts";

/** The value, if it is a scheme that can take a single step of any terms on its own. */
export function checkedOneStep(check: Checks, value: unknown, name: string, split = false): Scheme {
  const scheme = checkedScheme(check, value, name);
  const plan = scheme.plan();
  if (plan.next.length === 1 && !isPartitioned(plan) && (split || !isSplit(plan))) return scheme;
  throw check.range(
    `${name} must be a one-step scheme that treats all ${split ? "unknowns" : "terms and unknowns"} alike, ` +
      `such as rk4() or scheme("trapezoidal"); got ${scheme.name}`,
  );
}

/** The parameters of one call, each checked as it is read. */
export class Parameters {
  constructor(readonly check: Checks, readonly given: Readonly<Record<string, unknown>>) {}

  /** A number, or the fallback if none was given. */
  number<Fallback extends number | undefined>(name: string, fallback: Fallback, bounds?: Bounds): number | Fallback {
    return this.given[name] === undefined ? fallback : this.check.number(name, this.given[name], bounds);
  }

  /** A one-step scheme, or the fallback if none was given. */
  oneStep(name: string, fallback: Scheme): Scheme {
    return checkedOneStep(this.check, this.given[name] ?? fallback, name);
  }

  /** A list of unknowns or of lists of them, none twice. */
  groups(name: string): (string | number)[][] | undefined {
    const { check, given: { [name]: list } } = this;
    if (list === undefined) return undefined;
    if (!Array.isArray(list) || list.flat().length === 0) {
      throw check.type(`${name} must be an array of field names or of indices into y, got ${show(list)}`);
    }
    const checked = (entry: unknown): string | number =>
      typeof entry === "string" ? entry : check.number(`each index in ${name}`, entry, { min: 0, integer: true });
    const groups = list.map((group) => [group].flat().map(checked));
    const all = groups.flat();
    if (new Set(all).size === all.length) return groups;
    throw check.range(`${name} holds ${show(all.find((entry, at) => all.indexOf(entry) < at))} twice; keep one`);
  }
}
