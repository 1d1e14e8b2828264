import { expect, test } from "vitest";
import {
  gasAttenuationDbPerKm,
  oxygenDbPerKm,
  vapourPressureHpa,
  waterVapourDbPerKm,
} from "../../../server/propagation/p676.js";

// From NTIA's P.528 program: GHz, hPa, K, g/m³, then oxygen, water vapour and both in dB/km.
test.for([
  [15.4, 1013.25, 288.15, 7.5, 0.0097634393, 0.021553626, 0.031317066],
  [16.35, 1013.25, 288.15, 7.5, 0.010129614, 0.027936763, 0.038066377],
  [17.3, 1013.25, 288.15, 7.5, 0.010530199, 0.037127412, 0.04765761],
  [15.4, 1013, 288.15, 3, 0.0097005251, 0.0080944688, 0.017794994],
  [16.35, 1013, 288.15, 3, 0.010064168, 0.010567091, 0.020631259],
  [17.3, 1013, 288.15, 3, 0.01046198, 0.014162829, 0.024624809],
  [15.4, 540, 255, 0.6, 0.00388666, 0.0011281617, 0.0050148218],
  [16.35, 540, 255, 0.6, 0.004033472, 0.001485754, 0.005519226],
  [17.3, 540, 255, 0.6, 0.0041941977, 0.0020370214, 0.006231219],
])("gases at %d GHz, %d hPa, %d K and %d g/m³ absorb what they should, to a millionth", (row) => {
  const [frequencyGhz, dryPressureHpa, temperatureK, densityGPerM3, ...expected] = row;
  const air = { dryPressureHpa, temperatureK, vapourPressureHpa: vapourPressureHpa(densityGPerM3, temperatureK) };
  [oxygenDbPerKm, waterVapourDbPerKm, gasAttenuationDbPerKm].forEach((dbPerKm, i) => {
    expect(Math.abs(dbPerKm(frequencyGhz, air) / expected[i] - 1)).toBeLessThan(1e-6);
  });
});
