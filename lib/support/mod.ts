/** What every layer needs in order to talk to its user: checks of input, number formats and self-description. */
export { type Bounds, Checks, isPlainObject, show, UnknownOption } from "./checks.ts";
export type { Axis, Chart, ColourAxis, Curve, Keyed, Lattice, Mark, PositionAxis, Projection } from "./chart.ts";
export { CURVE_STYLES, mapAxes, PALETTES, PROJECTIONS } from "./chart.ts";
export {
  Described,
  type Description,
  formatEntry,
  type MediaBundle,
  setRenderer,
  type Table,
  tableLines,
} from "./described.ts";
export { formatDuration, formatLength, formatNumber, formatQuantity, formatRange } from "./format.ts";
export { coresToUse, inNotebook, inSweep, isFirstRank, isGranted, launch, MEMBER_THREAD, setting } from "./host.ts";
export { nearest, quoteAll, suggest } from "./suggest.ts";
export { lazily, mapValues } from "./records.ts";
export { digest } from "./digest.ts";
export { VERSION } from "./version.ts";
export { warn } from "./warn.ts";
