import { NO_DATA } from "../analysis/raster/grid.js";
import type { Zones } from "../analysis/zones/zones.js";
import { geoTiffOf } from "./geotiff.js";
import { separationCsvOf } from "./separation-csv.js";
import { summaryOf } from "./summary.js";
import type { FileContent } from "./write-folder.js";
import { geoJsonFileOf } from "./zones-geojson.js";

interface ZoneFile {
  mediaType: string;
  make(zones: Zones): FileContent | Promise<FileContent>;
}

function noteOn({ exclusion }: Zones): string {
  if (exclusion.truncated) return "; the zone is truncated at the edge of the data";
  return exclusion.complete ? "" : "; the zone is not complete, and may go on beyond the edge of the data";
}

/** Every file that a study's zones can be saved as, by name. The command line and the service both go through here. */
export const ZONE_FILES = {
  "zones.geojson": { mediaType: "application/geo+json", make: geoJsonFileOf },
  "i-over-n.tif": {
    mediaType: "image/tiff",
    make: (zones) => geoTiffOf({ ...zones.iOverN, noData: NO_DATA, description: `I/N in dB${noteOn(zones)}` }),
  },
  "max-eirp.tif": {
    mediaType: "image/tiff",
    make: (zones) =>
      geoTiffOf({
        ...zones.maxEirp(),
        noData: NO_DATA,
        description: `Highest EIRP toward the radar, in dBm${noteOn(zones)}`,
      }),
  },
  "governing-radar.tif": {
    mediaType: "image/tiff",
    make: ({ iOverN, governing }) =>
      geoTiffOf({
        grid: iOverN.grid,
        values: governing ?? Uint8Array.from(iOverN.values, (value) => (value === NO_DATA ? 0 : 1)),
        noData: 0,
        description: "The radar with the highest I/N, numbered from 1 in the study's order",
      }),
  },
  "separation.csv": { mediaType: "text/csv; charset=utf-8", make: separationCsvOf },
  "summary.json": {
    mediaType: "application/json",
    make: async (zones) => `${JSON.stringify(await summaryOf(zones), null, 2)}\n`,
  },
  "report.html": {
    mediaType: "text/html; charset=utf-8",
    make: async (zones) => (await import("./report/zones-report.js")).zonesReport(zones),
  },
  "zones.kml": {
    mediaType: "application/vnd.google-earth.kml+xml",
    make: async (zones) => (await import("./kml.js")).kmlOf(zones),
  },
} satisfies Record<string, ZoneFile>;

export type ZoneFileName = keyof typeof ZONE_FILES;

/** The report and the KML take longest to make, so they are written only when asked for. */
export interface Extras {
  report?: boolean;
  kml?: boolean;
}

export function filesToWrite({ radars }: Zones, { report, kml }: Extras = {}): ZoneFileName[] {
  const optional: Partial<Record<ZoneFileName, boolean>> = {
    "governing-radar.tif": radars.length > 1,
    "report.html": report ?? false,
    "zones.kml": kml ?? false,
  };
  return (Object.keys(ZONE_FILES) as ZoneFileName[]).filter((name) => optional[name] ?? true);
}
