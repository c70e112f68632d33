import { inOrder, type Node } from "../graph/node.ts";
import { isOperation, OPERATIONS } from "../graph/operations.ts";
import type { System } from "../system.ts";

/**
 * Makes a function that evaluates nodes which are the same at every point. It returns their values in an array that it
 * reuses, or `undefined` when they are as they were at the last call.
 */
export function uniformEvaluator(
  { signals }: Pick<System, "signals">,
  roots: readonly Node[],
): (time: number, dt: number) => Float64Array | undefined {
  const nodes = inOrder(roots);
  const position = new Map(nodes.map((node, index) => [node, index]));
  const values = new Float64Array(nodes.length);
  const steps = nodes.map(({ kind, value, args }): (time: number, dt: number) => number => {
    const [a, b = a, c = a] = args.map((arg) => position.get(arg)!);
    if (isOperation(kind)) return () => OPERATIONS[kind].evaluate(values[a], values[b], values[c]);
    if (kind === "signal") return () => signals[value].at(values[a]);
    return kind === "time" ? (time) => time : kind === "timeStep" ? (_, dt) => dt : () => value;
  });
  const picks = roots.map((root) => position.get(root)!);
  const results = new Float64Array(roots.length);
  const followsTime = nodes.some(({ kind }) => kind === "time");
  let [lastTime, lastStep] = [NaN, NaN];
  return (time, dt) => {
    if (dt === lastStep && (time === lastTime || !followsTime)) return undefined;
    for (let k = 0; k < steps.length; k++) values[k] = steps[k](time, dt);
    for (let k = 0; k < picks.length; k++) results[k] = values[picks[k]];
    lastTime = time;
    lastStep = dt;
    return results;
  };
}
