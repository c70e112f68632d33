/** What an object says about itself: a headline and a few labelled lines, with units and never arrays. */
export interface Description {
  /** One line that says what this is. */
  readonly headline: string;
  /** Pairs of label and text. A text may span lines, and is then set in a fixed-width font. */
  readonly details: readonly (readonly [label: string, text: string])[];
}

/** Notebook output by media type. */
export type MediaBundle = Record<string, string>;

/** Turns an object into notebook output. */
export type Renderer = (subject: Described) => MediaBundle | Promise<MediaBundle>;

let render: Renderer = (subject) => ({ "text/plain": subject.toString() });

/** Lets the plotting layer, which no earlier layer may import, draw objects in notebooks. */
export function setRenderer(renderer: Renderer): void {
  render = renderer;
}

/** An object that prints as a short tree in a terminal, and as a table or figure in a notebook. */
export abstract class Described {
  /** The headline and details that every form of display is made from. */
  abstract describe(): Description;

  /** The description as a tree of text. */
  toString(): string {
    const { headline, details } = this.describe();
    const lines = details.map(([label, text], index) => {
      const last = index === details.length - 1;
      const indent = `\n${last ? " " : "│"}${" ".repeat(label.length + 4)}`;
      return `${last ? "└─" : "├─"} ${label}: ${text.replaceAll("\n", indent)}`;
    });
    return [headline, ...lines].join("\n");
  }

  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }

  [Symbol.for("Jupyter.display")](): MediaBundle | Promise<MediaBundle> {
    return render(this);
  }
}
