// Networks to start from. All their figures are illustrative: no agreed ones for 15 GHz were found.
import example from "../../examples/simulation/network.json";
import type { StudyInput } from "../../server/study/schema.js";

export const NETWORK_EXAMPLE = example as unknown as StudyInput;

type Deployment = NonNullable<StudyInput["deployment"]>;

export interface NetworkPreset {
  name: string;
  transmitter: StudyInput["transmitter"];
  /** All but where it lies. */
  deployment: Deployment;
}

const { transmitter } = NETWORK_EXAMPLE;
const MACRO = { sitesPerKm2: 0.05, sectors: 3, activePercent: 50, downlinkPercent: 75, belowRoofsPercent: 15 };
const MICRO_ARRAY = { rows: 8, columns: 8, subArrayRows: 1, cell: "micro", minBeamElevationDeg: -30 } as const;

export const NETWORK_PRESETS: readonly NetworkPreset[] = [
  { name: "Macro cells, over town and country", transmitter, deployment: MACRO },
  {
    name: "Macro cells, in a city",
    transmitter,
    deployment: { ...MACRO, sitesPerKm2: 3, belowRoofsPercent: 65 },
  },
  {
    name: "Micro cells, below the roofs",
    transmitter: {
      ...transmitter,
      powerDbm: 37,
      heightM: 6,
      elevationDeg: -10,
      antenna: { pattern: "m2101", ...MICRO_ARRAY },
    },
    deployment: { ...MACRO, sitesPerKm2: 1, sectors: 1, belowRoofsPercent: 100 },
  },
];
