import { CATALOGUE, checkedScheme, isSplit, type Scheme, scheme } from "../schemes/mod.ts";
import { type Chart, Checks, Described, type Description, type Mark, show } from "../support/mod.ts";
import { formatLimit, SchemeAnalysis } from "./analyse.ts";
import { rootLocus } from "./root_locus.ts";
import { formatSeries } from "./series_errors.ts";

/** More curves than this cannot be told apart. */
const MOST_DRAWN = 8;

/** The schemes of a list that may also hold their names. */
export function checkedSchemes(check: Checks, list: unknown, name = "schemes"): Scheme[] {
  if (!Array.isArray(list) || list.length === 0) {
    throw check.type(`${name} must be an array of one or more schemes or their names, got ${show(list)}`);
  }
  return list.map((entry, at) =>
    typeof entry === "string" ? scheme(entry) : checkedScheme(check, entry, `${name}[${at}]`)
  );
}

/** What {@linkcode compareSchemes} returns. */
export class SchemeComparison extends Described {
  /** Users call `compareSchemes`. */
  constructor(
    /** The analysis of each scheme. */
    readonly analyses: readonly SchemeAnalysis[],
  ) {
    super();
  }

  /** One row for each scheme. */
  override describe(): Description {
    const split = this.analyses.some(({ scheme }) => isSplit(scheme.plan()));
    const optional = (value: number | undefined): string => value === undefined ? "–" : formatLimit(value);
    const columns = ["scheme", "order", "storage", "efficiency", "amplitude", "relative phase", "ωΔt", "κΔt"];
    const rows = this.analyses.map((one) => [
      ...[one.scheme.name, one.order, one.storage ?? "implicit", formatLimit(one.efficiency)],
      ...[one.amplitudeError, one.phaseError].map((term) => one.order > 0 ? formatSeries([term], "p") : "–"),
      ...[one.oscillationLimit, one.decayLimit, ...split ? [one.mu, one.xi] : []].map(optional),
    ]);
    return {
      headline: "Schemes on dy/dt = iωy with p = ωΔt, and their largest stable steps",
      details: [],
      table: { columns: split ? [...columns, "μ", "ξ"] : columns, rows },
    };
  }
}

/** A comparison of so few schemes that it also has a picture: the amplitude and phase of their physical modes. */
class DrawnComparison extends SchemeComparison {
  override chart(): Chart[] {
    const loci = this.analyses.map(({ scheme, oscillationLimit }) =>
      rootLocus(scheme, { upTo: Math.min(1, 0.98 * oscillationLimit || 0.6) })
    );
    return (["amplitude", "relativePhase"] as const).map((key) => ({
      x: { label: "ωΔt" },
      y: { label: key === "amplitude" ? "amplitude factor" : "relative phase" },
      marks: loci.map((locus): Mark => ({ type: "curve", x: locus.steps, y: locus[key], label: locus.scheme.name })),
    }));
  }
}

/**
 * Schemes side by side, as in Table 1 of Durran (1991).
 *
 * @param schemes Schemes or their names. Default: the whole catalogue.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { compareSchemes } from "../../mod.ts";
 *
 * assertStringIncludes(compareSchemes(["leapfrog", "AB3", "RK4"]).toString(), "1 − 1/144 p⁶");
 * ```
 */
export function compareSchemes(schemes: readonly (Scheme | string)[] = CATALOGUE): SchemeComparison {
  const checked = checkedSchemes(new Checks("compare schemes"), schemes);
  return new (checked.length > MOST_DRAWN ? SchemeComparison : DrawnComparison)(
    checked.map((one) => new SchemeAnalysis(one)),
  );
}
