/** Writes schedules as C with explicit vectors. Nothing of the equations' text or numbers appears in it. */
import { type OperationName, OPERATIONS } from "../graph/operations.ts";
import { GUESS_BITS, THIRD_SHIFTS } from "./cube_root.ts";
import { ARRAYS, BYTES, type Precision, SPANS, STRIDE, STRIP, UNIFORMS, WIDTH } from "./frame.ts";
import { type Residence, rowsToPrefetch, TILE_LEAD } from "./prefetch.ts";
import { firstRow, type Instruction, type Loop, type Pointer, type Schedule } from "./schedule.ts";

function prelude(precision: Precision, lanes: number, streaming: boolean): string {
  const double = precision === "double";
  const size = lanes * BYTES[precision];
  const instruction = (name: string): string => `"v${name}${double ? "pd" : "ps"}`;
  return `#include <stdint.h>
#include <stddef.h>
typedef ${double ? "double" : "float"} real;
typedef ${double ? "int64_t" : "int32_t"} __attribute__((may_alias)) bits;
typedef real vector __attribute__((vector_size(${size}), aligned(sizeof(real)), may_alias));
typedef ${double ? "int64_t" : "int32_t"} mask __attribute__((vector_size(${size}), aligned(sizeof(real)), may_alias));
typedef ${double ? "uint64_t" : "uint32_t"} unsigned_mask __attribute__((vector_size(${size})));
#define INLINE static inline __attribute__((always_inline))
/* GCC 12 can take an address that it has rewritten for a null pointer, and then drop the call as one with no effect. */
#define LOOP static __attribute__((noinline, noipa))
#define SPREAD(x) {${new Array(lanes).fill("x").join(", ")}}
#define EACH(expression) vector r; for (int k = 0; k < ${lanes}; k++) r[k] = expression; return r;
INLINE vector spread_vector(const real *p) { real x = *p; return (vector)SPREAD(x); }
INLINE mask spread_mask(const real *p) { bits x = *(const bits *)p; return (mask)SPREAD(x); }
/* Plain loads, as the gather instructions of many processors are slower. */
INLINE vector gather(const real *p, const int32_t *k) {
  return (vector){${Array.from({ length: lanes }, (_, lane) => `p[k[${lane}]]`).join(", ")}};
}
INLINE vector v_select(mask c, vector a, vector b) { return (vector)((c & (mask)a) | (~c & (mask)b)); }
INLINE vector v_abs(vector a) { return (vector)((mask)a & ${double ? "INT64_MAX" : "INT32_MAX"}); }
INLINE vector v_inverseCbrtGuess(vector a) {
  unsigned_mask third = (unsigned_mask)a >> 2;
  ${THIRD_SHIFTS.map((shift) => `third += third >> ${shift};`).join(" ")}
  return (vector)(${GUESS_BITS[precision]} - third);
}
#ifdef __AVX__
INLINE vector v_min(vector a, vector b) { vector r; __asm__(${
    instruction("min")
  } %2, %1, %0" : "=v"(r) : "v"(b), "v"(a)); return r; }
INLINE vector v_max(vector a, vector b) { vector r; __asm__(${
    instruction("max")
  } %2, %1, %0" : "=v"(r) : "v"(b), "v"(a)); return r; }
INLINE vector v_sqrt(vector a) { vector r; __asm__(${instruction("sqrt")} %1, %0" : "=v"(r) : "v"(a)); return r; }
#else
INLINE vector v_min(vector a, vector b) { return v_select((mask)(b < a), b, a); }
INLINE vector v_max(vector a, vector b) { return v_select((mask)(a < b), b, a); }
INLINE vector v_sqrt(vector a) { EACH(__builtin_sqrt${double ? "" : "f"}(a[k])) }
#endif
${
    Object.entries(OPERATIONS).filter(([, { library }]) => library).map(([name, { evaluate }]) => {
      const args = ["a", "b"].slice(0, evaluate.length);
      const call = `__builtin_${name}(${args.map((arg) => `${arg}[k]`)})`;
      return `static __attribute__((unused)) vector v_${name}(${args.map((arg) => `vector ${arg}`)}) { EACH(${call}) }`;
    }).join("\n")
  }

/* Results that will leave the cache anyway are written past it, which spares reading them first. */
#if ${Number(streaming)} && defined(__AVX__)
INLINE void put(real *p, vector v) { __asm__("vmovntps %1, %0" : "=m"(*(vector *)p) : "v"(v)); }
#define FINISH_STORES __asm__ volatile("sfence" ::: "memory");
#else
INLINE void put(real *p, vector v) { *(vector *)p = v; }
#define FINISH_STORES
#endif

/* Subnormal numbers, which fill the still water ahead of a wave, are very slow on some processors. */
#ifdef __SSE2__
#define FLUSH_SUBNORMALS unsigned mode = __builtin_ia32_stmxcsr(); __builtin_ia32_ldmxcsr(mode | 0x8040);
#define RESTORE_MODE __builtin_ia32_ldmxcsr(mode);
#else
#define FLUSH_SUBNORMALS
#define RESTORE_MODE
#endif

#ifdef __linux__
#include <sys/mman.h>
#endif
void prepare(char *memory, size_t length) {
#ifdef MADV_HUGEPAGE
  size_t skip = -(uintptr_t)memory & 0x1fffff;
  if (length > skip + 0x200000) madvise(memory + skip, (length - skip) & ~(size_t)0x1fffff, MADV_HUGEPAGE);
#endif
}
`;
}

