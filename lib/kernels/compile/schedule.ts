/**
 * Lays a kernel out as vector loops over rolling rows.
 *
 * The grid is swept in strips, from south to north. For each row every pass runs once, each a few rows ahead of those
 * that read it, so all the stages of a step go through the cache together. What the passes hand on lives in one
 * *window* of rows, which slides forward a row at a time: a value's newest row then lands on the dead oldest row of its
 * neighbour, and every address is the window's position plus a constant.
 */
import { farthest, isSource, moved, type Node, type Offset, type Reach } from "../graph/node.ts";
import type { OperationName } from "../graph/operations.ts";
import { type Kernel, kernelRoots } from "./hoist.ts";
import { inlineCheapShifts } from "./inline.ts";
import { origin, type Pass, planPasses } from "./passes.ts";

/** The start of a row in memory: of an array, of a table, or of the window. */
export interface Pointer {
  readonly kind: "array" | "table" | "window";
  /** Which array or table. */
  readonly index: number;
  /** The row, relative to the one the loop works on. */
  readonly row: number;
}

/** One step of a loop's body. A number in `args` or `value` is the position of an earlier instruction. */
export type Instruction =
  | { readonly kind: "zero"; readonly condition: boolean }
  | { readonly kind: "uniform"; readonly index: number; readonly condition: boolean }
  | { readonly kind: "rowValue"; readonly pointer: number; readonly condition: boolean }
  | { readonly kind: "load"; readonly pointer: number; readonly offset: number; readonly condition: boolean }
  | {
    /** A load whose place in each lane is the next 32-bit integer at the pointer `indices`. */
    readonly kind: "gather";
    readonly pointer: number;
    readonly offset: number;
    readonly indices: number;
  }
  | {
    readonly kind: "compute";
    readonly operation: OperationName;
    readonly args: number[];
    readonly condition: boolean;
  }
  | { readonly kind: "store"; readonly pointer: number; readonly offset: number; readonly value: number }
  | { readonly kind: "reduce"; readonly operation: "add" | "max"; readonly index: number; readonly value: number };

/** A vector loop along one row of a strip. */
export interface Loop {
  readonly lead: number;
  /** How far beyond the tile it works; whole vectors in x. */
  readonly reach: Reach;
  /** Where its first and end columns stand among a row's spans. */
  readonly span: number;
  readonly pointers: readonly Pointer[];
  readonly body: readonly Instruction[];
}

/** A kernel ready to be written in any language. Lengths count values, not bytes. */
export interface Schedule {
  readonly loops: readonly Loop[];
  /** The number of arrays, forcings included, whose positions precede those of the tables in the frame. */
  readonly arrays: number;
  readonly lanes: number;
  /** The integers that the list of spans holds for each row. */
  readonly spanStride: number;
  /** Whether the rows are tiles of a mesh. Default `false`. */
  readonly tiled?: boolean;
  /** The greatest width of a strip. */
  readonly strip: number;
  /** The length of a window row. */
  readonly pitch: number;
  /** The number of rows in the window, and how many it slides before it is copied back. */
  readonly depth: number;
  readonly travel: number;
  /** Where the window starts in a band's scratch space, after the reductions. */
  readonly windowStart: number;
  /** How far outside the grid it reads. */
  readonly overhang: Offset;
}

/** Strips are as wide as they can be while the window stays well inside a core's second-level cache. */
const STRIP_BYTES = [4352, 2176, 1088];
const WINDOW_BYTES = 400_000;
/** A shallow kernel whose arrays lie in main memory waits on that alone, and it is read fastest in long runs. */
const [LONG_STRIP, SHALLOW] = [1088, 32];

/** The scratch space that one band needs. */
export function scratchLength({ windowStart, depth, travel, pitch }: Schedule): number {
  return windowStart + (depth + travel + 1) * pitch;
}

/** The first row of a sweep, relative to its band. */
export function firstRow({ loops }: Schedule): number {
  return Math.min(...loops.map(({ reach, lead }) => reach.low[1] - lead));
}

/** The window row that takes each kept value's newest row, and the window's depth. */
function placeInWindow(
  passes: readonly Pass[],
  passOf: Map<Node, number>,
  roots: readonly Node[],
): [Map<Node, number>, number] {
  const kept = new Map<Node, { age: number; lastPass: number }>();
  passes.forEach((pass, index) => {
    for (const arg of [...pass.nodes.flatMap((node) => node.args), ...index === passes.length - 1 ? roots : []]) {
      const [source, [, dj]] = origin(arg);
      const writer = passOf.get(source) ?? index;
      if (writer === index) continue;
      const age = Math.max(kept.get(source)?.age ?? 0, passes[writer].lead - pass.lead - dj);
      kept.set(source, { age, lastPass: index });
    }
  });
  const rows = new Map<Node, number>();
  const shared: { row: number; lastPass: number }[] = [];
  let depth = 0;
  for (const node of passes.flatMap((pass) => pass.nodes).filter((node) => kept.has(node))) {
    const { age, lastPass } = kept.get(node)!;
    // A value read only in the row just written can take over the row of one that is finished with.
    const free = age === 0 ? shared.find((slot) => slot.lastPass < passOf.get(node)!) : undefined;
    if (free) free.lastPass = lastPass;
    else depth += age + 1;
    if (!free && age === 0) shared.push({ row: depth - 1, lastPass });
    rows.set(node, free?.row ?? depth - 1);
  }
  return [rows, depth];
}

