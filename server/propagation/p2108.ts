import { InputError } from "../../terrain/input-error.js";
import { clamp } from "../../terrain/numbers.js";
import { checkChoice, checkRange } from "./argument-checks.js";
import { exp, ln, log10 } from "./fast-math.js";
import { normalDeviate } from "./normal-deviate.js";

const SHORTEST_KM = 0.25;
/** On the ground, the loss is never more than at this distance. */
const CAP_KM = 2;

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

type Kind = "terrestrial" | "slant";

/** Either model for every cell of a raster: 0 under 0.25 km, and with elevations under 0° taken as 0°. */
export function clutterLoss(
  frequencyGhz: number,
  locationPercent: number,
  kind: Kind,
): (distanceKm: number, elevationDeg: number) => number {
  checkChoice("kind", kind, ["terrestrial", "slant"]);
  if (kind === "terrestrial") {
    const atDistance = terrestrialCurve(frequencyGhz, locationPercent);
    return (distanceKm) => (distanceKm < SHORTEST_KM ? 0 : atDistance(distanceKm));
  }
  const atElevation = slantCurve(frequencyGhz, locationPercent);
  return (distanceKm, elevationDeg) => (distanceKm < SHORTEST_KM ? 0 : atElevation(clamp(elevationDeg, 0, 90)));
}

/** `clutterLoss` for many stations, each at its own share of locations, between 0 and 1. */
export function drawnClutterLoss(
  frequencyGhz: number,
  kind: Kind,
): (share: number, distanceKm: number, elevationDeg: number) => number {
  if (kind === "terrestrial") {
    const lossDb = terrestrialModel(frequencyGhz);
    return (share, distanceKm) => {
      if (distanceKm < SHORTEST_KM) return 0;
      const deviate = normalDeviate(share);
      return Math.min(lossDb(distanceKm, deviate), lossDb(CAP_KM, deviate));
    };
  }
  const lossDb = slantModel(frequencyGhz);
  return (share, distanceKm, elevationDeg) =>
    distanceKm < SHORTEST_KM ? 0 : lossDb(clamp(elevationDeg, 0, 90), -Math.log1p(-share), normalDeviate(share));
}

function terrestrialModel(frequencyGhz: number): (distanceKm: number, deviate: number) => number {
  checkRange("frequencyGhz", frequencyGhz, 0.5, 67);
  const logFrequency = Math.log10(frequencyGhz);
  const longPathDb = -2 * Math.log10(10 ** (-5 * logFrequency - 12.5) + 10 ** -16.5); // Ll
  const long = 10 ** (-0.2 * longPathDb);
  return (distanceKm, deviate) => {
    const short = exp(-0.2 * Math.LN10 * (32.98 + 23.9 * log10(distanceKm) + 3 * logFrequency)); // from Ls
    const spreadDb = Math.sqrt((16 * long + 36 * short) / (long + short));
    return -5 * log10(long + short) - spreadDb * deviate;
  };
}

function terrestrialCurve(frequencyGhz: number, locationPercent: number): (distanceKm: number) => number {
  const lossDb = terrestrialModel(frequencyGhz);
  const deviate = locationDeviate(locationPercent);
  const mostDb = lossDb(CAP_KM, deviate);
  return (distanceKm) => Math.min(lossDb(distanceKm, deviate), mostDb);
}

/** `rarity` is −ln(1 − p), for the share p of locations. */
function slantModel(frequencyGhz: number): (elevationDeg: number, rarity: number, deviate: number) => number {
  checkRange("frequencyGhz", frequencyGhz, 10, 100);
  const k1 = 93 * frequencyGhz ** 0.175;
  return (elevationDeg, rarity, deviate) => {
    const lowness = 1 - elevationDeg / 90;
    const angleRad = Math.min(Math.PI / 2, 0.05 * lowness + (Math.PI / 180) * elevationDeg);
    return exp(0.5 * lowness * ln((k1 * rarity) / Math.tan(angleRad))) + (-1 - 0.6 * deviate);
  };
}

function slantCurve(frequencyGhz: number, locationPercent: number): (elevationDeg: number) => number {
  const lossDb = slantModel(frequencyGhz);
  const deviate = locationDeviate(locationPercent);
  const rarity = -Math.log1p(-locationPercent / 100);
  return (elevationDeg) => lossDb(elevationDeg, rarity, deviate);
}

function locationDeviate(locationPercent: number): number {
  checkRange("locationPercent", locationPercent, 0, 100);
  if (locationPercent === 0 || locationPercent === 100) {
    throw new InputError(`must be over 0 and under 100, not ${locationPercent}`, "locationPercent");
  }
  return normalDeviate(locationPercent / 100);
}
