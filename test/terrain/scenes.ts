import path from "node:path";
import { courseBetween, Track } from "../../terrain/geodesy.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { fillProfile } from "../../terrain/profile.js";
import { loadWindow } from "../../terrain/window.js";
import { writeDem } from "../support/dem.js";
import { scratchFolder } from "../support/scratch.js";

export const ARC_3 = 1 / 1200;

/** A DEM in a folder of its own, with 3″ cells unless told. */
export function dem(bounds, heightAt, more = {}) {
  return writeDem(path.join(scratchFolder(), "dem.tif"), { bounds, cellDeg: ARC_3, heightAt, ...more });
}

export async function discWindow(sources, centre, radiusKm, options = {}) {
  return loadWindow(await openTerrain(sources), [{ centre, radiusKm }], { stepM: 93, ...options });
}

export function profile(window, from, to, stepM = 93) {
  const { distanceKm, azimuthDeg } = courseBetween(from, to);
  const count = Math.ceil((distanceKm * 1000) / stepM) + 1;
  const track = new Track(count).lay(from, azimuthDeg, distanceKm / (count - 1), count);
  const out = { heightsM: new Float64Array(count), zones: new Uint8Array(count), clutterM: new Float64Array(count) };
  return { ...out, track, firstMissing: fillProfile(window, track, out) };
}

/** How far a profile strays from a formula for the ground. */
export function worstErrorM({ heightsM, track }, heightAt) {
  return Math.max(...heightsM.map((value, i) => Math.abs(value - heightAt(track.longitudes[i], track.latitudes[i]))));
}

export function boxFeature(zone, [west, south, east, north]) {
  const ring = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return { type: "Feature", properties: { zone }, geometry: { type: "Polygon", coordinates: [ring] } };
}
