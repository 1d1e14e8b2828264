import { type Caveat, caveat } from "../../terrain/caveat.js";
import { wrapDeg } from "../../terrain/geodesy.js";
import type { Pointing, Radar } from "../radio/stations.js";

/** Caveats about the limits on where a radar's beam points. `field` is the radar's key in the study. */
export function pointingCaveats(radar: Radar, field: string): Caveat[] {
  const { pointing, antenna } = radar;
  if (pointing.mode === "fixed") return fixedBeamCaveats(radar, pointing, field);
  const caveats = sectorCaveats(radar, field);
  if (pointing.mode === "scan" && antenna.pattern !== "isotropic") {
    const message = `The gain is that exceeded for ${pointing.percent} % of the scan, so outside the zone the limit may still be broken each time the beam passes.`;
    caveats.push(caveat("share-of-scan", "may-understate", message, `${field}.pointing.percent`));
  }
  return caveats;
}

function sectorCaveats({ scan, headingDeg, facing, route, antenna }: Radar, field: string): Caveat[] {
  if (scan.sectorDeg === 360 || antenna.pattern === "isotropic" || antenna.pattern === "f1336-omni") {
    const message = "The heading changes nothing, since the radar covers every azimuth.";
    return headingDeg === undefined ? [] : [caveat("heading-unused", "note", message, `${field}.headingDeg`)];
  }
  const sector = `Its ±${scan.sectorDeg / 2}° sector`;
  if (headingDeg !== undefined && facing !== undefined) {
    const message = `${sector} faces only ${headingDeg}° from true north, because "Heading" wins over "Facing". If it may face any way, leave the heading empty.`;
    return [caveat("heading-over-facing", "may-understate", message, `${field}.headingDeg`)];
  }
  if (route === undefined || facing !== undefined) return [];
  if (headingDeg !== undefined) {
    const message = `${sector} faces ${headingDeg}° from true north all along the route. To let it turn, leave the heading empty.`;
    return [caveat("heading-on-route", "note", message, `${field}.headingDeg`)];
  }
  const message = `${sector} faces along the route, from the first point to the last. If the radar may turn or come back, interference can be tens of dB higher: choose its "Facing".`;
  return [caveat("route-one-way", "may-understate", message, `${field}.facing`)];
}

function fixedBeamCaveats(
  { scan, headingDeg, facing, route }: Radar,
  { azimuthDeg, elevationDeg }: Extract<Pointing, { mode: "fixed" }>,
  field: string,
): Caveat[] {
  const caveats: Caveat[] = [];
  const note = (code: string, key: string, message: string): number =>
    caveats.push(caveat(code, "note", message, `${field}.${key}`));
  if (route !== undefined) {
    note(
      "fixed-beam-on-route",
      "pointing.azimuthDeg",
      `The fixed beam points ${azimuthDeg}° from true north, and does not turn with the route.`,
    );
  }
  if (facing !== undefined) note("facing-unused", "facing", '"Facing" changes nothing, since the beam is fixed.');
  if (elevationDeg < scan.minElevationDeg || elevationDeg > scan.maxElevationDeg) {
    note(
      "beam-outside-scan",
      "pointing.elevationDeg",
      `The fixed beam's elevation of ${elevationDeg}° is outside the scan limits, ${scan.minElevationDeg}° to ${scan.maxElevationDeg}°.`,
    );
  }
  if (headingDeg !== undefined && Math.abs(wrapDeg(azimuthDeg - headingDeg)) > scan.sectorDeg / 2) {
    note(
      "beam-outside-scan",
      "pointing.azimuthDeg",
      `The fixed beam's azimuth of ${azimuthDeg}° is outside the scan sector, ${headingDeg}° ± ${scan.sectorDeg / 2}°.`,
    );
  }
  return caveats;
}
