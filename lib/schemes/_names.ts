/** The ways in which papers and people spell the names of schemes. */
import { type Checks, nearest, show } from "../support/mod.ts";

/** Other names for the entries of the catalogue. */
const ALIASES: Readonly<Record<string, readonly string[]>> = {
  "Euler": ["forward", "forward Euler", "explicit Euler", "FE", "RK1"],
  "Matsuno": ["Euler-backward"],
  "RK2": ["midpoint", "explicit midpoint"],
  "RK3": ["Kutta"],
  "RK4": ["classical Runge-Kutta", "Runge-Kutta (classical)"],
  "SSPRK2": ["Heun", "Williamson RK2", "SSPRK(2,2)", "TVD RK2"],
  "SSPRK3": ["Shu-Osher", "SSPRK(3,3)", "TVD RK3"],
  "Williamson RK3": ["Williamson", "low-storage RK3", "Runge-Kutta (Williamson)"],
  "Young A": ["Young", "Young's method A"],
  "Kurihara": ["leapfrog-trapezoidal"],
  "backward Euler": ["backward", "implicit Euler", "BE", "BDF1", "AM1"],
  "trapezoidal": ["trapezoid", "Crank-Nicolson", "CN", "AM2"],
  "iterated Crank-Nicolson": ["ICN"],
  "forward-backward": ["FB"],
  "T2-LF": ["semi-implicit leapfrog", "trapezoidal/leapfrog", "CNLF"],
  "T1-AB3": ["trapezoidal/AB3"],
  "BDF2-BX2": ["SBDF2"],
  "theta/AB1": ["backward/forward"],
  "theta/AB2": ["trapezoidal/AB2", "CNAB2"],
  "theta/AB3": ["backward/AB3"],
  "LF-RA": ["RA", "Asselin", "Asselin-leapfrog", "Asselin-filtered leapfrog"],
  "LF-RAW": ["RAW"],
  "LF-hoRA": ["hoRA"],
  "LF-hoRAW": ["hoRAW"],
  "ADI": ["ADI delta form", "delta form", "Douglas"],
};

/** Applied in turn to a name in lower case. */
const SHORTENINGS: readonly (readonly [RegExp, string])[] = [
  [/\s(scheme|method|rule|splitting|filter)\s*$|[\s_/'’\-‐‑–—−]/g, ""],
  [/[∗★⋆]/g, "*"],
  [/⁺/g, "+"],
  [/θ/g, "theta"],
  [/^t2theta/, "t2"],
  [/adamsbashforth/, "ab"],
  [/abmoulton/, "abm"],
  [/adamsmoulton/, "am"],
  [/rungekutta/, "rk"],
  [/leapfrog/, "lf"],
  [/robertasselin/, "ra"],
  [/rawilliams/, "raw"],
  [/stabilized/, "stabilised"],
];

const plain = (name: string): string =>
  SHORTENINGS.reduce((text, [pattern, short]) => text.replace(pattern, short), name.toLowerCase());

/** Names that hold a parameter, as "T2(0.6)-LF" and "Lorenz 5-cycle" do, and what stands for it in the family's name. */
const PARAMETERS = [
  { key: "theta", pattern: /(?<=^t2)\((\d*\.?\d+)\)/, symbol: "" },
  { key: "cycles", pattern: /(?<=^lorenz)(\d+)(?=cycle$)/, symbol: "n" },
];

/** The entry that a name stands for, with any parameters that the name gives. */
export function lookUp(
  name: string,
  entries: readonly string[],
  check: Checks,
): { found: string; implied: Record<string, number> } {
  const spellings = entries.flatMap((entry) =>
    [entry, ...ALIASES[entry] ?? []].map((written) => ({ entry, written, short: plain(written) }))
  );
  const spelled = (text?: string): typeof spellings[0] | undefined => spellings.find(({ short }) => short === text);
  const wanted = plain(name);
  const exact = spelled(wanted);
  if (exact) return { found: exact.entry, implied: {} };
  for (const { key, pattern, symbol } of PARAMETERS) {
    const family = spelled(wanted.replace(pattern, symbol));
    if (family) return { found: family.entry, implied: { [key]: Number(pattern.exec(wanted)![1]) } };
  }
  const near = nearest(name, spellings.map(({ written }) => written)) ??
    spelled(nearest(wanted, spellings.map(({ short }) => short).filter(({ length }) => length > 2)))?.written;
  const cure = near ? `did you mean ${show(near)}?` : `use one of ${entries.join(", ")}`;
  throw check.range(`none is called ${show(name)}; ${cure}`);
}
