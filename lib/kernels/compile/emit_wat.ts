/** Writes schedules as WebAssembly text with 128-bit vectors. Addresses here are in bytes. */
import { type OperationName, OPERATIONS } from "../graph/operations.ts";
import { GUESS_BITS, THIRD_SHIFTS } from "./cube_root.ts";
import { ARRAYS, BYTES, type Precision, SPANS, STRIDE, STRIP, UNIFORMS, WIDTH } from "./frame.ts";
import { firstRow, type Loop, type Pointer, type Schedule } from "./schedule.ts";

const VECTOR: Partial<Record<OperationName, string>> = {
  add: "add",
  subtract: "sub",
  multiply: "mul",
  divide: "div",
  abs: "abs",
  sqrt: "sqrt",
  min: "pmin",
  max: "pmax",
  less: "lt",
  lessOrEqual: "le",
  equal: "eq",
};

const get = (name: string | number): string => `(local.get $${name})`;
const set = (name: string | number, value: string): string => `(local.set $${name} ${value})`;
const plus = (value: string, amount: number): string => amount ? `(i32.add ${value} (i32.const ${amount}))` : value;
const times = (value: string, factor: number): string => `(i32.mul ${value} (i32.const ${factor}))`;
const frameEntry = (index: number): string => `(i32.load offset=${4 * index} ${get("frame")})`;

class Writer {
  readonly bytes: number;
  readonly shape: string;

  constructor(readonly precision: Precision) {
    this.bytes = BYTES[precision];
    this.shape = precision === "double" ? "f64x2" : "f32x4";
  }

  /** The import of a function from `Math`, and a vector form that calls it lane by lane. */
  library(name: string, count: number): [imported: string, wrapper: string] {
    const single = this.bytes === 4;
    const args = ["a", "b"].slice(0, count);
    let result = get("a");
    for (let lane = 0; lane < 16 / this.bytes; lane++) {
      const scalars = args.map((arg) => `(${this.shape}.extract_lane ${lane} ${get(arg)})`);
      const call = `(call $math_${name} ${
        scalars.map((value) => single ? `(f64.promote_f32 ${value})` : value).join(" ")
      })`;
      result = `(${this.shape}.replace_lane ${lane} ${result} ${single ? `(f32.demote_f64 ${call})` : call})`;
    }
    return [
      `(import "math" "${name}" (func $math_${name} (param ${args.map(() => "f64").join(" ")}) (result f64)))`,
      `(func $${name} ${args.map((arg) => `(param $${arg} v128)`).join(" ")} (result v128) ${result})`,
    ];
  }

  inverseCbrtGuess(a: string): string {
    const [lanes, scalar] = [this.shape.replace("f", "i"), `i${8 * this.bytes}`];
    const shifted = (value: string, bits: number): string => `(${lanes}.shr_u ${value} (i32.const ${bits}))`;
    const third = THIRD_SHIFTS.reduce(
      (sum, bits) => `(${lanes}.add (local.tee $spare ${sum}) ${shifted(get("spare"), bits)})`,
      shifted(a, 2),
    );
    return `(${lanes}.sub (${lanes}.splat (${scalar}.const ${GUESS_BITS[this.precision]})) ${third})`;
  }

  compute(operation: OperationName, [a, b = "", c]: readonly string[], zero: readonly boolean[] = []): string {
    if (VECTOR[operation]) return `(${this.shape}.${VECTOR[operation]} ${a} ${b})`;
    if (OPERATIONS[operation].library) return `(call $${operation} ${a} ${b})`;
    if (operation === "inverseCbrtGuess") return this.inverseCbrtGuess(a);
    if (operation !== "select") return `(v128.${operation} ${a} ${b})`;
    return zero[2] ? `(v128.and ${b} ${a})` : zero[1] ? `(v128.andnot ${c} ${a})` : `(v128.bitselect ${b} ${c} ${a})`;
  }

