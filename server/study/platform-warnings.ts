import { altitudeSpanM, flies, type Radar } from "../radio/stations.js";
import { CARRIERS, SYSTEM_6_ALTITUDES_M } from "../radio/systems.js";

/** Whether a radar stands or flies as its user is likely to have meant. */
export function platformWarnings(radar: Radar): string[] {
  return [...carrierWarnings(radar), ...routeAltitudeWarnings(radar)];
}

function carrierWarnings(radar: Radar): string[] {
  const { system } = radar;
  if (system === undefined) return [];
  if (CARRIERS[system] === "air" && !flies(radar)) {
    return [`System ${system} is airborne, but with heightM it stands on the surface; give altitudeM to fly it.`];
  }
  if (CARRIERS[system] !== "air" && flies(radar)) {
    const key = radar.altitudeRangeM === undefined ? "altitudeM" : "altitudeRangeM";
    return [
      `System ${system} is a ${CARRIERS[system]} radar, but with ${key} it flies; give heightM to stand it on the surface.`,
    ];
  }
  const flownM = altitudeSpanM(radar);
  const [lowestM, highestM] = SYSTEM_6_ALTITUDES_M;
  if (system === 6 && flownM !== undefined && (flownM[0] < lowestM || flownM[1] > highestM)) {
    return [`It flies at ${span(flownM)}, and Table 1 gives System 6 only ${span(SYSTEM_6_ALTITUDES_M)}.`];
  }
  return [];
}

function routeAltitudeWarnings({ route, heightM, altitudeM, system }: Radar): string[] {
  const givenM = route?.coordinates.flatMap((point) => point.slice(2)) ?? [];
  // Many programs write 0 where they have no altitude.
  if (givenM.every((metres) => metres === 0)) return [];
  const own = `route's own altitudes (${span([Math.min(...givenM), Math.max(...givenM)])})`;
  if (heightM !== undefined)
    return [`The ${own} are not used: the antenna stays ${heightM} m above the surface (heightM).`];
  if (altitudeM !== undefined)
    return [`The ${own} are not used: it flies at ${altitudeM} m throughout; remove altitudeM to use them.`];
  return system === undefined ? [`It flies at the ${own} above sea level; for a ship or a vehicle give heightM.`] : [];
}

function span([lowM, highM]: readonly [number, number]): string {
  return `${[...new Set([lowM, highM].map((metres) => Number(metres.toFixed(1))))].join(" to ")} m`;
}
