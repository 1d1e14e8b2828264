// The values that are the same for every ray. `RaySweep` writes them, in this order, to the table at `settingsAt`.

export enum Setting {
  stepKm,
  txHeightM,
  wavelengthM,
  medianRadiusKm,
  anomalousRadiusKm,
  clutterFreePoints,
  frequencyGhz,
  cubeRootFrequency,
  timePercent,
  isWorstMonth,
  freeSpaceAt1KmDb,
  gasOverLandDbPerKm,
  gasLinear,
  gasQuadratic,
  scatterBaseDb,
  scatterGasDbPerKm,
  ductBaseDb,
  landAdmittance,
  seaAdmittance,
}

export const SETTINGS: usize = memory.data(256, 16);

export function setting(which: Setting): f64 {
  return load<f64>(SETTINGS + 8 * which);
}

/** At or under this diffraction parameter ν an obstacle adds no loss. */
export const CLEAR_NU: f64 = -0.78;

/** When Stim − Str is under this value, eq. (58) gives ducting a weight under 1e-6, so ducting is skipped. */
export const WIDE_CLEARANCE: f64 = -0.87;