const INFIX: Partial<Record<OperationName, string>> = {
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  less: "<",
  lessOrEqual: "<=",
  equal: "==",
  and: "&",
  or: "|",
};

function compute(operation: OperationName, args: readonly string[]): string {
  if (operation === "not") return `~${args[0]}`;
  return INFIX[operation] ? `(${args.join(` ${INFIX[operation]} `)})` : `v_${operation}(${args.join(", ")})`;
}

function address({ kind, index, row }: Pointer, arrays: number): string {
  if (kind === "window") return "window";
  return kind === "array"
    ? `memory + frame[${ARRAYS + index}] + (ptrdiff_t)(j + ${row}) * frame[${STRIDE}]`
    : `memory + ((const int32_t *)memory)[frame[${ARRAYS + arrays + index}] + j + ${row}]`;
}

function emitLoop({ pointers, body }: Loop, ahead: readonly Pointer[], schedule: Schedule, line: number): string {
  const before = pointers.map((pointer, k) => `real *p${k} = ${address(pointer, schedule.arrays)};`);
  const [inside, after]: string[][] = [[], []];
  const typeOf = (instruction: Instruction): string =>
    "condition" in instruction && instruction.condition ? "mask" : "vector";
  body.forEach((instruction, k) => {
    const type = typeOf(instruction);
    switch (instruction.kind) {
      case "zero":
        return before.push(`const ${type} v${k} = {0};`);
      case "uniform":
        return before.push(`const ${type} v${k} = spread_${type}(memory + frame[${UNIFORMS}] + ${instruction.index});`);
      case "rowValue":
        return before.push(`const ${type} v${k} = spread_${type}(p${instruction.pointer});`);
      case "load":
        return inside.push(`${type} v${k} = *(${type} *)(p${instruction.pointer} + i + ${instruction.offset});`);
      case "gather": {
        const { pointer, offset, indices } = instruction;
        return inside.push(`vector v${k} = gather(p${pointer} + ${offset}, (const int32_t *)p${indices} + i);`);
      }
      case "compute":
        return inside.push(
          `${type} v${k} = (${type})${compute(instruction.operation, instruction.args.map((a) => `v${a}`))};`,
        );
      case "store": {
        const { pointer, offset, value } = instruction;
        if (pointers[pointer].kind === "array") return inside.push(`put(p${pointer} + i, (vector)v${value});`);
        return inside.push(`*(${typeOf(body[value])} *)(p${pointer} + i + ${offset}) = v${value};`);
      }
      case "reduce": {
        const total = `*(vector *)(scratch + ${instruction.index * line})`;
        before.push(`vector v${k} = ${total};`);
        inside.push(`v${k} = ${compute(instruction.operation, [`v${k}`, `v${instruction.value}`])};`);
        return after.push(`${total} = v${k};`);
      }
    }
  });
  ahead.forEach((pointer, k) => {
    // A table's list of rows may end before the one wanted, but rows that differ lie one after another.
    const row = `${address({ ...pointer, row: 0 }, schedule.arrays)} + ${pointer.row} * frame[${STRIDE}]`;
    before.push(`const real *q${k} = ${row} + ${schedule.tiled ? TILE_LEAD : 0};`);
    inside.push(`__builtin_prefetch(q${k} + i, 0, 2);`);
  });
  return `LOOP void @(real *memory, const int32_t *frame, real *scratch, real *window,
    ptrdiff_t j, ptrdiff_t from, ptrdiff_t to) {
  ${before.join("\n  ")}
  for (ptrdiff_t i = from; i < to; i += ${schedule.lanes}) {
    ${inside.join("\n    ")}
  }
  ${after.join("\n  ")}
}
`;
}

