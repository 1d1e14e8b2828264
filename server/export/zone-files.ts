import { checkCorners } from "../analysis/boundary/corners.js";
import { NO_DATA } from "../analysis/raster/grid.js";
import { PRODUCT } from "../analysis/scene/product.js";
import type { Zones } from "../analysis/zones/zones.js";
import { scaleOf } from "../study/colour-scales.js";
import type { Boundary } from "./boundary.js";
import { collectionBytes } from "./feature-json.js";
import { geoTiffOf } from "./geotiff.js";
import { qgisStyleOf } from "./qgis-style.js";
import { transmitterText } from "./report/parts/station-text.js";
import { standingOf } from "./report/parts/zone-text.js";
import { separationCsvOf } from "./separation-csv.js";
import { summaryOf } from "./summary.js";
import type { FileContent } from "./write-folder.js";
import { attributionsOf, boundaryFeatures, type ZoneFeature, zoneFeatures } from "./zones-geojson.js";

/** What a file may show beside the zone. */
export interface FileOptions {
  /** A boundary of at most this many corners. */
  corners?: number;
}

interface ZoneFile {
  mediaType: string;
  make(zones: Zones, options?: FileOptions): FileContent | Promise<FileContent>;
}

const DEFAULT_CORNERS = 200;
const [CSV, GEOJSON, XML] = ["text/csv; charset=utf-8", "application/geo+json", "application/xml"];

async function boundaryOf(zones: Zones, { corners = DEFAULT_CORNERS }: FileOptions = {}): Promise<Boundary> {
  return (await import("./boundary.js")).boundaryFor(zones, corners);
}

const boundaryIfAsked = async (zones: Zones, options: FileOptions = {}): Promise<Boundary | undefined> =>
  options.corners === undefined ? undefined : boundaryOf(zones, options);

async function allFeatures(zones: Zones, options?: FileOptions): Promise<ZoneFeature[]> {
  const boundary = await boundaryIfAsked(zones, options);
  return [...zoneFeatures(zones), ...(boundary ? boundaryFeatures(zones, boundary) : [])];
}

const creditsOf = (zones: Zones): string[] => [`${PRODUCT.name} ${PRODUCT.version}`, ...attributionsOf(zones)];

/** What a raster holds, whether it can be relied on, and for which transmitter it is. */
function described(what: string, { exclusion: { truncated, complete }, study }: Zones): string {
  const said = (doubt: string): string => `${what}${doubt}. Transmitter: ${transmitterText(study.transmitter)}`;
  if (truncated) return said("; the zone is truncated at the edge of the data");
  return said(complete ? "" : "; the zone is not complete, and may go on beyond the edge of the data");
}

const [I_OVER_N, MAX_EIRP] = ["I/N in dB", "Highest EIRP toward the radar, in dBm"];

