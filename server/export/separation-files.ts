import type { Separation } from "../analysis/zones/separation.js";
import { csvOf } from "./csv.js";
import { transmitterText } from "./report/parts/station-text.js";

function tableCsvOf({ rows, study }: Separation): string {
  const height = study.transmitter.heightM === undefined ? "altitude_m" : "height_m";
  return csvOf(
    [
      "frequency_ghz",
      height,
      "off_axis_deg",
      "power_dbm",
      "separation_km",
      "area_km2",
      "complete",
      "study_transmitter",
    ],
    rows.map((row) => [
      ...[row.frequencyGhz, row.heightM, row.offAxisDeg ?? undefined, row.powerDbm],
      ...[row.maxRangeKm, row.areaKm2, row.complete, transmitterText(study.transmitter)],
    ]),
  );
}

/** Every file that a separation table can be saved as, by name. */
export const SEPARATION_FILES = {
  "separation-table.json": {
    mediaType: "application/json",
    make: (table: Separation): string => `${JSON.stringify(table, null, 2)}\n`,
  },
  "separation-table.csv": { mediaType: "text/csv; charset=utf-8", make: tableCsvOf },
  "separation-report.html": {
    mediaType: "text/html; charset=utf-8",
    make: async (table: Separation): Promise<string> =>
      (await import("./report/separation-report.js")).separationReport(table),
  },
};

export function separationFiles(table: Separation): Record<string, () => string | Promise<string>> {
  return Object.fromEntries(Object.entries(SEPARATION_FILES).map(([name, { make }]) => [name, () => make(table)]));
}
