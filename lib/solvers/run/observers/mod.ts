import { Checkpointer } from "./checkpointer.ts";
import { Means } from "./means.ts";
import { monitoring } from "./monitoring.ts";
import type { Observer, Watched } from "./observer.ts";
import { fieldOutput, gaugeOutput } from "./output.ts";
import { Recorder } from "./recorder.ts";

/** The observers that a run's options ask for, in the order in which they are called. Making them touches no file. */
export function observersOf(run: Watched): Observer[] {
  const { means, monitor, output, checkpoint } = run.settings;
  const averager = means && new Means(run, means);
  return [
    new Recorder(run),
    averager,
    monitor && monitoring(run, monitor),
    output && fieldOutput(run, output, averager),
    output && gaugeOutput(run, output),
    // Last, so that it stores what the others have made of this step.
    checkpoint && new Checkpointer(run, checkpoint),
  ].filter((observer) => observer !== undefined);
}
