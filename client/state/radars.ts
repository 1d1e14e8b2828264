// Changes to a radar that touch several of its keys at once.
import { batch } from "@preact/signals";
import type { Position } from "geojson";
import type { Radar } from "../../server/radio/stations.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { freeName } from "../lib/format.js";
import { boundsOf, destination, isPlace, pickedPlace } from "../lib/geometry.js";
import { resolved } from "./check.js";
import { notify } from "./notices.js";
import { systemNumbered, systems } from "./server.js";
import { edit, type RadarInput, study } from "./study.js";
import { chosenRadar, framing } from "./view.js";

export type PlaceKey = "position" | "route" | "operatingArea";

/** Table 1 gives no altitude for an aircraft, so the form fills in this one, where the user can see and change it. */
export const FIRST_ALTITUDE_M: number = 6000;

export const radarPath = (index: number): string => `radars[${index}]`;

export function radarName(index: number): string {
  return String(study.value.radars[index].name ?? resolved.value?.radars[index]?.name ?? `Radar ${index + 1}`);
}

export function placeKeyOf(radar: RadarInput): PlaceKey {
  return radar.route !== undefined ? "route" : radar.operatingArea !== undefined ? "operatingArea" : "position";
}

/** A radar's position, the points of its route, or its area's outer ring. */
export function pointsOf(index: number): (LonLat | Position)[] {
  const radar = study.value.radars[index];
  const sound: Partial<Radar> = resolved.value?.radars[index] ?? {};
  const key = placeKeyOf(radar);
  const pointsIn = (from: RadarInput | Partial<Radar>): unknown => {
    if (key === "position") return [from.position];
    const coordinates = (from[key] as { coordinates?: unknown[] } | undefined)?.coordinates;
    return key === "route" ? coordinates : coordinates?.[0];
  };
  const usable = (points: unknown): points is LonLat[] =>
    Array.isArray(points) && points.length > 0 && points.every(isPlace);
  return [pointsIn(radar), pointsIn(sound)].find(usable) ?? [];
}

export function showRadar(index: number): void {
  const points = pointsOf(index);
  if (points.length > 0) framing.value = { bounds: boundsOf(points), ifHidden: true };
}

/** Many programs write 0 where they have no altitude. */
function hasAltitudes(route: unknown): boolean {
  const points = (route as Radar["route"])?.coordinates;
  return Array.isArray(points) && points.every((point) => point.length > 2) && points.some((point) => point[2] !== 0);
}

export function placeRadar(index: number, key: PlaceKey, place: unknown): void {
  const { altitudeRangeM, heightM, altitudeM, system, route } = study.value.radars[index];
  const ownAltitudes = key === "route" && (place as Radar["route"])!.coordinates.every((point) => point.length > 2);
  const losesAltitudes = route !== undefined && !ownAltitudes && (heightM ?? altitudeM) === undefined;
  edit(
    {
      ...{ position: undefined, route: undefined, operatingArea: undefined, [key]: place },
      // A new route's direction of travel is not known, and facing "any" cannot understate the interference.
      ...(key === "route" && route === undefined && { facing: "any", headingDeg: undefined }),
      ...(key !== "route" && { facing: undefined }),
      ...(key === "position" && { spacingKm: undefined }),
      ...(key !== "operatingArea" && altitudeRangeM && { altitudeRangeM: undefined, altitudeM: altitudeRangeM[1] }),
      // Remove the altitude that the form filled in, if the new route has altitudes of its own.
      ...(ownAltitudes &&
        altitudeM === FIRST_ALTITUDE_M &&
        !hasAltitudes(route) &&
        hasAltitudes(place) &&
        systemNumbered(system)?.carrier === "air" && { altitudeM: undefined }),
      ...(losesAltitudes &&
        systemNumbered(system)?.values.heightM === undefined && {
          altitudeM: pointsOf(index)[0]?.[2] ?? FIRST_ALTITUDE_M,
        }),
    },
    radarPath(index),
  );
}

export function chooseSystem(index: number, number: number | undefined): void {
  const radar = study.value.radars[index];
  const [before, after] = [systemNumbered(radar.system), systemNumbered(number)];
  if (after === undefined) {
    // A custom radar starts with the values of the system that it replaces.
    const was: Partial<Radar> = resolved.value?.radars[index] ?? before?.values ?? {};
    const { tuningRangeGhz, hopping, ifBandwidthMhz, noiseFigureDb, antenna, scan, heightM } = was;
    const modes = was.wideIfMode && { wideIfMode: true, wideIfBandwidthMhz: was.wideIfBandwidthMhz };
    const copied = { tuningRangeGhz, hopping, ifBandwidthMhz, noiseFigureDb, antenna, scan, heightM };
    return edit({ system: undefined, ...copied, ...modes }, radarPath(index));
  }
  const wasFlying = (radar.altitudeM ?? radar.altitudeRangeM) !== undefined || before?.carrier === "air";
  // A height that came from Table 1 is dropped. A custom radar may have copied its height from any system.
  const tables = before ? [before] : systems.value;
  const height =
    after.carrier === "air"
      ? {
          heightM: undefined,
          ...((!wasFlying || radar.heightM !== undefined) &&
            !hasAltitudes(radar.route) && { altitudeM: FIRST_ALTITUDE_M }),
        }
      : {
          ...{ altitudeM: undefined, altitudeRangeM: undefined },
          ...(tables.some(({ values }) => values.heightM === radar.heightM) && { heightM: undefined }),
        };
  // Remove a custom radar's own values, which would otherwise override the chosen system's.
  const own = before
    ? []
    : [
        "tuningRangeGhz",
        "hopping",
        "ifBandwidthMhz",
        "wideIfMode",
        "wideIfBandwidthMhz",
        "noiseFigureDb",
        "antenna",
        "scan",
      ];
  if (before === undefined) notify("info", `System ${number} has replaced the custom radar's receiver and antenna.`);
  edit({ system: number, ...height, ...Object.fromEntries(own.map((key) => [key, undefined])) }, radarPath(index));
}

function append(radar: RadarInput, stem: string): void {
  const { radars } = study.value;
  const name = freeName(
    stem,
    radars.map((_, index) => radarName(index)),
  );
  batch(() => {
    edit({ radars: [...radars, { ...radar, name }] });
    chosenRadar.value = radars.length;
  });
  showRadar(radars.length);
}

/** A place 10 km away, so that a new radar's marker does not cover the existing one. */
const beside = (from: LonLat | Position): LonLat => pickedPlace(...destination(from, 300, 10));

export function addRadar(near: number): void {
  append({ name: "", system: 5, position: beside(pointsOf(near)[0] ?? [0, 0]) }, "Radar");
}

export function duplicateRadar(index: number): void {
  const radar = study.value.radars[index];
  append({ ...radar, ...(isPlace(radar.position) && { position: beside(radar.position) }) }, radarName(index));
}

export function removeRadar(index: number): void {
  edit({ [radarPath(index)]: undefined });
}
