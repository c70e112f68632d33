import { Monitor } from "../../monitor/monitor.ts";
import type { InstabilityWarning } from "../../monitor/report.ts";
import { simulationSubject } from "../../monitor/subjects.ts";
import type { Observer, Watched } from "./observer.ts";

/** The instability monitor on a run. It starts afresh in a run that goes on from another. */
export function monitoring(run: Watched, warn: (warning: InstabilityWarning) => void): Observer {
  const { model, simulation, clock, settings: { scheme } } = run;
  const subject = simulationSubject(model, simulation, scheme, run.ranks);
  const monitor = new Monitor({ ...subject, choosesSteps: clock.fixedStep === undefined }, warn);
  const first = clock.step;
  return {
    record(): void {
      if (clock.step > first) monitor.afterStep(clock.step, clock.time, clock.dt);
    },
    report: () => ({ monitor: monitor.report(clock.time) }),
  };
}
