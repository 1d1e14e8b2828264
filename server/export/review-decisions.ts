import { rounded } from "../../terrain/numbers.js";
import type { Application } from "../analysis/review/applications/application.js";
import type { ReviewJson } from "../analysis/review/review-types.js";
import { csvOf } from "./csv.js";

const COLUMNS: Record<string, (application: Application) => string | number | boolean | undefined> = {
  name: ({ name }) => name,
  decision: ({ decision }) => decision,
  power_dbm: ({ powerDbm }) => rounded(powerDbm, 2),
  allowed_power_dbm: ({ allowedPowerDbm }) => allowedPowerDbm ?? undefined,
  granted_power_dbm: ({ grantedPowerDbm }) => grantedPowerDbm ?? undefined,
  frequency_ghz: ({ frequencyGhz }) => frequencyGhz,
  free_ranges_ghz: ({ freeRangesGhz }) => freeRangesGhz.map((range) => range.join(" to ")).join(", "),
  turn_deg: ({ turn }) => turn?.turnDeg,
  turned_azimuth_deg: ({ turn }) => turn?.azimuthDeg,
  lowering_m: ({ lowering }) => lowering?.loweringM,
  lowered_height_m: ({ lowering }) => lowering?.heightM,
  radar: ({ radar }) => radar,
  thorough: ({ thorough }) => thorough,
  reason: ({ reason }) => reason,
};

/** A row for each application, in the list's order. */
export function decisionsCsvOf({ applications }: ReviewJson): string {
  const cells = Object.values(COLUMNS);
  return csvOf(
    Object.keys(COLUMNS),
    applications.map((application) => cells.map((cell) => cell(application))),
  );
}
