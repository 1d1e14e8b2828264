/** HTML, SVG or XML that is safe to write out as it is. Only `markup` should make one from anything a user wrote. */
export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` write nothing, so that a part can be made conditional with `&&`. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** What XML forbids or a reader cannot see, and the marks that would reorder the text around a name. */
export const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

// Google Earth expands $[…] in a balloon.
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
  // Bare numbers are coordinates in a drawing; figures come as text.
  if (typeof content === "number") return String(Math.round(content * 10) / 10);
  return content
    .replace(/\r\n?/g, "\n")
    .replace(UNPRINTABLE, "\ufffd")
    .replace(/[&<>"'$]/g, (character) => ENTITIES[character]);
}

/** The one way in which reports and KML are written: every string put into the template stays text. */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(template.map((part, index) => part.replace(/\n\s+/g, "\n") + sourceOf(contents[index])).join(""));
}