/** Schedules a kernel for vectors of `lanes` values of `bytes` each, and arrays that are `distant` from any cache. */
export function schedule(kernel: Kernel, lanes: number, bytes: number, distant = false): Schedule {
  const roots = inlineCheapShifts(kernel.graph, kernelRoots(kernel));
  const whole = (cells: number): number => lanes * Math.ceil(cells / lanes) + 0;
  const passes = planPasses(roots).map(({ nodes, lead, reach: { low, high } }): Pass => (
    { nodes, lead, reach: { low: [0 - whole(-low[0]), low[1]], high: [whole(high[0]), high[1]] } }
  ));
  const passOf = new Map(passes.flatMap((pass, index) => pass.nodes.map((node) => [node, index] as const)));
  const [windowRow, depth] = placeInWindow(passes, passOf, roots);
  const reads = passes.flatMap((
    { nodes, reach },
  ) => [reach, ...[...nodes.flatMap((node) => node.args), ...roots].map((arg) => moved(reach, arg.offset))]);
  const overhang = farthest(reads);
  const line = 64 / bytes;
  const margin = line * Math.ceil(overhang[0] / line);
  const fitting = STRIP_BYTES.find((width) => depth * width <= WINDOW_BYTES) ?? STRIP_BYTES.at(-1)!;
  const strip = distant && depth <= SHALLOW ? LONG_STRIP : fitting / bytes;
  const pitch = strip + 2 * margin;

  const loops = passes.map((pass, index): Loop => {
    const [pointers, body]: [Pointer[], Instruction[]] = [[{ kind: "window", index: 0, row: 0 }], []];
    const pointerTo = (kind: Pointer["kind"], index: number, row: number): number => {
      const known = pointers.findIndex((other) => other.kind === kind && other.index === index && other.row === row);
      return known >= 0 ? known : pointers.push({ kind, index, row }) - 1;
    };
    const read = (arg: Node): Instruction => {
      const [source, [di, dj]] = origin(arg);
      const { kind, value, condition } = source;
      if (kind === "constant") return { kind: "zero", condition };
      if (kind === "uniform") return { kind, index: value, condition };
      if (kind === "rowValue") return { kind, pointer: pointerTo("table", value, dj), condition };
      if (isSource(source)) {
        return { kind: "load", pointer: pointerTo(kind as Pointer["kind"], value, dj), offset: di, condition };
      }
      const age = passes[passOf.get(source)!].lead - pass.lead - dj;
      return { kind: "load", pointer: 0, offset: (windowRow.get(source)! - age) * pitch + margin + di, condition };
    };
    const position = new Map<Node, number>();
    const valueOf = (arg: Node): number => {
      if (!position.has(arg)) position.set(arg, body.push(read(arg)) - 1);
      return position.get(arg)!;
    };
    for (const node of pass.nodes) {
      const args = node.args.map(valueOf);
      const value =
        body.push({ kind: "compute", operation: node.kind as OperationName, args, condition: node.condition }) - 1;
      position.set(node, value);
      if (windowRow.has(node)) {
        body.push({ kind: "store", pointer: 0, offset: windowRow.get(node)! * pitch + margin, value });
      }
    }
    if (index === passes.length - 1) {
      const values = roots.map(valueOf);
      kernel.stores.forEach(({ array }, k) => {
        body.push({ kind: "store", pointer: pointerTo("array", array, 0), offset: 0, value: values[k] });
      });
      kernel.reductions.forEach(({ kind }, k) => {
        body.push({ kind: "reduce", operation: kind, index: k, value: values[kernel.stores.length + k] });
      });
    }
    return { lead: pass.lead, reach: pass.reach, span: index === passes.length - 1 ? 0 : 2, pointers, body };
  });
  const arrays = kernel.arrays + kernel.forcings.length;
  const windowStart = line * kernel.reductions.length;
  return {
    loops,
    arrays,
    lanes,
    spanStride: 4,
    strip,
    pitch,
    depth,
    travel: Math.max(64, depth),
    windowStart,
    overhang,
  };
}
