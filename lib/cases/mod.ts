/** Named set-ups, each with its exact, printed or measured answer. Everything here is public, as `cases`. */
export { doubleGyre, type DoubleGyreOptions } from "./double_gyre.ts";
