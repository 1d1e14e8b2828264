import { lstatSync } from "node:fs";
import type { Caveat } from "../caveat.js";
import { DemFile } from "./dem-file.js";
import { fileCaveat } from "./raster.js";

const MOST_BYTES = 2 ** 20;

// What GDAL and QGIS take from an .aux.xml ahead of the file's own header. Most hold only statistics.
const OVERRIDES: [RegExp, string][] = [
  [/<SRS[\s>]/, "CRS"],
  [/<(GeoTransform|GCPList)[\s>]/, "position"],
  [/<NoDataValue[\s>]/, "nodata value"],
  [/<(Scale|Offset|UnitType)>/, "scale or unit"],
];

/** The sidecar file, if any. A symbolic link is not followed, since it could lead out of a server's data folder. */
function beside({ path, name }: DemFile, ending: string): DemFile | undefined {
  return lstatSync(path + ending, { throwIfNoEntry: false })?.isFile()
    ? new DemFile(path + ending, name + ending)
    : undefined;
}

/** Caveats for sidecar files, which we do not read but which can change how a GIS shows the GeoTIFF. */
export function sidecarCaveats(file: DemFile): Caveat[] {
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
