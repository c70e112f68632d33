/** The oracle for the fast back ends: plain JavaScript, a whole array for every shifted value, no vectors or threads. */
import { ARRAYS, BYTES, type Precision, STRIDE, type Sweep, UNIFORMS, WIDTH } from "../compile/frame.ts";
import { type Kernel, kernelRoots } from "../compile/hoist.ts";
import { farthest, HERE, inOrder, isSource, type Node, type Reach, reaches } from "../graph/node.ts";
import { type OperationName, OPERATIONS } from "../graph/operations.ts";
import type { Compiled, Instance } from "./backend.ts";
import { Memory } from "./memory.ts";

/** An operation as an expression, from the text of the function that defines it. */
export function expression(operation: OperationName, args: readonly string[]): string {
  const text = OPERATIONS[operation].evaluate.toString();
  return text.slice(text.indexOf("=>") + 2).replace(/\b[abc]\b/g, (name) => args["abc".indexOf(name)]);
}

/** The nodes that get an array: those that are shifted, and long expressions that are used more than once. */
function worthKeeping(roots: readonly Node[]): Node[] {
  const nodes = inOrder(roots);
  const uses = new Map<Node, number>();
  for (const { kind, args } of nodes) {
    for (const arg of args) uses.set(arg, (uses.get(arg) ?? 0) + (kind === "shift" ? Infinity : 1));
  }
  const sizes = new Map<Node, number>();
  return nodes.filter((node) => {
    const [size, count] = [node.args.reduce((sum, arg) => sum + sizes.get(arg)!, 1), uses.get(node) ?? 0];
    const keep = !isSource(node) && node.kind !== "shift" && (count === Infinity || (count > 1 && size > 20));
    sizes.set(node, keep ? 1 : size);
    return keep;
  });
}

function referenceSweep(kernel: Kernel, { reals, integers }: Memory): Sweep {
  const roots = kernelRoots(kernel);
  const needed = reaches(roots);
  const [marginX, marginY] = farthest(needed.values());
  const kept = kernel.recurrent ? [] : worthKeeping(roots);
  const keptIndex = new Map(kept.map((node, index) => [node, index]));
  const tables = ARRAYS + kernel.arrays + kernel.forcings.length;

  const loop = (targets: readonly Node[], reach: Reach, finish: (values: string[]) => string[], own?: Node): Sweep => {
    const isRead = (node: Node): boolean => node.kind === "shift" || (keptIndex.has(node) && node !== own);
    const nodes = inOrder(targets, isRead);
    const position = new Map(nodes.map((node, index) => [node, index]));
    const name = (node: Node): string => `v${position.get(node)}`;
    const [perRow, perPoint]: string[][] = [[], []];
    for (const node of nodes) {
      const [source, [di, dj]] = node.kind === "shift" ? [node.args[0], node.offset] : [node, HERE];
      const v = name(node);
      const tableRow = `integers[integers[frame + ${tables + source.value}] + j + ${dj}]`;
      const along = (array: string, start: string): void => {
        perRow.push(`const a${v} = ${array}, p${v} = (${start} + ${di}) | 0;`);
        perPoint.push(`const ${v} = a${v}[p${v} + i];`);
      };
      if (source.kind === "constant") perRow.push(`const ${v} = 0;`);
      else if (source.kind === "uniform") {
        perRow.push(`const ${v} = reals[integers[frame + ${UNIFORMS}] + ${source.value}];`);
      } else if (source.kind === "rowValue") perRow.push(`const ${v} = reals[${tableRow}];`);
      else if (source.kind === "table") along("reals", tableRow);
      else if (source.kind === "array") {
        along("reals", `integers[frame + ${ARRAYS + source.value}] + (j + ${dj}) * stride`);
      } else if (isRead(node)) along(`kept[${keptIndex.get(source)}]`, `row + ${dj} * pitch`);
      else perPoint.push(`const ${v} = ${expression(node.kind as OperationName, node.args.map(name))};`);
    }
    const text = `return (frame, first, end, scratch) => {
      const stride = integers[frame + ${STRIDE}], width = integers[frame + ${WIDTH}], pitch = width + ${2 * marginX};
      ${
      own ? `const out = kept[${keptIndex.get(own)}] ??= new Float64Array(pitch * (end - first + ${2 * marginY}));` : ""
    }
      for (let j = first + ${reach.low[1]}; j < end + ${reach.high[1]}; j++) {
        const row = (j - first + ${marginY}) * pitch + ${marginX};
        ${perRow.join("\n")}
        for (let i = ${reach.low[0]}; i < width + ${reach.high[0]}; i++) {
          ${[...perPoint, ...finish(targets.map(name))].join("\n")}
        }
      }
    }`;
    return new Function("reals", "integers", "kept", text)(reals, integers, arrays);
  };

  const arrays: Float64Array[] = [];
  const loops = kept.map((node) => loop([node], needed.get(node)!, ([value]) => [`out[row + i] = ${value};`], node));
  loops.push(loop(roots, { low: HERE, high: HERE }, (values) => [
    ...kernel.stores.map(({ array }, k) =>
      `reals[integers[frame + ${ARRAYS + array}] + j * stride + i] = ${values[k]};`
    ),
    ...kernel.reductions.map(({ kind }, k) => {
      const total = `reals[scratch + ${k * 64 / reals.BYTES_PER_ELEMENT}]`;
      return `${total} = ${expression(kind, [total, values[kernel.stores.length + k]])};`;
    }),
  ]));
  return (frame, first, end, scratch) => {
    for (const run of loops) run(frame, first, end, scratch);
  };
}

/** Compiles kernels to JavaScript. In single precision it stores single values but computes in double. */
export const compileReference = (kernels: readonly Kernel[], precision: Precision): Promise<Compiled> =>
  Promise.resolve({
    backend: "reference",
    lanes: 1,
    overhang: farthest(kernels.flatMap((kernel) => [...reaches(kernelRoots(kernel)).values()])),
    strip: 2 ** 30,
    scratch: 64 / BYTES[precision] * Math.max(...kernels.map(({ reductions }) => reductions.length)),
    instantiate(plan): Promise<Instance> {
      const memory = new Memory(new ArrayBuffer(plan.length), 0, plan);
      return Promise.resolve({
        memory,
        sweeps: kernels.map((kernel) => referenceSweep(kernel, memory)),
        close(): void {},
      });
    },
  });