function emitSweep(name: string, schedule: Schedule, nameLoop: (loop: Loop) => string): string {
  const { pitch, depth, travel, windowStart } = schedule;
  const calls = schedule.loops.map((loop) => {
    const { lead, reach: { low, high } } = loop;
    return `if (j + ${lead} >= first + ${low[1]} && j + ${lead} < end + ${high[1]}) {
        const int32_t *span = spans + ${schedule.spanStride} * (j + ${lead}) + ${loop.span};
        ptrdiff_t west = span[0] > from ? span[0] : from, east = span[1] < to ? span[1] : to;
        if (west < east) ${nameLoop(loop)}(memory, frame, scratch, window - from, j + ${lead}, west + ${
      low[0]
    }, east + ${high[0]});
      }`;
  });
  const overrun = Math.max(...schedule.loops.map(({ reach, lead }) => reach.high[1] - lead));
  return `void ${name}(real *memory, int32_t frameAt, int32_t first, int32_t end, int32_t scratchAt) {
  const int32_t *frame = (const int32_t *)memory + frameAt;
  const int32_t *spans = (const int32_t *)memory + frame[${SPANS}];
  real *scratch = memory + scratchAt, *home = scratch + ${windowStart};
  FLUSH_SUBNORMALS
  for (ptrdiff_t from = 0; from < frame[${WIDTH}]; from += frame[${STRIP}]) {
    ptrdiff_t to = from + frame[${STRIP}] < frame[${WIDTH}] ? from + frame[${STRIP}] : frame[${WIDTH}];
    real *window = home;
    for (ptrdiff_t j = first + ${firstRow(schedule)}; j < end + ${overrun}; j++) {
      ${calls.join("\n      ")}
      window += ${pitch};
      if (window == home + ${travel * pitch}) window = __builtin_memmove(home, window, ${depth * pitch} * sizeof(real));
    }
  }
  FINISH_STORES
  RESTORE_MODE
}
`;
}

/** A C file that defines `sweep0`, `sweep1` and so on, and `prepare`, which asks for huge pages. */
export function emitC(schedules: readonly Schedule[], precision: Precision, residence: Residence): string {
  const loops = new Map<string, string>();
  const sweeps = schedules.map((schedule, index) => {
    const ahead = rowsToPrefetch(schedule, residence);
    return emitSweep(`sweep${index}`, schedule, (loop) => {
      const text = emitLoop(loop, ahead[schedule.loops.indexOf(loop)], schedule, 64 / BYTES[precision]);
      if (!loops.has(text)) loops.set(text, `loop${loops.size}`);
      return loops.get(text)!;
    });
  });
  const functions = [...loops].map(([text, name]) => text.replace("@", name));
  return [prelude(precision, schedules[0].lanes, residence === "memory"), ...functions, ...sweeps].join("\n");
}