/** Every file that a study's zones can be saved as, by name. The command line and the service both go through here. */
export const ZONE_FILES = {
  "zones.geojson": { mediaType: GEOJSON, make: (zones) => collectionBytes(zoneFeatures(zones)) },
  "i-over-n.tif": {
    mediaType: "image/tiff",
    make: (zones) => geoTiffOf({ ...zones.iOverN, noData: NO_DATA, description: described(I_OVER_N, zones) }),
  },
  "max-eirp.tif": {
    mediaType: "image/tiff",
    make: (zones) => geoTiffOf({ ...zones.maxEirp(), noData: NO_DATA, description: described(MAX_EIRP, zones) }),
  },
  "i-over-n.qml": {
    mediaType: XML,
    make: (zones) => qgisStyleOf(scaleOf("i-over-n", zones.study.criterionDb), described(I_OVER_N, zones)),
  },
  "max-eirp.qml": {
    mediaType: XML,
    make: (zones) => qgisStyleOf(scaleOf("max-eirp", zones.study.criterionDb), described(MAX_EIRP, zones)),
  },
  "governing-radar.tif": {
    mediaType: "image/tiff",
    make: (zones) =>
      geoTiffOf({
        grid: zones.iOverN.grid,
        values: zones.governing ?? Uint8Array.from(zones.iOverN.values, (value) => (value === NO_DATA ? 0 : 1)),
        noData: 0,
        description: described("The radar with the highest I/N, numbered from 1 in the study's order", zones),
      }),
  },
  "separation.csv": { mediaType: CSV, make: separationCsvOf },
  "summary.json": {
    mediaType: "application/json",
    make: async (zones, options?) =>
      `${JSON.stringify(await summaryOf(zones, await boundaryIfAsked(zones, options)), null, 2)}\n`,
  },
  "report.html": {
    mediaType: "text/html; charset=utf-8",
    make: async (zones, options?) =>
      (await import("./report/zones-report.js")).zonesReport(zones, await boundaryIfAsked(zones, options)),
  },
  "zones.kml": {
    mediaType: "application/vnd.google-earth.kml+xml",
    make: async (zones, options?) => (await import("./kml.js")).kmlOf(zones, await allFeatures(zones, options)),
  },
  "zones.kmz": {
    mediaType: "application/vnd.google-earth.kmz",
    make: async (zones, options?) => [(await import("./kmz.js")).kmzOf(zones, await allFeatures(zones, options))],
  },
  "zones.gpkg": {
    mediaType: "application/geopackage+sqlite3",
    make: async (zones, options?) => {
      const { geoPackageOf } = await import("./gis-files.js");
      return [await geoPackageOf(await allFeatures(zones, options), zones.caveats, creditsOf(zones))];
    },
  },
  "zones-shp.zip": {
    mediaType: "application/zip",
    make: async (zones, options?) => {
      const { shapefileZipOf } = await import("./gis-files.js");
      const { name, transmitter } = zones.study;
      const heading = [name, `Transmitter: ${transmitterText(transmitter)}`, `The zone is: ${standingOf(zones)}`];
      return [
        await shapefileZipOf(await allFeatures(zones, options), zones.caveats, { heading, credits: creditsOf(zones) }),
      ];
    },
  },
  "boundary.geojson": {
    mediaType: GEOJSON,
    make: async (zones, options?) => collectionBytes(boundaryFeatures(zones, await boundaryOf(zones, options))),
  },
  "boundary.csv": {
    mediaType: CSV,
    make: async (zones, options?) =>
      (await import("./boundary.js")).boundaryCsvOf(zones, await boundaryOf(zones, options)),
  },
  "boundary-radii.csv": {
    mediaType: CSV,
    make: async (zones, options?) =>
      (await import("./boundary.js")).radiiCsvOf(zones, await boundaryOf(zones, options)),
  },
} satisfies Record<string, ZoneFile>;

export type ZoneFileName = keyof typeof ZONE_FILES;

/** The files that are written only when asked for. */
export interface Extras {
  report?: boolean;
  kml?: boolean;
  kmz?: boolean;
  gpkg?: boolean;
  shp?: boolean;
  /** A QGIS style beside each raster. */
  qgis?: boolean;
  /** The most corners that the boundary may have. The report and the files above then show it too. */
  boundary?: number;
}

/** The files to write, by name, each with the function that makes it. */
export function filesToWrite(
  zones: Zones,
  { report, kml, kmz, gpkg, shp, qgis, boundary }: Extras = {},
): Record<string, () => FileContent | Promise<FileContent>> {
  if (boundary !== undefined) checkCorners(boundary);
  const optional: Partial<Record<ZoneFileName, unknown>> = {
    "governing-radar.tif": zones.radars.length > 1,
    ...{ "report.html": report, "zones.kml": kml, "zones.kmz": kmz, "zones.gpkg": gpkg, "zones-shp.zip": shp },
    ...{ "i-over-n.qml": qgis, "max-eirp.qml": qgis },
    ...{ "boundary.geojson": boundary, "boundary.csv": boundary, "boundary-radii.csv": boundary },
  };
  const files = Object.entries<ZoneFile>(ZONE_FILES).filter(
    ([name]) => !(name in optional) || optional[name as ZoneFileName],
  );
  return Object.fromEntries(files.map(([name, file]) => [name, () => file.make(zones, { corners: boundary })]));
}
