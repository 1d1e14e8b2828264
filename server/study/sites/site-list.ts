import { isUtf8 } from "node:buffer";
import path from "node:path";
import { type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { decodeText } from "../decode-text.js";
import { parseJson } from "../parse-json.js";
import { readSmallFile } from "../read-file.js";
import { geoJsonTable } from "./geojson-table.js";
import { inlineSites } from "./inline-sites.js";
import type { SiteList, SiteStatus } from "./site.js";
import type { Table } from "./table.js";
import { sitesIn } from "./table-sites.js";

export { inlineSites };
export type { Site, SiteInput, SiteList } from "./site.js";
export { type SiteFault, SiteListError } from "./site-faults.js";

/**
 * The sites in a CSV, xlsx, GeoJSON or JSON file; its content tells which. `status` is for those that have none.
 * Pattern files are only named here: a review opens them as it does a study's paths.
 */
export async function parseSiteList(
  bytes: Uint8Array,
  fileName: string,
  status: SiteStatus = "applied-for",
): Promise<SiteList> {
  const startsWith = (...magic: number[]): boolean => magic.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xd0, 0xcf, 0x11, 0xe0))
    throw new InputError(`${fileName} is an old .xls workbook, or has a password; save it as a plain .xlsx or as CSV`);
  let table: Table | undefined;
  if (startsWith(0x50, 0x4b, 3, 4)) table = (await import("./xlsx-table.js")).xlsxTable(bytes, fileName);
  else {
    const { text, caveats } = decoded(bytes, fileName);
    if (text.trim() === "") throw new InputError(`${fileName} is empty`);
    if (/^\s*(\{|\[\s*[{\]])/.test(text) || /\.(geo)?json$/i.test(fileName)) {
      const document = parseJson(text, fileName) as { sites?: unknown } | null;
      const sites = Array.isArray(document) ? document : document?.sites;
      if (sites !== undefined) return { ...inlineSites(sites, fileName, status), ...stated(caveats) };
      table = geoJsonTable(document, fileName);
    } else table = (await import("./csv-table.js")).csvTable(text, fileName);
    table?.caveats.push(...caveats);
  }
  if (table !== undefined) return sitesIn(table, fileName, status);
  throw new InputError(
    `${fileName} has no row of headings with a longitude and a latitude; begin it with one such as name,longitude,latitude,power_dbm`,
  );
}

/** Excel's plain CSV uses the system's code page. Only names depend on it, so Windows-1252 is assumed, with a note. */
function decoded(bytes: Uint8Array, fileName: string): { text: string; caveats: Caveat[] } {
  const marked = bytes[0] >= 0xfe || (bytes[0] === 0xef && bytes[1] === 0xbb);
  if (marked || bytes.includes(0) || isUtf8(bytes) || mostlyUtf8(bytes))
    return { text: decodeText(bytes, fileName), caveats: [] };
  // Without `stream`, some releases of Node take this code page for Latin-1.
  const text = new TextDecoder("windows-1252").decode(bytes, { stream: true }).replace(/\cZ$/, "");
  const message = "It is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8.";
  return { text, caveats: [caveat("list-encoding", "note", message)] };
}

function mostlyUtf8(bytes: Uint8Array): boolean {
  const beyondAscii = new TextDecoder().decode(bytes).replace(/\p{ASCII}+/gu, "");
  return 2 * beyondAscii.replaceAll("\uFFFD", "").length > beyondAscii.length;
}

/** Prefixes each relative pattern file with `folder`, the list's own folder, since a list names files from there. */
export function withPatternsIn(folder: string, list: SiteList): SiteList {
  const sites = list.sites.map((site) => {
    const file = site.antenna?.file;
    if (file === undefined || path.isAbsolute(file)) return site;
    return { ...site, antenna: { ...site.antenna, file: path.join(folder, file.replaceAll("\\", "/")) } };
  });
  return { ...list, sites };
}

/** Reads a list for a study whose paths are relative to `baseDir`. */
export async function readSiteFile(file: string, baseDir: string = "."): Promise<SiteList> {
  const bytes = await readSmallFile(file, file, "name a CSV, xlsx or GeoJSON file of sites");
  return withPatternsIn(path.relative(baseDir, path.dirname(file)), await parseSiteList(bytes, path.basename(file)));
}
