import { InputError } from "../../terrain/input-error.js";
import { checkChoice, checkRange } from "./argument-checks.js";
import { exp, ln, log10 } from "./fast-math.js";
import { normalDeviate } from "./normal-deviate.js";

const SHORTEST_KM = 0.25;

/** The loss in the clutter round one end of a path along the ground. ITU-R P.2108-1 section 3.2. */
export function terrestrialClutterLossDb(frequencyGhz: number, distanceKm: number, locationPercent: number): number {
  checkRange("distanceKm", distanceKm, SHORTEST_KM, Infinity);
  return terrestrialCurve(frequencyGhz, locationPercent)(distanceKm);
}

/** The loss in the clutter round the ground end of a path to an aircraft; it can be negative. Section 3.3. */
export function slantClutterLossDb(frequencyGhz: number, elevationDeg: number, locationPercent: number): number {
  checkRange("elevationDeg", elevationDeg, 0, 90);
  return slantCurve(frequencyGhz, locationPercent)(elevationDeg);
}

/** Either model for every cell of a raster: 0 under 0.25 km, and with elevations under 0° taken as 0°. */
export function clutterLoss(
  frequencyGhz: number,
  locationPercent: number,
  kind: "terrestrial" | "slant",
): (distanceKm: number, elevationDeg: number) => number {
  checkChoice("kind", kind, ["terrestrial", "slant"]);
  if (kind === "terrestrial") {
    const atDistance = terrestrialCurve(frequencyGhz, locationPercent);
    return (distanceKm) => (distanceKm < SHORTEST_KM ? 0 : atDistance(distanceKm));
  }
  const atElevation = slantCurve(frequencyGhz, locationPercent);
  return (distanceKm, elevationDeg) =>
    distanceKm < SHORTEST_KM ? 0 : atElevation(Math.min(90, Math.max(0, elevationDeg)));
}

function terrestrialCurve(frequencyGhz: number, locationPercent: number): (distanceKm: number) => number {
  checkRange("frequencyGhz", frequencyGhz, 0.5, 67);
  const deviate = locationDeviate(locationPercent);
  const logFrequency = Math.log10(frequencyGhz);
  const longPathDb = -2 * Math.log10(10 ** (-5 * logFrequency - 12.5) + 10 ** -16.5); // Ll
  const long = 10 ** (-0.2 * longPathDb);
  const lossAtDb = (distanceKm: number): number => {
    const short = exp(-0.2 * Math.LN10 * (32.98 + 23.9 * log10(distanceKm) + 3 * logFrequency)); // from Ls
    const spreadDb = Math.sqrt((16 * long + 36 * short) / (long + short));
    return -5 * log10(long + short) - spreadDb * deviate;
  };
  const mostDb = lossAtDb(2);
  return (distanceKm) => Math.min(lossAtDb(distanceKm), mostDb);
}

function slantCurve(frequencyGhz: number, locationPercent: number): (elevationDeg: number) => number {
  checkRange("frequencyGhz", frequencyGhz, 10, 100);
  const offsetDb = -1 - 0.6 * locationDeviate(locationPercent);
  const depth = -93 * frequencyGhz ** 0.175 * Math.log1p(-locationPercent / 100);
  return (elevationDeg) => {
    const lowness = 1 - elevationDeg / 90;
    const angleRad = Math.min(Math.PI / 2, 0.05 * lowness + (Math.PI / 180) * elevationDeg);
    return exp(0.5 * lowness * ln(depth / Math.tan(angleRad))) + offsetDb;
  };
}

function locationDeviate(locationPercent: number): number {
  checkRange("locationPercent", locationPercent, 0, 100);
  if (locationPercent === 0 || locationPercent === 100) {
    throw new InputError(`must be over 0 and under 100, not ${locationPercent}`, "locationPercent");
  }
  return normalDeviate(locationPercent / 100);
}
