/** A made-up 15 GHz base station: 46 dBm in 200 MHz, and −30 dBm/MHz outside it. */
export const BASE_STATION = {
  frequencyGhz: 15.25,
  powerDbm: 46,
  bandwidthMhz: 200,
  heightM: 18,
  antenna: { pattern: "m2101" },
  emissionMask: [
    { offsetMhz: 100, levelDb: 0 },
    { offsetMhz: 100.1, levelDb: -53 },
    { offsetMhz: 2500, levelDb: -53 },
  ],
};

export const MACRO_7 = { pattern: "m2101", rows: 8, columns: 16, subArrayRows: 3 };
export const MICRO_7 = {
  pattern: "m2101",
  rows: 8,
  columns: 8,
  subArrayRows: 1,
  cell: "micro",
  minBeamElevationDeg: -30,
};
