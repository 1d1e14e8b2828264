import { OXYGEN_LINES, WATER_VAPOUR_LINES } from "./p676-lines.js";

export interface Air {
  dryPressureHpa: number;
  temperatureK: number;
  vapourPressureHpa: number;
}

/** P.676 eq. (4). */
export function vapourPressureHpa(densityGPerM3: number, temperatureK: number): number {
  return (densityGPerM3 * temperatureK) / 216.7;
}

/** Specific attenuation by oxygen and water vapour, line by line. P.676 Annex 1, eq. (1). */
export function gasAttenuationDbPerKm(frequencyGhz: number, air: Air): number {
  return oxygenDbPerKm(frequencyGhz, air) + waterVapourDbPerKm(frequencyGhz, air);
}

export function oxygenDbPerKm(frequencyGhz: number, air: Air): number {
  const { dryPressureHpa: dry, vapourPressureHpa: vapour } = air;
  const theta = 300 / air.temperatureK;
  const broadening = (dry + vapour) * theta ** 0.8;
  let refractivity = dryContinuum(frequencyGhz, dry, theta, 5.6e-4 * broadening); // (9)
  for (const [lineGhz, a1, a2, a3, a4, a5, a6] of OXYGEN_LINES) {
    const strength = a1 * 1e-7 * dry * theta ** 3 * Math.exp(a2 * (1 - theta)); // (3)
    const pressureWidthGhz = a3 * 1e-4 * (dry * theta ** (0.8 - a4) + 1.1 * vapour * theta); // (6a)
    const widthGhz = Math.sqrt(pressureWidthGhz ** 2 + 2.25e-6); // (6b)
    const interference = (a5 + a6 * theta) * 1e-4 * broadening; // (7)
    refractivity += strength * lineShape(frequencyGhz, lineGhz, widthGhz, interference);
  }
  return 0.182 * frequencyGhz * refractivity;
}

export function waterVapourDbPerKm(frequencyGhz: number, air: Air): number {
  const { dryPressureHpa: dry, vapourPressureHpa: vapour } = air;
  const theta = 300 / air.temperatureK;
  let refractivity = 0;
  for (const [lineGhz, b1, b2, b3, b4, b5, b6] of WATER_VAPOUR_LINES) {
    const strength = b1 * 0.1 * vapour * theta ** 3.5 * Math.exp(b2 * (1 - theta)); // (3)
    const pressureWidthGhz = b3 * 1e-4 * (dry * theta ** b4 + b5 * vapour * theta ** b6); // (6a)
    const doppler = (2.1316e-12 * lineGhz ** 2) / theta;
    const widthGhz = 0.535 * pressureWidthGhz + Math.sqrt(0.217 * pressureWidthGhz ** 2 + doppler); // (6b)
    refractivity += strength * lineShape(frequencyGhz, lineGhz, widthGhz, 0);
  }
  return 0.182 * frequencyGhz * refractivity;
}

/** Eq. (5). */
function lineShape(frequencyGhz: number, lineGhz: number, widthGhz: number, interference: number): number {
  const wing = (offsetGhz: number): number => (widthGhz - interference * offsetGhz) / (offsetGhz ** 2 + widthGhz ** 2);
  return (frequencyGhz / lineGhz) * (wing(lineGhz - frequencyGhz) + wing(lineGhz + frequencyGhz));
}

/** Eq. (8). */
function dryContinuum(frequencyGhz: number, dryHpa: number, theta: number, widthGhz: number): number {
  const debye = 6.14e-5 / (widthGhz * (1 + (frequencyGhz / widthGhz) ** 2));
  const nitrogen = (1.4e-12 * dryHpa * theta ** 1.5) / (1 + 1.9e-5 * frequencyGhz ** 1.5);
  return frequencyGhz * dryHpa * theta ** 2 * (debye + nitrogen);
}