  gather({ pointer, indices }: { pointer: number; indices: number }, offset: number): string {
    const list = `(i32.add ${get(`p${indices}`)} (i32.shr_u ${get("i")} (i32.const ${this.bytes / 8 | 0})))`;
    const at = (lane: number): string =>
      `(i32.add ${get(`p${pointer}`)} ${times(`(i32.load offset=${4 * lane} ${list})`, this.bytes)})`;
    const [load, start] = [`v128.load${8 * this.bytes}`, `offset=${offset * this.bytes}`];
    let result = `(${load}_zero ${start} ${at(0)})`;
    for (let lane = 1; lane < 16 / this.bytes; lane++) result = `(${load}_lane ${start} ${lane} ${at(lane)} ${result})`;
    return result;
  }

  address({ kind, index, row }: Pointer, arrays: number): string {
    if (kind === "window") return get("window");
    const j = plus(get("j"), row);
    const position = kind === "array"
      ? `(i32.add ${frameEntry(ARRAYS + index)} (i32.mul ${j} ${frameEntry(STRIDE)}))`
      : `(i32.load ${times(`(i32.add ${frameEntry(ARRAYS + arrays + index)} ${j})`, 4)})`;
    return times(position, this.bytes);
  }

  loop({ pointers, body }: Loop, { arrays }: Schedule): string {
    // Offsets in instructions cannot be negative, so each pointer starts at its lowest one.
    const lowest = pointers.map((_, k) =>
      body.reduce((least, one) => "offset" in one && one.pointer === k ? Math.min(least, one.offset) : least, 0)
    );
    const before = pointers.map((pointer, k) =>
      set(`p${k}`, plus(this.address(pointer, arrays), lowest[k] * this.bytes))
    );
    const [inside, after]: string[][] = [[], []];
    const at = ({ pointer, offset }: { pointer: number; offset: number }): string =>
      `offset=${(offset - lowest[pointer]) * this.bytes} (i32.add ${get(`p${pointer}`)} ${get("i")})`;
    const spread = (address: string): string => `(v128.load${8 * this.bytes}_splat ${address})`;
    body.forEach((instruction, k) => {
      switch (instruction.kind) {
        case "uniform":
          return before.push(set(k, spread(times(plus(frameEntry(UNIFORMS), instruction.index), this.bytes))));
        case "rowValue":
          return before.push(set(k, spread(get(`p${instruction.pointer}`))));
        case "load":
          return inside.push(set(k, `(v128.load ${at(instruction)})`));
        case "gather":
          return inside.push(set(k, this.gather(instruction, instruction.offset - lowest[instruction.pointer])));
        case "compute": {
          const { operation, args } = instruction;
          return inside.push(set(k, this.compute(operation, args.map(get), args.map((a) => body[a].kind === "zero"))));
        }
        case "store":
          return inside.push(`(v128.store ${at(instruction)} ${get(instruction.value)})`);
        case "reduce": {
          const total = `offset=${64 * instruction.index} ${get("scratch")}`;
          before.push(set(k, `(v128.load ${total})`));
          inside.push(set(k, this.compute(instruction.operation, [get(k), get(instruction.value)])));
          return after.push(`(v128.store ${total} ${get(k)})`);
        }
      }
    });
    return `(func $@ ${["frame", "scratch", "window", "j", "i", "to"].map((name) => `(param $${name} i32)`).join(" ")}
  ${pointers.map((_, k) => `(local $p${k} i32)`).join(" ")}
  (local $spare v128) ${body.map((_, k) => `(local $${k} v128)`).join(" ")}
  ${before.join("\n  ")}
  (loop $along
    ${inside.join("\n    ")}
    (br_if $along (i32.lt_s (local.tee $i ${plus(get("i"), 16)}) ${get("to")})))
  ${after.join("\n  ")})`;
  }

