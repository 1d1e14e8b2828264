import type { StudyInput } from "../../server/study/schema.js";

type Transmitter = StudyInput["transmitter"];

/** Typical values for each service, not taken from a Recommendation. A preset with no frequency keeps the study's. */
export const PRESETS: [name: string, transmitter: Transmitter][] = [
  [
    "Fixed link, 0.6 m dish",
    { powerDbm: 20, bandwidthMhz: 28, heightM: 30, antenna: { pattern: "f699", gainDbi: 37, diameterM: 0.6 } },
  ],
  [
    "Fixed link, 1.2 m dish",
    { powerDbm: 24, bandwidthMhz: 56, heightM: 40, antenna: { pattern: "f699", gainDbi: 43, diameterM: 1.2 } },
  ],
  [
    "Broadcast feeder uplink, above 17.3 GHz",
    {
      frequencyGhz: 17.33,
      powerDbm: 55,
      bandwidthMhz: 33,
      heightM: 8,
      elevationDeg: 30,
      antenna: { pattern: "s465", gainDbi: 61 },
    },
  ],
  [
    "Satellite feeder uplink, 15.43–15.63 GHz",
    {
      frequencyGhz: 15.53,
      powerDbm: 45,
      bandwidthMhz: 10,
      heightM: 8,
      elevationDeg: 10,
      antenna: { pattern: "s465", gainDbi: 55 },
    },
  ],
  [
    "Data link, on an aircraft",
    { powerDbm: 30, bandwidthMhz: 50, altitudeM: 8000, antenna: { pattern: "isotropic", gainDbi: 3 } },
  ],
  [
    "Data link, ground station",
    { powerDbm: 30, bandwidthMhz: 50, heightM: 5, elevationDeg: 5, antenna: { pattern: "f699", gainDbi: 40 } },
  ],
  [
    "Ground-based SAR",
    { frequencyGhz: 17.2, powerDbm: 9, bandwidthMhz: 200, heightM: 2, antenna: { pattern: "isotropic", gainDbi: 17 } },
  ],
];
