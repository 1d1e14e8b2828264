/** HTML, SVG or XML that is safe to write out as it is. Only `markup` should make one from anything a user wrote. */
export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` write nothing, so that a part can be made conditional with `&&`. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Characters that XML forbids, control characters, and the bidirectional marks that can reorder nearby text. */
export const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

// "$" is escaped too, because Google Earth expands $[…] in a placemark's pop-up.
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  $: "&#36;",
};

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(sourceOf).join("");
  // A number is taken as a coordinate in a drawing, and rounded. Figures for the reader must be passed as text.
  if (typeof content === "number") return String(Math.round(content * 10) / 10);
  return content
    .replace(/\r\n?/g, "\n")
    .replace(UNPRINTABLE, "\ufffd")
    .replace(/[&<>"'$]/g, (character) => ENTITIES[character]);
}

/** The template tag for all reports and KML. It escapes every string that is put into the template. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(template.map((part, index) => part.replace(/\n\s+/g, "\n") + sourceOf(contents[index])).join(""));
}
