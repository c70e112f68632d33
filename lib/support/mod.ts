/** What every layer needs in order to talk to its user: checks of input, number formats and self-description. */
export { type Bounds, Checks, isPlainObject, show } from "./checks.ts";
export { Described, type Description, type MediaBundle, setRenderer } from "./described.ts";
export { formatDuration, formatLength, formatNumber, formatQuantity, formatRange } from "./format.ts";
export { coresToUse, inNotebook, inSweep, isGranted, MEMBER_THREAD, setting } from "./host.ts";
export { nearest, quoteAll, suggest } from "./suggest.ts";
export { mapValues } from "./records.ts";
