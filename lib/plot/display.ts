/** What any object shows of itself, in a notebook or on a page. */
import type { Described, MediaBundle } from "../support/mod.ts";
import { Figure } from "./figure.ts";
import { descriptionHtml } from "./html.ts";
import { plot } from "./plot.ts";
import { hasPicture } from "./subjects.ts";

function figureOf(subject: Described): Figure | undefined {
  if (subject instanceof Figure) return subject;
  return hasPicture(subject) ? plot(subject) : undefined;
}

/** An object as HTML: its picture if it has one, its description if it has none, and both if that holds a table. */
export async function htmlOf(subject: Described): Promise<string> {
  const [figure, description] = [figureOf(subject), subject.describe()];
  return (await figure?.html() ?? "") + (!figure || description.table ? descriptionHtml(description) : "");
}

/** An object as notebook output. A still picture goes as an image, which every viewer of notebooks can show. */
export async function bundleOf(subject: Described): Promise<MediaBundle> {
  const figure = figureOf(subject);
  const still = figure?.design.frames.length === 1 && !subject.describe().table;
  const rich: MediaBundle = still ? { "image/svg+xml": await figure.svg() } : { "text/html": await htmlOf(subject) };
  return { "text/plain": subject.toString(), ...rich };
}
