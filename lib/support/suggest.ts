import { distance } from "npm:fastest-levenshtein@1.0.16";

/** The known name that `name` is most likely a slip for, if any is near. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const edits = distance(typed, lower);
    const contains = Math.min(typed.length, lower.length) >= 3 && (lower.includes(typed) || typed.includes(lower));
    const allowed = Math.min(Math.max(2, Math.floor(lower.length / 3)), Math.max(typed.length, lower.length) - 1);
    if ((edits <= allowed || contains) && edits < bestScore) [best, bestScore] = [candidate, edits];
  }
  return best;
}

/** Names in quotes, separated by commas. */
export function quoteAll(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(", ");
}

/** The cure for an unknown name: the near one, or else all that would work. */
export function suggest(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  if (near !== undefined) return `did you mean ${JSON.stringify(near)}?`;
  return known.length > 0 ? `use one of ${quoteAll(known)}` : "there are none to choose from";
}
