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

/** The attenuation of some air, in dB/km, against frequency. Making one takes far longer than using it. */
type Spectrum = (frequencyGhz: number) => number;

/** Specific attenuation by oxygen and water vapour, line by line. P.676 Annex 1, eq. (1). */
export function gasSpectrum(air: Air): Spectrum {
  const [oxygen, waterVapour] = [oxygenSpectrum(air), waterVapourSpectrum(air)];
  return (frequencyGhz) => oxygen(frequencyGhz) + waterVapour(frequencyGhz);
}

export function gasAttenuationDbPerKm(frequencyGhz: number, air: Air): number {
  return gasSpectrum(air)(frequencyGhz);
}

export function oxygenDbPerKm(frequencyGhz: number, air: Air): number {
  return oxygenSpectrum(air)(frequencyGhz);
}

export function waterVapourDbPerKm(frequencyGhz: number, air: Air): number {
  return waterVapourSpectrum(air)(frequencyGhz);
}

interface Line {
  lineGhz: number;
  strength: number;
  widthGhz: number;
  interference: number;
}

function oxygenSpectrum(air: Air): Spectrum {
  const { dryPressureHpa: dry, vapourPressureHpa: vapour } = air;
  const theta = 300 / air.temperatureK;
  const broadening = (dry + vapour) * theta ** 0.8;
  const lines = OXYGEN_LINES.map(([lineGhz, a1, a2, a3, a4, a5, a6]): Line => {
    const strength = a1 * 1e-7 * dry * theta ** 3 * Math.exp(a2 * (1 - theta)); // (3)
    const pressureWidthGhz = a3 * 1e-4 * (dry * theta ** (0.8 - a4) + 1.1 * vapour * theta); // (6a)
    const widthGhz = Math.sqrt(pressureWidthGhz ** 2 + 2.25e-6); // (6b)
    return { lineGhz, strength, widthGhz, interference: (a5 + a6 * theta) * 1e-4 * broadening }; // (7)
  });
  return (frequencyGhz) => dbPerKm(frequencyGhz, lines, dryContinuum(frequencyGhz, dry, theta, 5.6e-4 * broadening)); // (9)
}

function waterVapourSpectrum(air: Air): Spectrum {
  const { dryPressureHpa: dry, vapourPressureHpa: vapour } = air;
  const theta = 300 / air.temperatureK;
  const lines = WATER_VAPOUR_LINES.map(([lineGhz, b1, b2, b3, b4, b5, b6]): Line => {
    const strength = b1 * 0.1 * vapour * theta ** 3.5 * Math.exp(b2 * (1 - theta)); // (3)
    const pressureWidthGhz = b3 * 1e-4 * (dry * theta ** b4 + b5 * vapour * theta ** b6); // (6a)
    const doppler = (2.1316e-12 * lineGhz ** 2) / theta;
    const widthGhz = 0.535 * pressureWidthGhz + Math.sqrt(0.217 * pressureWidthGhz ** 2 + doppler); // (6b)
    return { lineGhz, strength, widthGhz, interference: 0 };
  });
  return (frequencyGhz) => dbPerKm(frequencyGhz, lines, 0);
}

function dbPerKm(frequencyGhz: number, lines: Line[], continuum: number): number {
  let refractivity = continuum;
  for (const { lineGhz, strength, widthGhz, interference } of lines)
    refractivity += strength * lineShape(frequencyGhz, lineGhz, widthGhz, interference);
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
