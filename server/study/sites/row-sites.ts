// Turns the values of one row into sites: one, or the two ends of a link.
import { courseBetween, type LonLat, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp, rounded } from "../../../terrain/numbers.js";
import type { Values } from "./cells/read-row.js";

/** One end of a row. */
export interface End {
  values: Values;
  position: LonLat;
}

/** What was made of a row's values, for a caveat to say. */
export type Remark = "altitude-is-ground" | "far-end-silent" | "far-end-copied" | "azimuth-off-link" | "higher-power";

/** Values that only help to find others, and are no keys of a site. */
const HELPERS = ["longitude", "latitude", "crs", "direction", "highestGhz", "antennaType", "beamwidthDeg"];
/** What belongs to one end alone. The far end shares the rest with the near end, unless it has its own. */
const OWN = ["name", "heightM", "altitudeM", "azimuthDeg", "elevationDeg"];
const POWERS = ["powerDbm", "eirpDbm"];

const BAND_MIDDLE_GHZ = 16.35;
const MOST_OFF_LINK_DEG = 3;
/** The widest beam that F.1336's sector pattern is made for. */
const WIDEST_SECTOR_DEG = 120;
/** A dish's beam is about √(27 000 / gain) degrees wide. One that is this many times wider is no dish's. */
const WIDEST_DISH_RATIO = 2;
/** The rounding that a licence's figures may show between EIRP, and power with gain. */
export const EIRP_TOLERANCE_DB = 0.5;

const numberIn = (values: Values, key: string): number | undefined => values.get(key) as number | undefined;

/** The values of each end that transmits. A link's ends point at each other, unless the row says otherwise. */
export function transmittingEnds(
  near: End,
  far: End | undefined,
  bothTransmit: boolean,
  remark: (remark: Remark) => void,
): End[] {
  if (far === undefined) return [near];
  const transmits = bothTransmit || [...POWERS, "frequencyGhz"].some((key) => far.values.has(key));
  if (!transmits) remark("far-end-silent");
  const hasPower = POWERS.some((key) => far.values.has(key));
  const shared = [...near.values].filter(([key]) => !OWN.includes(key) && !(hasPower && POWERS.includes(key)));
  if (transmits && shared.some(([key]) => /^(power|eirp|frequency|antenna.gain)/.test(key) && !far.values.has(key)))
    remark("far-end-copied");
  const ends = [near, { ...far, values: new Map([...shared, ...far.values]) }];
  return ends.slice(0, transmits ? 2 : 1).map((end, index) => {
    const other = ends[1 - index];
    const { azimuthDeg, distanceKm } = courseBetween(end.position, other.position);
    const givenDeg = numberIn(end.values, "azimuthDeg");
    if (distanceKm === 0) return end;
    if (Math.abs(wrapDeg((givenDeg ?? azimuthDeg) - azimuthDeg)) > MOST_OFF_LINK_DEG) remark("azimuth-off-link");
    end.values.set("azimuthDeg", givenDeg ?? rounded(azimuthDeg, 3));
    return { ...end, farEnd: { position: other.position, heightM: other.values.get("heightM") } };
  });
}

/** An omni or a sector must not get the pattern of the study's dish. */
function settlePattern(values: Values): void {
  if (values.has("antenna.pattern") || values.has("antenna.file")) return;
  const [type, gainDbi] = [values.get("antennaType"), numberIn(values, "antenna.gainDbi")];
  const widthDeg = numberIn(values, "beamwidthDeg") ?? numberIn(values, "antenna.azimuthBeamwidthDeg");
  const isWide =
    widthDeg !== undefined &&
    values.has("beamwidthDeg") &&
    widthDeg > WIDEST_DISH_RATIO * Math.sqrt(27_000 / 10 ** ((gainDbi ?? 20) / 10));
  if (type === undefined && !isWide && !((widthDeg ?? 0) > 180)) return;
  const isSector = type !== "omni" && widthDeg !== undefined && widthDeg <= WIDEST_SECTOR_DEG && gainDbi !== undefined;
  // An omni's pattern is only in elevation, and a sector's gain would make it too thin there.
  const isOmni = type === "omni" || (widthDeg ?? 0) > 180;
  values.set("antenna.pattern", isSector ? "f1336-sector" : isOmni ? "f1336-omni" : "isotropic");
  values.delete("antenna.diameterM");
  if (!isSector) return void ["azimuth", "elevation"].forEach((plane) => values.delete(`antenna.${plane}BeamwidthDeg`));
  values.set("antenna.azimuthBeamwidthDeg", widthDeg);
  // F.1336-5 eq. (3a).
  const upDeg = clamp((31_000 * 10 ** (-0.1 * gainDbi)) / widthDeg, 0.1, WIDEST_SECTOR_DEG);
  if (!values.has("antenna.elevationBeamwidthDeg")) values.set("antenna.elevationBeamwidthDeg", rounded(upDeg, 2));
}

/** Of a power and an EIRP that disagree, drops the one that gives less interference. */
export function keepHigherPower(values: Values, remark: (remark: Remark) => void): void {
  const [powerDbm, eirpDbm, gainDbi] = [...POWERS, "antenna.gainDbi"].map((key) => numberIn(values, key) ?? NaN);
  const overDb = powerDbm + gainDbi - (numberIn(values, "feederLossDb") ?? 0) - eirpDbm;
  if (!Number.isNaN(overDb) && !values.has("feederLossDb")) values.set("feederLossDb", 0);
  if (!(Math.abs(overDb) > EIRP_TOLERANCE_DB)) return;
  values.delete(overDb > 0 ? "eirpDbm" : "powerDbm");
  remark("higher-power");
}

/** A site as JSON would give it. */
export function siteInputOf({ values, ...place }: End, remark: (remark: Remark) => void): Record<string, unknown> {
  settlePattern(values);
  // No aircraft has a height above the ground as well.
  if (values.has("heightM") && values.delete("altitudeM")) remark("altitude-is-ground");
  const [lowGhz, highGhz] = [numberIn(values, "frequencyGhz"), numberIn(values, "highestGhz")];
  if (lowGhz !== undefined && highGhz !== undefined)
    values.set("frequencyGhz", clamp(BAND_MIDDLE_GHZ, lowGhz, Math.max(lowGhz, highGhz)));
  const input: Record<string, unknown> = place;
  for (const [key, value] of values) {
    if (key.startsWith("antenna."))
      ((input.antenna ??= {}) as Record<string, unknown>)[key.slice("antenna.".length)] = value;
    else if (!HELPERS.includes(key)) input[key] = value;
  }
  return input;
}
