/** Names the cause of an instability, and its cure. */
import { amplificationFactors } from "../../analysis/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { formatNumber } from "../../support/mod.ts";
import type { GrowingMode } from "../model.ts";
import type { InstabilityWarning } from "./report.ts";
import type { Finding } from "./trend.ts";

/** What is known of the thing being stepped. */
export interface Patient {
  readonly scheme: Scheme;
  /** The stable step about the present state or else the initial one, s, where there is an analysis to give it. */
  limit?(time: number, initially?: boolean): number;
  /** A model's own cure for a mode that a boundary feeds. */
  remedy?(mode: GrowingMode): string | undefined;
}

/** Where and when a finding was made. */
export type Sighting = Pick<InstabilityWarning, "step" | "time" | "field" | "position" | "spread"> & { dt: number };

/** What a scheme takes off its alternating root in each step; `undefined` if it has no such root. */
function parasiteDamping(scheme: Scheme): number | undefined {
  const least = Math.min(...amplificationFactors(scheme, { re: 0, im: 0 }).map(({ re }) => re));
  return least < -0.4 ? 1 + least : undefined;
}

function causeAndCure(
  patient: Patient,
  finding: Finding,
  { time, dt }: Sighting,
): [InstabilityWarning["cause"], string] {
  const { growth, alternating } = finding;
  const damping = alternating ? parasiteDamping(patient.scheme) : undefined;
  // A filter of strength ν takes ν off the computational mode in each step. The margin is for growth that quickens.
  const nu = (damping ?? 0) + 3 * growth;
  if (damping !== undefined && nu < 0.6) {
    const filter = `leapfrog({ filter: robertAsselin({ nu: ${formatNumber(Math.max(nu, 0.01), 2)} }) })`;
    const every = formatNumber(Math.min(Math.max(2, Math.round(1 / growth)), 1000), 2);
    return ["computational mode", `use ${filter}, or scheme("deloused leapfrog", { every: ${every} })`];
  }
  const limit = patient.limit?.(time);
  if (limit === 0) {
    return ["time step", `${patient.scheme.name} amplifies some wave at any step; use rk4(), or a far smaller dt`];
  }
  if (limit === undefined || dt > limit) {
    // Noise that rivals the signal shortens the limit by itself.
    const least = finding.share > 0.1 ? Math.min(dt / 2, 0.8 * (patient.limit?.(time, true) ?? 0)) : 0;
    return ["time step", `lower dt to ${formatNumber(limit === undefined ? dt / 2 : Math.max(0.8 * limit, least), 2)}`];
  }
  const remedy = patient.remedy?.(finding) ??
    "check the boundaries and coefficients there, or add damping; halve dt to rule that out";
  return ["boundary mode", `dt is within the interior's limit, so ${remedy}`];
}

/** A finding as users see it. */
export function diagnose(patient: Patient, finding: Finding, sighting: Sighting): InstabilityWarning {
  const { step, time, dt, field, position, spread } = sighting;
  const [cause, cure] = causeAndCure(patient, finding, sighting);
  const [{ share, growth, angle }, place] = [finding, position.map((value) => formatNumber(value, 5)).join(", ")];
  const period = finding.alternating ? 2 : 2 * Math.PI / angle;
  const rhythm = angle === 0 ? "keeps its sign" : `has a period of ${formatNumber(period, 3)} steps`;
  const what = finding.alternating ? "changes sign at every step" : rhythm;
  const where = position.length === 0 ? "" : `, ${spread < 0.05 ? "sits" : "is strongest"} near (${place})`;
  const message = `Instability at step ${step} (t = ${formatNumber(time)}): noise in ${JSON.stringify(field)} ${what}` +
    `${where}, is ${formatNumber(100 * share, 2)}% of its recent size and doubles every ` +
    `${formatNumber(Math.LN2 / growth, 2)} steps; likely cause: ${cause}; cure: ${cure}`;
  return Object.freeze({
    cause,
    step,
    time,
    field,
    position,
    spread,
    share,
    period,
    growthRate: growth / dt,
    cure,
    message,
  });
}
