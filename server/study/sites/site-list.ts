import path from "node:path";
import { InputError } from "../../../terrain/input-error.js";
import { decodeText } from "../decode-text.js";
import { parseJson } from "../parse-json.js";
import { readSmallFile } from "../read-file.js";
import { inlineSites } from "./inline-sites.js";
import { BUILT_IN } from "./layouts/built-in.js";
import { type Layout, parseLayout } from "./layouts/layout.js";
import { type ListOptions, type ListReading, readList } from "./read-list.js";
import { SiteListError } from "./site-faults.js";
import { sourceAt, sourceOfBytes } from "./tables/list-files.js";

export { inlineSites };
export type { Site, SiteInput, SiteList } from "./site.js";
export { type SiteFault, SiteListError } from "./site-faults.js";

/** As `ListOptions`, but the layout may be a built-in one's name, a file's name, or JSON that is not checked yet. */
export interface ListRequest extends Omit<ListOptions, "layout"> {
  layout?: string | object;
  /** Turns a name into the path to open, and may refuse it. */
  resolvePath?: (name: string) => string;
}

const fromHere = (name: string): string => path.resolve(name);

async function layoutOf({ layout, resolvePath = fromHere }: ListRequest): Promise<Layout | undefined> {
  if (typeof layout !== "string") return layout && parseLayout(layout, "The layout");
  if (Object.hasOwn(BUILT_IN, layout)) return BUILT_IN[layout].layout;
  const bytes = await readSmallFile(
    resolvePath(layout),
    layout,
    `name a layout's file, or one of ${Object.keys(BUILT_IN).join(", ")}`,
  );
  return parseLayout(parseJson(decodeText(bytes, layout), layout), layout);
}

/** How some bytes are read as a site list, with all its faults. Their content tells the format. */
export async function inspectSiteBytes(
  bytes: Uint8Array,
  fileName: string,
  request: ListRequest = {},
): Promise<ListReading> {
  return readList(sourceOfBytes(bytes, fileName), { ...request, layout: await layoutOf(request) });
}

/** The same for a file, a folder or a zip. A list names its pattern files from its own folder, which is `folder` to the study. */
export async function inspectSiteFile(
  name: string,
  request: ListRequest = {},
  folder: string = path.dirname(name),
): Promise<ListReading> {
  const source = await sourceAt(
    name,
    request.resolvePath ?? fromHere,
    "name a file of sites, or a register's folder or zip",
  );
  const list = await readList(source, { ...request, layout: await layoutOf(request) });
  const sites = list.sites.map((site) => {
    const file = site.antenna?.file;
    if (file === undefined || path.isAbsolute(file)) return site;
    const within = path.join(folder, source.file ? "" : source.name, file.replaceAll("\\", "/"));
    return { ...site, antenna: { ...site.antenna, file: within } };
  });
  return { ...list, sites };
}

/** Throws unless a list can be reviewed. A study's own list may have no site that matters. */
export function checked(list: ListReading, mayBeEmpty: boolean = false): ListReading {
  const { faults, sites, leftOut, origin } = list;
  if (faults.length > 0) throw new SiteListError(origin, faults);
  if (sites.length > 0 || list.columns.length === 0 || (mayBeEmpty && leftOut.length > 0)) return list;
  const counts = leftOut.map(({ reason, count }) => `${count} (${reason})`).join(", ");
  throw new InputError(`${origin.fileName} has no sites${counts && ` but those that are left out: ${counts}`}`);
}

/** The sites in some bytes. Pattern files are only named here: a review opens them as it does a study's paths. */
export async function parseSiteList(bytes: Uint8Array, fileName: string, request?: ListRequest): Promise<ListReading> {
  return checked(await inspectSiteBytes(bytes, fileName, request));
}

/** Reads a list for a study whose paths are relative to `baseDir`. */
export async function readSiteFile(file: string, baseDir: string = ".", request?: ListRequest): Promise<ListReading> {
  return checked(await inspectSiteFile(file, request, path.relative(baseDir, path.dirname(file))));
}
