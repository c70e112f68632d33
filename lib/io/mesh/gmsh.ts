/** Gmsh's formats 2.2 and 4.1, as text or binary (Geuzaine and Remacle 2009). */
import type { TriangleMeshOptions } from "../../grids/mod.ts";
import { show } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";
import { BinaryInput, type GmshInput, type NumberType, TextInput } from "./gmsh_input.ts";
import { cutIntoTriangles } from "./polygon.ts";

/** For each type of element in a plane, its corners and all its nodes. Curved ones are read by their corners. */
const ELEMENTS: Record<number, readonly [corners: number, nodes: number]> = {
  ...{ 15: [1, 1], 1: [2, 2], 8: [2, 3], 26: [2, 4], 27: [2, 5], 28: [2, 6] },
  ...{ 2: [3, 3], 9: [3, 6], 20: [3, 9], 21: [3, 10], 23: [3, 15], 25: [3, 21], 3: [4, 4], 16: [4, 8], 10: [4, 9] },
};
/** The format is named within this many lines. */
const TITLE_LINES = 50;

function times<T>(count: number, read: () => T): T[] {
  const list: T[] = [];
  while (list.length < count) list.push(read());
  return list;
}

function distinct(triangles: readonly number[]): number[] {
  const all = Array.from({ length: triangles.length / 3 }, (_, k) => triangles.slice(3 * k, 3 * k + 3));
  return [...new Map(all.map((nodes) => [nodes.toSorted().join(), nodes])).values()].flat();
}

/** Gathers a mesh from the sections of a file. */
class GmshReader {
  readonly #positions: number[][] = [[], [], []];
  readonly #nodes = new Map<number, number>();
  readonly #triangles: number[] = [];
  /** The ends of the lines in each physical group. */
  readonly #lines = new Map<number, number[]>();
  readonly #names = new Map<number, string>();
  /** The physical groups of each curve. */
  readonly #groups = new Map<number, number[]>();
  /** Format 2 writes a surface once for each physical group that it is in. */
  readonly #surfaceGroups = new Set<number>();

  constructor(readonly input: GmshInput) {}

