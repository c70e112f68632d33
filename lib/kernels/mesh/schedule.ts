/**
 * Lays a program on a mesh out as the vector loops that the emitters take. A tile of triangles stands for a row of a
 * grid. Its loops hand values on through the window, which here does not slide, and read the mesh from the tile's tables.
 */
import type { Program } from "../compile/program.ts";
import type { Instruction, Loop, Pointer, Schedule } from "../compile/schedule.ts";
import { HERE, IN_SPACE, type Node } from "../graph/node.ts";
import type { OperationName } from "../graph/operations.ts";
import { type MeshPass, planMeshPasses, type Value } from "./passes.ts";
import type { MeshSystem } from "./read_mesh_system.ts";
import { CAPACITY } from "./tiles.ts";

/** What every tile holds for the members of one domain. */
export interface TileTable {
  /** A coefficient, a forcing at some time, a link's positions in the window, or the triangles' positions in the state. */
  readonly kind: "coefficient" | "forcing" | "link" | "home";
  readonly node: Node;
  readonly domain: number;
  rings: number;
}

/** A program ready to be emitted. */
export interface MeshKernel {
  readonly loops: readonly Loop[];
  readonly arrays: number;
  readonly uniforms: readonly Node[];
  readonly tables: readonly TileTable[];
  readonly reductions: readonly ("add" | "max")[];
  /** The arrays in the window. */
  readonly slots: number;
  /** The most rings that each domain needs. */
  readonly rings: readonly number[];
}

/** The rings that a tile's list of spans has room for. */
const RINGS = 16;
/** The integers in that list: a first and an end member for each domain and number of rings. */
export const SPAN_STRIDE = 2 * 3 * RINGS;

/** Where a loop finds its span. */
export function spanOf(domain: number, rings: number): number {
  return 2 * (RINGS * domain + rings);
}

/** The window's arrays. The parts of a gather lie next to each other, and anything else goes where it already is. */
class Slots {
  count = 0;
  readonly holding = new Map<Value, number[]>();
  readonly #blocks: { parts: readonly Value[]; first: number }[] = [];

  of(parts: readonly Value[]): number {
    if (parts.length === 1 && this.holding.has(parts[0])) return this.holding.get(parts[0])![0];
    const same = this.#blocks.find((block) =>
      block.parts.length === parts.length && block.parts.every((part, k) => part === parts[k])
    );
    if (same) return same.first;
    this.#blocks.push({ parts, first: this.count });
    for (const part of parts) this.holding.set(part, [...this.holding.get(part) ?? [], this.count++]);
    return this.count - parts.length;
  }
}

function placeValues(passes: readonly MeshPass[]): Slots {
  const slots = new Slots();
  const gathers = passes.flatMap(({ values }) => values).filter(({ role }) => role === "gather");
  for (const { args } of gathers.toSorted((a, b) => b.args.length - a.args.length)) slots.of(args);
  for (const { values } of passes) {
    const own = new Set(values);
    for (const { args } of values) for (const arg of args) if (arg.role !== "input" && !own.has(arg)) slots.of([arg]);
  }
  return slots;
}

/** Schedules a program. `shared` collects the tables of all the programs of a machine. */
export function meshKernel(system: MeshSystem, program: Program, shared: Map<string, TileTable>): MeshKernel {
  const { passes, roots } = planMeshPasses(system, program);
  const [slots, uniforms, tables] = [placeValues(passes), [] as Node[], [] as TileTable[]];
  const indexIn = <T>(list: T[], item: T): number => list.includes(item) ? list.indexOf(item) : list.push(item) - 1;

  const loops = passes.map(({ domain, rings, values }): Loop => {
    const [pointers, body]: [Pointer[], Instruction[]] = [[{ kind: "window", index: 0, row: 0 }], []];
    const pointerTo = (kind: Pointer["kind"], index: number): number => {
      const known = pointers.findIndex((other) => other.kind === kind && other.index === index);
      return known >= 0 ? known : pointers.push({ kind, index, row: 0 }) - 1;
    };
    const table = (kind: TileTable["kind"], node: Node): number => {
      const key = `${kind} ${kind === "home" ? "" : kind === "forcing" ? node.id : node.value}`;
      const found = shared.get(key) ?? shared.set(key, { kind, node, domain, rings }).get(key)!;
      found.rings = Math.max(found.rings, rings);
      return pointerTo("table", indexIn(tables, found));
    };
    const read = (value: Value): Instruction => {
      const { node, node: { kind, condition } } = value;
      if (value.role !== "input") return { kind: "load", pointer: 0, offset: slots.of([value]) * CAPACITY, condition };
      if (kind === "constant" && node.value === 0) return { kind: "zero", condition };
      if (!(node.varies & IN_SPACE)) return { kind: "uniform", index: indexIn(uniforms, node), condition };
      const pointer = kind === "array" ? pointerTo(kind, node.value) : table(kind as TileTable["kind"], node);
      return kind === "array" && rings > 0
        ? { kind: "gather", pointer, offset: 0, indices: table("home", node) }
        : { kind: "load", pointer, offset: 0, condition };
    };
    const position = new Map<Value, number>();
    const valueOf = (value: Value): number =>
      position.get(value) ?? position.set(value, body.push(read(value)) - 1).get(value)!;
    const compute = ({ node, role, args }: Value): number => {
      if (role === "copy") return valueOf(args[0]);
      const instruction: Instruction = role === "gather"
        ? { kind: role, pointer: 0, offset: slots.of(args) * CAPACITY, indices: table("link", node) }
        : {
          kind: "compute",
          operation: node.kind as OperationName,
          args: args.map(valueOf),
          condition: node.condition,
        };
      return body.push(instruction) - 1;
    };
    for (const one of values) {
      const [value, root] = [compute(one), roots.indexOf(one)];
      const index = root - program.results.length;
      position.set(one, value);
      for (const slot of slots.holding.get(one) ?? []) {
        body.push({ kind: "store", pointer: 0, offset: slot * CAPACITY, value });
      }
      if (index >= 0) body.push({ kind: "reduce", operation: program.reductions[index].kind, index, value });
      else if (root >= 0) {
        body.push({ kind: "store", pointer: pointerTo("array", program.inputs + root), offset: 0, value });
      }
    }
    return { lead: 0, reach: { low: HERE, high: HERE }, span: spanOf(domain, rings), pointers, body };
  });
  return {
    ...{ loops, uniforms, tables, slots: slots.count },
    arrays: program.inputs + program.results.length,
    reductions: program.reductions.map(({ kind }) => kind),
    rings: [0, 1, 2].map((domain) => Math.max(0, ...passes.map((pass) => pass.domain === domain ? pass.rings : 0))),
  };
}

/** A kernel's schedule for vectors of `lanes` values of `bytes` each. */
export function meshSchedule({ loops, arrays, slots, reductions }: MeshKernel, lanes: number, bytes: number): Schedule {
  return {
    ...{ loops, arrays, lanes, tiled: true, spanStride: SPAN_STRIDE, strip: CAPACITY, overhang: HERE },
    ...{ pitch: slots * CAPACITY, depth: 0, travel: 1, windowStart: 64 / bytes * reductions.length },
  };
}
