import { createHash } from "node:crypto";
import { PRODUCT } from "../../../analysis/scene/product.js";
import { counted, fixed } from "../../../study/figures.js";
import type { Site } from "../../../study/sites/site.js";
import { type Content, type Markup, markup, UNPRINTABLE } from "../markup.js";
import { folded, note, section, table } from "../page.js";
import type { Basis } from "./assumptions.js";

const MOST_PRINTED_CHARACTERS = 6000;
const MOST_PRINTED_FILES = 24;
const MOST_LISTED_SITES = 500;

/** A JSON.stringify replacer that sorts keys, `name` first, so that the input's key order changes nothing. */
function inOrder(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const rank = (key: string): string => (key === "name" ? "" : key);
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1)));
}

/** Identifies a report's inputs: the start of a hash of the product's version, the study, the terrain and the sites. */
export function referenceOf({ study, terrain }: Basis, sites: readonly Site[] = []): string {
  const inputs = JSON.stringify([PRODUCT, study, terrain.files.map(({ sha256 }) => sha256), sites], inOrder);
  return createHash("sha256").update(inputs).digest("hex").slice(0, 12).toUpperCase();
}

/** JSON on one line, with spaces at which it can wrap. */
const spaced = (value: unknown): string =>
  JSON.stringify(value, inOrder, 1).replace(/(,?)\n */g, (_, comma) => (comma ? ", " : ""));

/** A line for each key and each radar. */
function studyText({ study }: Basis): string {
  const lines = Object.entries(study)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) =>
      key === "radars"
        ? ` "radars": [\n${study.radars.map((radar) => `  ${spaced(radar)}`).join(",\n")}]`
        : ` "${key}": ${spaced(value)}`,
    );
  return `{\n${lines.join(",\n")}\n}`;
}

/** JSON that parses back from the page to the same values, whatever is in its names. Folded if it is long. */
function listing(what: string, id: string, json: string): Markup {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const block = markup`<pre id="${id}">${json.replace(UNPRINTABLE, escaped)}</pre>`;
  return json.length <= MOST_PRINTED_CHARACTERS ? block : folded(what, block);
}

export function sitesListing(sites: readonly Site[]): Content {
  const isListed = sites.length <= MOST_LISTED_SITES;
  return [
    markup`<p class="lead">sites.json is the list of all that were judged, the study’s own among them. ${isListed ? "It follows" : "It is too long to give here"}; this review’s review.json holds it, and may be given in its place.</p>`,
    isListed && listing("The sites", "sites", `[\n${sites.map((site) => ` ${spaced(site)}`).join(",\n")}\n]`),
  ];
}

export function reproductionSection(basis: Basis, command: string, more?: Content): Markup {
  const { models, terrain } = basis;
  const files = table(terrain.files, [
    { heading: "Terrain file", cell: ({ path }) => path },
    { heading: "Bytes", number: true, cell: ({ bytes }) => fixed(bytes, 0) },
    { heading: "SHA-256", number: true, cell: ({ sha256 }) => markup`<code>${sha256}</code>` },
  ]);
  return section(
    "To reproduce this result",
    markup`<p class="lead">Made by ${PRODUCT.name} ${PRODUCT.version}, following ${models.join(", ")}. Save the study below, in which every default is filled in, as study.json where its paths lead to the same files, and run:</p>
      <pre>${command}</pre>`,
    terrain.files.length > MOST_PRINTED_FILES
      ? folded(`The hashes of ${counted(terrain.files.length, "terrain file")}`, files)
      : terrain.files.length > 0 && files,
    note(
      [...terrain.attributions, "Built-in coastline: Natural Earth, public domain"].map((credit) =>
        credit.replace(/\.?$/, ". "),
      ),
    ),
    listing("The study", "study", studyText(basis)),
    more,
  );
}
