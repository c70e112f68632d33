/** Figures, reports and notebook display. What does the drawing is in `draw/`, and is loaded on first use. */
export { bundleOf } from "./display.ts";
export type { Figure } from "./figure.ts";
export { pageHtml } from "./html.ts";
export { element, escape, textElement } from "./markup.ts";
export type { FieldOrName, PlotOptions } from "./options.ts";
export { plot } from "./plot.ts";
export { type Report, report, type ReportPart } from "./report.ts";
export type { Drawable, Subject } from "./subjects.ts";
