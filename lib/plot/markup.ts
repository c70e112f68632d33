/** Markup as strings. Every text and attribute that enters a figure or a page passes through `escape`. */

/** Text made safe for HTML and XML. Characters that XML cannot hold become U+FFFD. */
export function escape(text: string): string {
  return text.toWellFormed().replace(/[^\t\n\r\x20-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Attributes by name. Those that are `undefined` are left out, and numbers are rounded to a hundredth. */
export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element around content that is already markup. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  const listed = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? Math.round(value * 100) / 100 : escape(value)}"`
  );
  return `<${name}${listed.join("")}>${content.join("")}</${name}>`;
}

/** An element around text. */
export function textElement(name: string, attributes: Attributes, text: string): string {
  return element(name, attributes, escape(text));
}
