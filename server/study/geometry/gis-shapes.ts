import { caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { geoJsonShapes } from "./geojson-shapes.js";
import type { Shapes } from "./shapes.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** Reads a file beside the one that was named; undefined if there is none. */
export type ReadSideFile = (name: string) => Promise<Uint8Array | undefined>;

const SIDE_FILES = ["shx", "prj", "dbf", "cpg"];

const ALTITUDES_ASSUMED = caveat(
  "route-altitudes-assumed",
  "may-understate",
  "The heights (Z) in the route's file are taken as metres above sea level. Check that they are not in feet, or above the ground.",
);

/** The format of a Shapefile's main file or of a GeoPackage, from its first bytes. */
export function gisFormatOf(bytes: Uint8Array): "shp" | "gpkg" | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  return start.startsWith("\0\0\x27\x0a") ? "shp" : start === "SQLite format 3\0" ? "gpkg" : undefined;
}

/** A .shp file and those of its side files that exist. */
export async function shapefileSet(main: NamedFile, readSideFile?: ReadSideFile): Promise<NamedFile[]> {
  if (readSideFile === undefined)
    throw new InputError(`${main.name} is one part of a Shapefile; give it with its .shx and .prj files, or as a zip`);
  const stem = main.name.replace(/\.shp$/i, "");
  const files = [{ name: `${stem}.shp`, bytes: main.bytes }];
  for (const extension of SIDE_FILES) {
    const name = `${stem}.${extension}`;
    const bytes = (await readSideFile(name)) ?? (await readSideFile(`${stem}.${extension.toUpperCase()}`));
    if (bytes !== undefined) files.push({ name, bytes });
  }
  return files;
}

/** The lines and polygons of Shapefiles or GeoPackages, in any CRS. GDAL is loaded only now, since it is slow to start. */
export async function gisShapes(files: NamedFile[]): Promise<Shapes> {
  const { vectorToGeoJson } = await import("../../../terrain/gdal/gdal.js");
  const shapes = geoJsonShapes(await vectorToGeoJson(files));
  for (const line of shapes.lines)
    if ((line.points as number[][]).some((point) => point[2])) line.caveats = [ALTITUDES_ASSUMED];
  return shapes;
}