  /** A count that is a line of text even in a binary file. */
  #countLine(): number {
    const line = this.input.neededLine();
    if (!/^\d+$/.test(line)) throw this.input.malformed(`${show(line)} stands where a count belongs`);
    return this.input.count(Number(line));
  }

  #addNode(tag: number): void {
    if (this.#nodes.has(tag)) throw this.input.malformed(`node ${tag} is given twice`);
    this.#nodes.set(tag, this.#nodes.size);
    for (const axis of this.#positions) axis.push(this.input.number("double"));
  }

  #addElement(type: number, tagType: NumberType, groups: readonly number[]): void {
    const { input } = this;
    if (!ELEMENTS[type]) throw input.malformed(`element type ${type} is no line, triangle or quadrangle; mesh in 2-D`);
    const [corners, count] = ELEMENTS[type];
    const nodes = times(count, () => {
      const tag = input.number(tagType);
      const node = this.#nodes.get(tag);
      if (node === undefined) throw input.malformed(`an element uses node ${tag}, which $Nodes lacks`);
      return node;
    });
    if (corners > 2) {
      this.#triangles.push(...cutIntoTriangles(nodes.slice(0, corners), this.#positions[0], this.#positions[1]));
    }
    if (corners !== 2) return;
    for (const group of groups) {
      if (!this.#lines.has(group)) this.#lines.set(group, []);
      this.#lines.get(group)!.push(nodes[0], nodes[1]);
    }
  }

  physicalNames(): void {
    for (let left = this.#countLine(); left > 0; left--) {
      const line = this.input.neededLine();
      const parts = /^(\d+)\s+(-?\d+)\s+"(.*)"$/.exec(line);
      if (!parts) throw this.input.malformed(`${show(line)} is no physical name`);
      if (parts[1] === "1") this.#names.set(Number(parts[2]), parts[3]);
    }
  }

  nodes2(): void {
    for (let left = this.#countLine(); left > 0; left--) this.#addNode(this.input.number("int"));
  }

  /** In text each element has its own number, type and count of tags; in binary a run of them shares the last two. */
  elements2(): void {
    const [{ input }, binary] = [this, this.input instanceof BinaryInput];
    const int = (): number => input.number("int");
    for (let left = this.#countLine(); left > 0;) {
      if (!binary) int();
      const [type, run, tagCount] = [int(), binary ? input.count(int()) : 1, input.count(int())];
      if (run < 1 || run > left) throw input.malformed(`a block claims ${run} of the ${left} elements left`);
      for (let k = 0; k < run; k++, left--) {
        if (binary) int();
        const [group = 0] = times(tagCount, int);
        this.#addElement(type, "int", group === 0 ? [] : [group]);
        if (ELEMENTS[type][0] > 2) this.#surfaceGroups.add(group);
      }
    }
  }

  entities4(): void {
    const { input } = this;
    const list = (): number[] => times(input.count(), () => input.number("int"));
    times(4, () => input.count()).forEach((count, dimension) => {
      for (let k = 0; k < count; k++) {
        const tag = input.number("int");
        times(dimension === 0 ? 3 : 6, () => input.number("double"));
        const groups = list();
        if (dimension === 1) this.#groups.set(tag, groups.map(Math.abs));
        if (dimension > 0) list();
      }
    });
  }

  /** Reads the blocks of a section of format 4, and checks their sum. */
  #blocks(read: (dimension: number, entity: number, kind: number, count: number) => void): void {
    const { input } = this;
    const [blocks, total] = [input.count(), input.count(), input.number("size"), input.number("size")];
    let found = 0;
    for (let block = 0; block < blocks; block++) {
      const [dimension, entity, kind, count] = [...times(3, () => input.number("int")), input.count()];
      read(dimension, entity, kind, count);
      found += count;
    }
    if (found !== total) throw input.malformed(`the blocks hold ${found} entries, not the ${total} announced`);
  }

  nodes4(): void {
    this.#blocks((dimension, _, parametric, count) => {
      for (const tag of times(count, () => this.input.number("size"))) {
        this.#addNode(tag);
        if (parametric) times(dimension, () => this.input.number("double"));
      }
    });
  }

  elements4(): void {
    this.#blocks((_, entity, type, count) => {
      for (let k = 0; k < count; k++) {
        this.input.number("size");
        this.#addElement(type, "size", this.#groups.get(entity) ?? []);
      }
    });
  }

  get mesh(): TriangleMeshOptions {
    const [x, y, z] = this.#positions;
    if (this.#triangles.length === 0) {
      throw this.input.file.malformed("it has no triangles; mesh in 2-D, and put the surface in a physical group");
    }
    const triangles = this.#surfaceGroups.size > 1 ? distinct(this.#triangles) : this.#triangles;
    const tags = [...this.#lines].flatMap(([group, ends]) =>
      [String(group), this.#names.get(group)].filter((name) => name !== undefined).map((name) => [name, ends] as const)
    );
    const fields = z.some((height) => height !== 0) ? { z: { location: "node" as const, values: z } } : undefined;
    return { x, y, triangles, tags: Object.fromEntries(tags), fields };
  }
}

/** The input of a Gmsh file, past its version, and whether that is 4; `undefined` for any other file. */
function opened(file: InputFile): [GmshInput, modern: boolean] | undefined {
  const binary = /^\$MeshFormat\r?\n(\S+) 1 (\d+)\r?\n/.exec(String.fromCharCode(...file.bytes(0, 40)));
  const input = binary ? new BinaryInput(file, Number(binary[2])) : new TextInput(file);
  for (let titles = 0; !binary && !/^\$MeshFormat$/i.test(input.line() ?? ""); titles++) {
    if (titles > TITLE_LINES) return undefined;
  }
  const version = binary?.[1] ?? input.neededLine().split(/\s+/)[0].replace(",", ".");
  if (!/^(2(\.\d)?|4\.1)$/.test(version)) {
    throw file.malformed(`its Gmsh format is ${show(version)}; save it as 4.1 or 2.2, with \`gmsh -format msh41\``);
  }
  input.closeSection();
  return [input, version === "4.1"];
}

/** The mesh in a Gmsh file; `undefined` if it is none. Each tag is there under its number, and under its name if any. */
export function readGmsh(file: InputFile): TriangleMeshOptions | undefined {
  const [input, modern] = opened(file) ?? [];
  if (!input) return undefined;
  const reader = new GmshReader(input);
  const sections = new Map<string, () => void>([
    ["$physicalnames", () => reader.physicalNames()],
    ["$entities", () => reader.entities4()],
    ["$nodes", () => modern ? reader.nodes4() : reader.nodes2()],
    ["$elements", () => modern ? reader.elements4() : reader.elements2()],
  ]);
  for (let line = input.line(); line !== undefined; line = input.line()) {
    if (!line.startsWith("$")) continue;
    input.section = line.slice(0, 40);
    if (/^\$PartitionedEntities/i.test(line)) throw input.malformed("the mesh is partitioned; save it in one piece");
    const read = sections.get(line.toLowerCase());
    read?.();
    if (read) input.closeSection();
    else input.skipSection();
  }
  return reader.mesh;
}
