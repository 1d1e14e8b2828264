import { noiseDbm, PROTECTION_CRITERION_DB } from "../receivers/receiver.js";
import type { SystemNumber } from "../stations.js";
import { SYSTEM_NOTES } from "./system-notes.js";
import { type SystemValues, TABLE_1 } from "./table-1.js";

export { type SystemValues, TABLE_1 };

export const SYSTEM_NUMBERS = [1, 2, 3, 4, 5, 6] as const;

export type Carrier = "air" | "ship" | "land";

export const CARRIERS: Readonly<Record<SystemNumber, Carrier>> = {
  1: "air",
  2: "air",
  3: "ship",
  4: "land",
  5: "land",
  6: "air",
};

/** The only altitudes that Table 1 states. */
export const SYSTEM_6_ALTITUDES_M: readonly [number, number] = [300, 13700];

export interface SystemDescription {
  system: SystemNumber;
  carrier: Carrier;
  /** Table 1's values, under the keys that override them in a study. */
  values: SystemValues;
  noiseDbm: number;
  /** The interference at which I/N reaches −6 dB. */
  thresholdDbm: number;
  notes: { key: string; text: string }[];
}

export function describeSystems(): SystemDescription[] {
  return SYSTEM_NUMBERS.map((system) => {
    const values = structuredClone(TABLE_1[system]);
    const noise = noiseDbm(values.ifBandwidthMhz, values.noiseFigureDb);
    return {
      system,
      carrier: CARRIERS[system],
      values,
      noiseDbm: noise,
      thresholdDbm: noise + PROTECTION_CRITERION_DB,
      notes: SYSTEM_NOTES[system].map(({ key, text }) => ({ key, text })),
    };
  });
}
