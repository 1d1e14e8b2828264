import type { LonLat } from "../geodesy.js";
import { latticeBounds } from "../mosaic/lattice.js";
import type { ZoneOverrides } from "../source.js";
import { COASTAL, INLAND, SEA } from "../surface.js";
import { MISSING, OPEN_WATER } from "./gaps.js";
import { nearestOnEdges, ringsOutline, widenByMetres, type Edges, type Outline } from "./outline.js";
import { COASTAL_DISTANCE_M, COASTAL_HEIGHT_M, nearShoreTest, type Ground } from "./zones.js";

export interface Override {
  zone: number;
  outline: Outline;
}

export function readOverrides(collection: ZoneOverrides | undefined): Override[] {
  const codes = { sea: SEA, coastal: COASTAL, inland: INLAND };
  return (collection?.features ?? []).flatMap(({ geometry, properties }) => {
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
    return polygons.map((rings) => ({ zone: codes[properties.zone], outline: ringsOutline(rings) }));
  });
}

/** A lake's level: the height at its nearest shore, or else the chunk's lowest height. */
async function levelOf(ground: Ground, shore: Edges, heightAt: (place: LonLat) => Promise<number>): Promise<number> {
  const [west, south, east, north] = latticeBounds(ground.lattice);
  const middle: LonLat = [(west + east) / 2, (south + north) / 2];
  const shoreM = shore.length > 0 ? await heightAt(nearestOnEdges(shore, middle).place) : NaN;
  if (!Number.isNaN(shoreM)) return shoreM;
  return ground.heights.reduce((lowest, heightM) => (heightM < lowest || Number.isNaN(lowest) ? heightM : lowest), NaN);
}

/** Applies a study's own zones. Water keeps the DEM's heights, and makes the low land around it coastal. */
export async function overrideZones(
  ground: Ground,
  zones: Uint8Array,
  overrides: Override[],
  heightAt: (place: LonLat) => Promise<number>,
): Promise<void> {
  const { lattice, heights, fates } = ground;
  const given = new Uint8Array(zones.length);
  for (const { zone, outline } of overrides) {
    const shore = outline.edgesIn(widenByMetres(latticeBounds(lattice), zone === SEA ? COASTAL_DISTANCE_M : 0));
    if (shore.length === 0 && !outline.contains([lattice.west, lattice.south])) continue;
    const inside = outline.mask(lattice);
    const levelM = zone === SEA ? await levelOf(ground, shore, heightAt) : NaN;
    const isNearShore = nearShoreTest(lattice, zone === SEA ? shore : []);
    for (let node = 0; node < zones.length; node++) {
      if (given[node] === 1) continue;
      if (inside[node] === 1) {
        given[node] = 1;
        zones[node] = zone;
        if (fates?.[node] !== MISSING || Number.isNaN(levelM)) continue;
        heights[node] = levelM;
        fates[node] = OPEN_WATER;
      } else if (zones[node] === INLAND && heights[node] < levelM + COASTAL_HEIGHT_M && isNearShore(node))
        zones[node] = COASTAL;
    }
  }
}
