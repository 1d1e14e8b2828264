import { type Caveat, caveat } from "../../terrain/caveat.js";
import { altitudeSpanM, flies, type Radar } from "../radio/stations.js";
import { CARRIERS, SYSTEM_6_ALTITUDES_M } from "../radio/table-1/systems.js";
import { fixAt, fixText } from "./geometry/fixes.js";
import { doubtfulFixes } from "./geometry/lost-fixes.js";
import { concernsAltitudes, importCaveatsOf } from "./import-caveats.js";

/** Caveats for a route, height or altitude that the user may not have meant. `field` is the radar's key in the study. */
export function platformCaveats(radar: Radar, field: string): Caveat[] {
  return [...carrierCaveats(radar, field), ...routeCaveats(radar, field), ...routeAltitudeCaveats(radar, field)];
}

function routeCaveats({ route, operatingArea, heightM }: Radar, field: string): Caveat[] {
  if (route === undefined) return importCaveatsOf(operatingArea, `${field}.operatingArea`);
  const caveats = importCaveatsOf(route, `${field}.route`).filter(
    (one) => heightM === undefined || !concernsAltitudes(one),
  );
  const [doubtful] = doubtfulFixes(route.coordinates.map((point) => fixAt(point)));
  if (doubtful === undefined) return caveats;
  const message = `The route jumps far out to ${fixText(doubtful)}, as it would at a false position. The point is kept; if the radar did not go there, remove it.`;
  return [...caveats, caveat("route-jump-kept", "may-overstate", message, `${field}.route`)];
}

function carrierCaveats(radar: Radar, field: string): Caveat[] {
  const { system } = radar;
  if (system === undefined) return [];
  if (CARRIERS[system] === "air" && !flies(radar)) {
    const message = `System ${system} is airborne, but here it stands on the surface. In the air it would see much farther; to fly it, give it an altitude.`;
    return [caveat("airborne-radar-standing", "may-understate", message, `${field}.heightM`)];
  }
  const altitudeKey = (["altitudeRangeM", "altitudeM"] as const).find((key) => key in radar) ?? "route";
  if (CARRIERS[system] !== "air" && flies(radar)) {
    const message = `System ${system} is a ${CARRIERS[system]} radar, but here it flies. To stand it on the surface, give it a height in place of an altitude.`;
    return [caveat("surface-radar-flying", "note", message, `${field}.${altitudeKey}`)];
  }
  const flownM = altitudeSpanM(radar);
  const [lowestM, highestM] = SYSTEM_6_ALTITUDES_M;
  if (system === 6 && flownM !== undefined && (flownM[0] < lowestM || flownM[1] > highestM)) {
    const message = `It flies at ${span(flownM)}, and Table 1 gives System 6 only ${span(SYSTEM_6_ALTITUDES_M)}.`;
    return [caveat("altitude-outside-table", "note", message, `${field}.${altitudeKey}`)];
  }
  return [];
}

function routeAltitudeCaveats({ route, heightM, altitudeM, system }: Radar, field: string): Caveat[] {
  const givenM = route?.coordinates.flatMap((point) => point.slice(2)) ?? [];
  // Many programs write 0 where they have no altitude.
  if (givenM.every((metres) => metres === 0)) return [];
  const own = `route's own altitudes (${span([Math.min(...givenM), Math.max(...givenM)])})`;
  const unused = (instead: string, key: string): Caveat[] => [
    caveat("route-altitudes-unused", "note", `The ${own} are not used: ${instead}.`, `${field}.${key}`),
  ];
  if (heightM !== undefined) return unused(`the antenna stays ${heightM} m above the surface`, "heightM");
  if (altitudeM !== undefined)
    return unused(`it flies at ${altitudeM} m throughout. To use them, leave the altitude empty`, "altitudeM");
  if (system !== undefined) return [];
  const message = `It flies at the ${own} above sea level. For a ship or a vehicle, give the antenna's height.`;
  return [caveat("route-altitudes-flown", "note", message, `${field}.route`)];
}

function span([lowM, highM]: readonly [number, number]): string {
  return `${[...new Set([lowM, highM].map((metres) => Number(metres.toFixed(1))))].join(" to ")} m`;
}
