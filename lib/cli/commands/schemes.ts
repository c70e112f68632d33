import { analyse } from "../../analysis/mod.ts";
import { report } from "../../plot/mod.ts";
import { CATALOGUE, scheme, SCHEME_NAMES } from "../../schemes/mod.ts";
import { listing } from "../arguments.ts";
import { readOptions } from "../values.ts";
import { OVERWRITE, reportPath, type Subcommand, subjectOf } from "./subcommand.ts";

/** The properties of an analysis that `--json` gives. */
const PROPERTIES = [
  "order",
  "linearOrder",
  "errorConstant",
  "halves",
  "amplitudeError",
  "phaseError",
  "modifiedEquation",
  "zeroStable",
  "aStable",
  "oscillationLimit",
  "decayLimit",
  "mu",
  "xi",
  "evaluations",
  "solves",
  "storage",
  "efficiency",
] as const;

/** `seiche schemes`. */
export const schemesCommand: Subcommand = {
  line: "seiche schemes",
  about: "Lists the time schemes.",
  flags: {},
  answer({ positionals }, check) {
    if (positionals.length > 0) throw check.type(`this takes no argument; for one scheme use "seiche analyse"`);
    const rows = CATALOGUE.map((one, index) => [SCHEME_NAMES[index], one.describe().headline.replace(/^.*?: /, "")]);
    return { text: listing(rows), json: rows.map(([name, about]) => ({ name, about })) };
  },
};

/** `seiche analyse`. */
export const analyseCommand: Subcommand = {
  line: "seiche analyse SCHEME [parameter=value …]",
  about: "Computes a scheme's order, errors, stability limits and cost.",
  flags: { report: { value: "FILE.html", about: "Write them, with the stability region, as a page" }, ...OVERWRITE },
  examples: ["seiche analyse RK3", "seiche analyse RAW nu=0.2 alpha=0.53 --json"],
  async answer(typed, check) {
    const [name, pairs] = subjectOf(typed, `a scheme; "seiche schemes" lists them`, check);
    const [analysis, page] = [analyse(scheme(name, readOptions(pairs, check))), reportPath(typed, check)];
    if (page) await report(analysis.scheme.name, [analysis]).save(page);
    const properties = Object.fromEntries(PROPERTIES.map((key) => [key, analysis[key]]));
    return { text: analysis.toString(), json: { name: analysis.scheme.name, ...properties } };
  },
};
