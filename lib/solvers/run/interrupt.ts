import { inNotebook } from "../../support/mod.ts";

/** A second Ctrl-C within this time ends a script outright, so that a loop of runs can be left too, ms. */
const INSISTING = 2000;

const listening = new Set<Interrupt>();
let lastPress = -Infinity;

function onPress(): void {
  if (performance.now() - lastPress < INSISTING && !inNotebook()) Deno.exit(130);
  lastPress = performance.now();
  for (const interrupt of listening) interrupt.pressed = true;
}

/** Catches Ctrl-C and a notebook's Stop button, which would otherwise kill the process, until it is closed. */
export class Interrupt {
  /** Whether one has arrived. */
  pressed = false;

  constructor() {
    if (listening.size === 0) Deno.addSignalListener("SIGINT", onPress);
    listening.add(this);
  }

  /** Lets the event loop turn, which is when signals, timers and messages arrive. */
  poll(): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, 0));
  }

  /** Stops listening. */
  close(): void {
    if (listening.delete(this) && listening.size === 0) Deno.removeSignalListener("SIGINT", onPress);
  }
}
