// Values from independent programs written from the papers, and ways to compare with them.
import { dispersion } from "../../../mod.ts";
import { near } from "../checks.ts";
import { QUICK } from "../../models/transport/_tools.ts";

export const REFERENCE = JSON.parse(Deno.readTextFileSync(new URL("../../fixtures/transport.json", import.meta.url)));

/** A check to a relative tolerance. */
export const within = (name, source, ours, expected, share) =>
  near(name, source, ours, expected, share * Math.abs(expected));

/** The mode of a model that moves most nearly at a speed, for a wave of so many unit cells. */
export function waveOf(model, speed, cells, options) {
  const { modes } = dispersion(model, { ...options, wavenumbers: [2 * Math.PI / cells] });
  const [mode] = modes.toSorted((a, b) => Math.abs(a.phaseSpeed[0] - speed) - Math.abs(b.phaseSpeed[0] - speed));
  return {
    phaseError: 100 * (mode.phaseSpeed[0] / speed - 1),
    factor: mode.amplification[0],
    group: mode.groupVelocity[0],
  };
}

/**
 * The newest level of a leapfrog run, before its filter, which is what the textbooks report and `run` does not.
 *
 * @param levels Levels 0 and 1. Default: the model's first state and an Euler step.
 */
export async function newestLevel(model, scheme, dt, steps, levels?) {
  const from = levels && { stepsTaken: 1, slots: levels.map((c) => ({ c })) };
  const simulation = await model.open({
    ...QUICK,
    precision: "double",
    scheme,
    start: "ramp",
    adaptive: false,
    time: 0,
    from,
  });
  try {
    for (let step = 0; step < steps - 1; step++) simulation.step(step * dt, dt);
    return simulation.store().slots[1].c;
  } finally {
    simulation.close();
  }
}
