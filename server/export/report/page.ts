import { PRODUCT } from "../../analysis/scene/product.js";
import { type Content, Markup, markup } from "./markup.js";
import type { Stamp } from "./parts/zone-text.js";
import { COLOURS, STYLE } from "./style.js";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export type Tone = "pass" | "fail" | "case-by-case";

interface Page {
  /** Goes into the style sheet, so it must be our own words. */
  kind: string;
  title: string;
  /** Identifies the input, on every printed page. Hexadecimal. */
  reference: string;
  /** Printed at the head of every page. */
  stamps?: Stamp[];
}

/** A whole HTML file, with no scripts and no network requests. */
export function page({ kind, title, reference, stamps = [] }: Page, body: Content): string {
  // HTML escaping does not work in a style sheet, so no text from a user may go into these rules.
  const font = "8pt Arial, sans-serif";
  const margins = new Markup(`@page {
@bottom-left { content: "${kind} ${reference} · ${PRODUCT.name} ${PRODUCT.version}"; font: ${font}; color: ${COLOURS.faint} }
@top-right { content: "${stamps.join(" · ")}"; font: bold ${font}; font-size: 11pt; color: ${COLOURS.fail} } }`);
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(POLICY)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${stamps.map((stamp) => `${stamp}: `)}${title} – ${kind}</title>
    <style>${STYLE}${margins}</style>
    </head>
    <body>
    <header>
      <p class="kind">${kind}</p>
      <h1>${title}</h1>
      <p>Protection of radars in 15.4–17.3 GHz, by Recommendation ITU-R M.1730-2 · Reference ${reference}</p>
    </header>
    <main>${body}</main>
    </body>
    </html>
  `.source;
}

export function section(heading: string, ...body: Content[]): Markup {
  return markup`<section><h2>${heading}</h2>\n${body}</section>\n`;
}

export function finding(tone: Tone, headline: string, paragraphs: Content[]): Markup {
  const shown = paragraphs.filter(Boolean).map((text) => markup`<p>${text}</p>`);
  return markup`<section class="finding ${tone}"><h2>${headline}</h2>${shown}</section>\n`;
}

export function alert(word: string, text: string): Markup {
  return markup`<div class="alert" role="note"><strong>${word}</strong><p>${text}</p></div>\n`;
}

export const tag = (text: string, tone?: Tone): Markup => markup`<span class="tag ${tone}">${text}</span>`;

export const note = (text: Content): Markup => markup`<p class="note">${text}</p>\n`;

export function bullets(items: Content[]): Markup {
  return markup`<ul>${items.filter(Boolean).map((item) => markup`<li>${item}</li>\n`)}</ul>`;
}

export interface Column<Row> {
  heading: Content;
  cell: (row: Row) => Content;
  number?: boolean;
}

interface TableLook<Row> {
  isTotal?: (row: Row) => boolean | undefined;
  /** Whether the columns are of one width. */
  even?: boolean;
}

/** The first column names each row. */
export function table<Row>(rows: readonly Row[], given: (Column<Row> | false)[], look: TableLook<Row> = {}): Markup {
  const columns = given.filter((column) => column !== false);
  const classOf = ({ number }: Column<Row>): Content => number && markup` class="number"`;
  const head = columns.map((column) => markup`<th scope="col"${classOf(column)}>${column.heading}</th>`);
  const body = rows.map((row) => {
    const cells = columns.map((column, index) =>
      index === 0
        ? markup`<th scope="row"${classOf(column)}>${column.cell(row)}</th>`
        : markup`<td${classOf(column)}>${column.cell(row)}</td>`,
    );
    return markup`<tr${look.isTotal?.(row) && markup` class="total"`}>${cells}</tr>\n`;
  });
  return markup`<table${look.even && markup` class="even"`}><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table>\n`;
}

export type Fact = [label: string, value: Content];

/** A table of two columns, without the facts that have no value. */
export function facts(headings: [string, string], list: Fact[]): Markup {
  return table(
    list.filter(([, value]) => value !== false && value !== undefined),
    [
      { heading: headings[0], cell: ([label]) => label },
      { heading: headings[1], cell: ([, value]) => value },
    ],
    { even: true },
  );
}

/** A closed <details> element, for content that is too long to print. */
export function folded(what: string, body: Content): Markup {
  return markup`<details><summary>${what}: in this report’s HTML file, and printed only if unfolded there</summary>${body}</details>\n`;
}

export interface LegendEntry {
  /** SVG around the origin, within 22 by 14. */
  symbol: Markup;
  label: string;
}

interface Drawing {
  width: number;
  height: number;
  /** The text for screen readers. */
  description: string;
  legend: (LegendEntry | false)[];
  caption: Content;
}

export function figure({ width, height, description, legend, caption }: Drawing, svg: Content): Markup {
  const entries = legend.map(
    (entry) =>
      entry &&
      markup`<li><svg viewBox="-11 -7 22 14" width="22" height="14" aria-hidden="true">${entry.symbol}</svg>${entry.label}</li>`,
  );
  return markup`<figure><svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}">${svg}</svg>
    <figcaption>${legend.some(Boolean) && markup`<ul class="legend">${entries}</ul>`}${caption}</figcaption></figure>\n`;
}

export function swatch(fill: string, stroke: string = COLOURS.faint): Markup {
  return markup`<rect x="-10" y="-6" width="20" height="12" fill="${fill}" stroke="${stroke}"/>`;
}

/** `stroke` is the line's SVG attributes. */
export const lineSample = (stroke: Markup): Markup => markup`<path d="M-11 0H11" ${stroke}/>`;

export type Point = readonly [x: number, y: number];

export function pathData(points: readonly Point[]): Markup {
  return markup`${points.map(([x, y], index) => markup`${index === 0 ? "M" : "L"}${x} ${y}`)}`;
}