  sweep(name: string, schedule: Schedule, nameLoop: (loop: Loop) => string): string {
    const { bytes } = this;
    const { pitch, depth, travel, windowStart } = schedule;
    const calls = schedule.loops.map((loop) => {
      const { lead, reach: { low, high } } = loop;
      const row = plus(get("j"), lead);
      const clipped = (name: string, side: number, limit: string): string => {
        const entry = plus(times(row, schedule.spanStride), side + loop.span);
        const own = times(`(i32.load ${times(`(i32.add ${frameEntry(SPANS)} ${entry})`, 4)})`, bytes);
        const inside = `(i32.${side === 0 ? "gt" : "lt"}_s ${get(name)} ${get(limit)})`;
        return `(local.tee $${name} (select (local.tee $${name} ${own}) ${get(limit)} ${inside}))`;
      };
      return `(if (i32.and (i32.ge_s ${row} ${plus(get("first"), low[1])}) (i32.lt_s ${row} ${
        plus(get("end"), high[1])
      }))
        (then (if (i32.lt_s ${clipped("west", 0, "from")} ${clipped("east", 1, "to")})
          (then (call $${nameLoop(loop)} ${get("frame")} ${get("scratch")} (i32.sub ${get("window")} ${
        get("from")
      }) ${row}
            ${plus(get("west"), low[0] * bytes)} ${plus(get("east"), high[0] * bytes)})))))`;
    });
    const overrun = Math.max(...schedule.loops.map(({ reach, lead }) => reach.high[1] - lead));
    return `(func (export "${name}") (param $frame i32) (param $first i32) (param $end i32) (param $scratch i32)
  (local $home i32) (local $window i32) (local $from i32) (local $to i32) (local $width i32) (local $j i32)
  (local $west i32) (local $east i32)
  ${set("frame", times(get("frame"), 4))}
  ${set("scratch", times(get("scratch"), bytes))}
  ${set("home", plus(get("scratch"), windowStart * bytes))}
  ${set("width", times(frameEntry(WIDTH), bytes))}
  (loop $strips
    ${set("to", `(i32.add ${get("from")} ${times(frameEntry(STRIP), bytes)})`)}
    (if (i32.gt_s ${get("to")} ${get("width")}) (then ${set("to", get("width"))}))
    ${set("window", get("home"))}
    ${set("j", plus(get("first"), firstRow(schedule)))}
    (loop $rows
      ${calls.join("\n      ")}
      (if (i32.eq (local.tee $window ${plus(get("window"), pitch * bytes)}) ${
      plus(get("home"), travel * pitch * bytes)
    })
        (then (memory.copy ${get("home")} ${get("window")} (i32.const ${depth * pitch * bytes})) ${
      set("window", get("home"))
    }))
      (br_if $rows (i32.lt_s (local.tee $j ${plus(get("j"), 1)}) ${plus(get("end"), overrun)})))
    (br_if $strips (i32.lt_s (local.tee $from ${get("to")}) ${get("width")}))))`;
  }
}

/** A module that imports `math` and a `host.memory` of so many pages, and exports `sweep0`, `sweep1` and so on. */
export function emitWat(schedules: readonly Schedule[], precision: Precision, pages: number): string {
  const writer = new Writer(precision);
  const loops = new Map<string, string>();
  const sweeps = schedules.map((schedule, index) =>
    writer.sweep(`sweep${index}`, schedule, (loop) => {
      const text = writer.loop(loop, schedule);
      if (!loops.has(text)) loops.set(text, `loop${loops.size}`);
      return loops.get(text)!;
    })
  );
  const library = Object.entries(OPERATIONS).filter(([, operation]) => operation.library)
    .map(([name, { evaluate }]) => writer.library(name, evaluate.length));
  return [
    `(module (import "host" "memory" (memory ${pages} ${pages} shared))`,
    ...library.map(([imported]) => imported),
    ...library.map(([, wrapper]) => wrapper),
    ...[...loops].map(([text, name]) => text.replace("@", name)),
    ...sweeps,
    ")",
  ].join("\n");
}
