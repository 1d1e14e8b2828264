import { rounded } from "../../terrain/numbers.js";
import type { ArrayAntenna } from "../radio/antennas/antenna.js";
import { arraySizeDb } from "../radio/antennas/m2101.js";
import type { AntennaInput } from "./antenna-schema.js";
import type { Report } from "./fault.js";

/** An illustrative macro cell. No agreed figures for 15 GHz were found, so these are not the ITU's. */
export const ILLUSTRATIVE_ARRAY: Readonly<Omit<ArrayAntenna, "pattern" | "gainDbi">> = {
  elementGainDbi: 6.4,
  azimuthBeamwidthDeg: 90,
  elevationBeamwidthDeg: 65,
  frontToBackDb: 30,
  rows: 16,
  columns: 24,
  rowSpacingWavelengths: 2.8,
  columnSpacingWavelengths: 0.5,
  subArrayRows: 4,
  subArraySpacingWavelengths: 0.7,
  subArrayDowntiltDeg: 3,
  maxSteerDeg: 60,
  minBeamElevationDeg: -10,
  maxBeamElevationDeg: 0,
  cell: "macro",
  cellRadiusM: 400,
  nearestUserM: 35,
  leakagePattern: "sub-array",
  leakageCorrelation: 0,
};

/** The panel's mechanical tilt, where the transmitter gives no `elevationDeg`. */
export const ILLUSTRATIVE_PANEL_ELEVATION_DEG = -6;

const MICRO_CELL = { cellRadiusM: 70, nearestUserM: 5 };
const SAME_GAIN_DB = 0.1;

/** Either gain follows from the other. Unless given, the rows of sub-arrays lie end to end. */
export function resolveArray(given: AntennaInput, report: Report): ArrayAntenna {
  const array = {
    ...ILLUSTRATIVE_ARRAY,
    ...(given.cell === "micro" && MICRO_CELL),
    ...given,
    pattern: "m2101" as const,
  };
  const { subArrayRows, subArraySpacingWavelengths, minBeamElevationDeg, maxBeamElevationDeg } = array;
  const sizeDb = arraySizeDb(array);
  const elementGainDbi =
    given.elementGainDbi ?? (given.gainDbi === undefined ? array.elementGainDbi : rounded(given.gainDbi - sizeDb, 9));
  const gainDbi = rounded(elementGainDbi + sizeDb, 9);
  if (Math.abs(gainDbi - (given.gainDbi ?? gainDbi)) > SAME_GAIN_DB) {
    report(
      "gainDbi",
      `${given.gainDbi} dBi is not the ${gainDbi.toFixed(1)} dBi that this array has with elements of ${elementGainDbi} dBi; give only one of gainDbi and elementGainDbi`,
    );
  } else if (elementGainDbi < -20 || elementGainDbi > 30 || gainDbi > 70) {
    report(
      given.elementGainDbi === undefined ? "gainDbi" : "elementGainDbi",
      `an array of ${gainDbi.toFixed(1)} dBi with elements of ${elementGainDbi.toFixed(1)} dBi is not real; check the gain, rows, columns and subArrayRows`,
    );
  }
  if (minBeamElevationDeg > maxBeamElevationDeg)
    report("minBeamElevationDeg", `${minBeamElevationDeg}° is above maxBeamElevationDeg, ${maxBeamElevationDeg}°`);
  if (array.nearestUserM > array.cellRadiusM)
    report("nearestUserM", `${array.nearestUserM} m is beyond cellRadiusM, ${array.cellRadiusM} m`);
  return {
    ...array,
    gainDbi,
    elementGainDbi,
    rowSpacingWavelengths: given.rowSpacingWavelengths ?? rounded(subArrayRows * subArraySpacingWavelengths, 9),
  };
}
