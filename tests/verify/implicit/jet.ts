// The jet in a beta channel.
import { BlowUpError, cases, days, km, run, scheme } from "../../../mod.ts";
import { difference, largest } from "../../_helpers.ts";
import { atMost, between, near } from "../checks.ts";

const QUIET = { progress: false, threads: 1 };
const PAPER = "van der Houwen et al., recomputed";

export async function* jetChecks(backend?) {
  const options = { ...QUIET, backend, dt: 600 };
  const early = await run(cases.channelJet(), { ...options, until: 2 * days });
  for (const [k, depth] of [2217.4028, 2157.6513, 1867.0873, 1807.5235].entries()) {
    yield near(
      `Jet after 48 h, depth at (24, ${6 * k})`,
      PAPER,
      early.fields.depth.at(4800 * km, 1200 * km * k),
      depth,
      1e-4,
    );
  }
  const { values: energy } = early.budgets.energy;
  yield near("Jet, initial energy / 1e20", PAPER, energy[0] / 1e20, 5.3741316, 1e-7);
  yield near("Jet after 48 h, energy ratio", PAPER, energy.at(-1) / energy[0], 1.00019883, 1e-8);
  const end = await run(cases.channelJet(), { ...options, until: 30 * days }).catch((error) => {
    if (error instanceof BlowUpError) return error;
    throw error;
  });
  yield between("Jet in plain form blows up, day", "van der Houwen et al.", end.time / days, 16, 18);
  const { values } =
    (await run(cases.channelJet({ form: "conserving" }), { ...options, dt: 300, until: 60 * days })).budgets.energy;
  yield atMost(
    "Jet in conserving form, change of energy in 60 days",
    "exact",
    Math.abs(values.at(-1) / values[0] - 1),
    1e-4,
  );
}

export async function* jetAccuracy() {
  const model = cases.channelJet({ spacing: 100 * km });
  const depth = async (name, dt) =>
    (await run(model, { ...QUIET, scheme: scheme(name), dt, until: 2 * days, allowUnstable: true })).fields.depth.values
      .data;
  const exact = await depth("RK4", 50), mean = exact.reduce((sum, value) => sum + value) / exact.length;
  for (
    const [name, dt, digits] of [
      ...[["RK4", 1200, 2.14], ["RK4", 600, 2.9], ["RK4", 300, 4.09]],
      ...[["leapfrog", 400, 1.54], ["leapfrog", 225, 1.94], ["leapfrog", 75, 2.82]],
    ]
  ) {
    const error = difference(await depth(name, dt), exact) / largest(exact.map((value) => value - mean));
    yield near(`Jet, correct digits of ${name} at ${dt} s`, PAPER, -Math.log10(error), digits, 0.05);
  }
}
