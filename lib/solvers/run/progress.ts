import { formatDuration, formatNumber, inNotebook, inSweep } from "../../support/mod.ts";

/** How far a run has come. */
export interface Progress {
  /** Steps since the very start. */
  readonly step: number;
  /** Model time, s. */
  readonly time: number;
  /** The share of this call that is done, from 0 to 1. */
  readonly fraction: number;
  /** Wall time spent stepping, s. */
  readonly elapsed: number;
  /** An estimate of the wall time left, s. */
  readonly remaining: number;
  /** Cells advanced by one step in a second. */
  readonly speed: number;
}

/** Shows progress somewhere. */
export interface ProgressDisplay {
  update(progress: Progress, last: boolean): void | Promise<void>;
}

/** A line appears only for runs longer than this, and changes no more often, s. */
const INTERVAL = 0.5;

function progressLine({ time, fraction, elapsed, remaining, speed }: Progress, health: string, last: boolean): string {
  const wall = last ? `took ${formatDuration(elapsed, 2)}` : `${formatDuration(Math.ceil(remaining), 2)} left`;
  const rate = `${formatNumber(speed / 1e6, 3)}M cell-steps/s`;
  return `${Math.floor(100 * fraction)}% │ t = ${formatDuration(time, 3)} │ ${health} │ ${rate} │ ${wall}`;
}

type Writer = (line: string, first: boolean, last: boolean) => void | Promise<void>;

function notebookWriter(): Writer {
  const transient = { display_id: crypto.randomUUID() };
  return (line, first) =>
    Deno.jupyter.broadcast(first ? "display_data" : "update_display_data", {
      data: { "text/plain": line },
      metadata: {},
      transient,
    });
}

const streamWriter: Writer = (line, _, last) => {
  const text = Deno.stderr.isTerminal()
    ? `\r${line.slice(0, Deno.consoleSize().columns - 1 || undefined)}\x1b[K${last ? "\n" : ""}`
    : `${line}\n`;
  Deno.stderr.writeSync(new TextEncoder().encode(text));
};

/** The display that the `progress` option asks for, if any. */
export function progressDisplay(
  option: boolean | ((progress: Progress) => void) | undefined,
  health: () => string,
): ProgressDisplay | undefined {
  if (typeof option === "function") return { update: (progress) => option(progress) };
  if (!(option ?? (!inSweep() && (inNotebook() || Deno.stderr.isTerminal())))) return undefined;
  const write = inNotebook() ? notebookWriter() : streamWriter;
  let shownAt = 0;
  return {
    update(progress: Progress, last: boolean): void | Promise<void> {
      if (last ? shownAt === 0 && !option : progress.elapsed < shownAt + INTERVAL) return;
      const first = shownAt === 0;
      shownAt = progress.elapsed;
      return write(progressLine(progress, health(), last), first, last);
    },
  };
}
