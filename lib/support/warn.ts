import { isFirstRank } from "./host.ts";

/** Warns of input that is legal but suspect. In an MPI job every rank meets the same, so only the first speaks. */
export function warn(message: string): void {
  if (isFirstRank()) console.warn(message);
}
