import { writeFileSync } from "node:fs";
import path from "node:path";
import { runReview } from "../../../../server/index.js";
import { scratchFolder } from "../../../support/scratch.js";
import { OPEN_OCEAN, TRANSMITTER } from "../../../support/studies.js";

export const STUDY = {
  radars: [{ system: 3, position: OPEN_OCEAN }],
  transmitter: { ...TRANSMITTER, powerDbm: -20, antenna: { pattern: "f699", gainDbi: 30 } },
};

export async function reviewOf(text: string, study: object = STUDY) {
  const file = path.join(scratchFolder(), "list.csv");
  writeFileSync(file, text);
  return runReview(study, file);
}

const GOOD = {
  name: ["Alder", "Birch", "Cedar"],
  longitude: ["-140.1234", "-139.8765", "-140.0456"],
  latitude: ["-41.1357", "-40.9246", "-40.8813"],
  height_m: ["45", "60", "18"],
  frequency_mhz: ["15900", "16350", "16700"],
  power_dbm: ["12", "3", "-4"],
  bandwidth_mhz: ["28", "14", "56"],
  gain_dbi: ["38", "16", "42"],
  antenna_type: ["Dish", "Omni", "Dish"],
  azimuth_deg: ["30", "0", "170"],
};

export const csvOf = (columns) => [0, 1, 2, 3].map((row) => columns.map((column) => column[row]).join(",")).join("\n");
export const goodColumns = () => Object.entries(GOOD).map(([heading, cells]) => [heading, ...cells]);
