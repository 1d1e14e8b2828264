import { lstatSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import type { Caveat } from "../caveat.js";
import { DemFile, explainFileErrors, type Paths } from "./dem-file.js";
import { fileCaveat } from "./raster.js";

const MOST_BYTES = 2 ** 20;

/** What follows a raster's name, with or without its own ending: CRS, header, world file, GDAL's notes, mask, spill file. */
const SIDE_ENDING = /^\.(prj|hdr|wld|[a-z]{2,4}w|aux|aux\.xml|msk|ige)$/;

// One folder may hold thousands of tiles, and is listed once for each opening.
const listings = new WeakMap<Paths, Map<string, Map<string, string[]>>>();

const firstWord = (name: string): string => name.split(".")[0].toLowerCase();

/** The names in a file's folder that begin as `name` does, up to the first dot. */
function namesLike(name: string, file: DemFile, paths: Paths): string[] {
  const folder = path.dirname(file.path);
  const known = listings.get(paths) ?? new Map<string, Map<string, string[]>>();
  listings.set(paths, known);
  if (!known.has(folder)) {
    const byWord = new Map<string, string[]>();
    for (const entry of explainFileErrors(path.dirname(file.name), () => readdirSync(folder)).sort())
      byWord.set(firstWord(entry), [...(byWord.get(firstWord(entry)) ?? []), entry]);
    known.set(folder, byWord);
  }
  return known.get(folder)!.get(firstWord(name)) ?? [];
}

/** The files that describe the raster `name`, in either case of letters. Each one goes through `paths`. */
export function sideFilesOf(name: string, file: DemFile, paths: Paths): DemFile[] {
  const { base, name: stem } = path.parse(name.toLowerCase());
  const isSide = (entry: string): boolean =>
    entry !== base &&
    !entry.endsWith(".raw") &&
    [base, stem].some((start) => entry.startsWith(start) && SIDE_ENDING.test(entry.slice(start.length)));
  return namesLike(base, file, paths)
    .filter((entry) => isSide(entry.toLowerCase()))
    .map((entry) => path.join(path.dirname(name), entry))
    .filter((side) => statSync(paths.resolve(side), { throwIfNoEntry: false })?.isFile())
    .map((side) => new DemFile(paths.resolve(side), paths.display(side)));
}

// What GDAL and QGIS take from an .aux.xml ahead of the file's own header. Most hold only statistics.
const OVERRIDES: [RegExp, string][] = [
  [/<SRS[\s>]/, "CRS"],
  [/<(GeoTransform|GCPList)[\s>]/, "position"],
  [/<NoDataValue[\s>]/, "nodata value"],
  [/<(Scale|Offset|UnitType)>/, "scale or unit"],
];

/** The sidecar file, if any. A symbolic link is not followed, since it could lead out of a server's data folder. */
function beside(file: DemFile, ending: string): DemFile | undefined {
  return lstatSync(file.path + ending, { throwIfNoEntry: false })?.isFile()
    ? new DemFile(file.path + ending, file.name + ending)
    : undefined;
}

/** The side files of a GeoTIFF that places itself are not read, but they can change how a GIS shows it. */
export function sideFileCaveats(file: DemFile): Caveat[] {
  const auxiliary = beside(file, ".aux.xml")?.read(0, MOST_BYTES).toString("latin1") ?? "";
  const given = OVERRIDES.filter(([tag]) => tag.test(auxiliary)).map(([, what]) => what);
  const findings = [
    given.length > 0 && `${file.name}.aux.xml gives a ${given.join(" and a ")}`,
    beside(file, ".msk") !== undefined && `${file.name}.msk gives a mask`,
  ];
  return findings
    .filter((finding) => finding !== false)
    .map((finding) =>
      fileCaveat(
        "terrain-sidecar-unread",
        `${finding}, but only the DEM itself was read. If the two differ, export the DEM from your GIS as one file.`,
      ),
    );
}
