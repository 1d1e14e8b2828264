import type { MultiPolygon } from "geojson";
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { areaKm2Of } from "../contours/area.js";
import { contourOf } from "../contours/contour.js";
import type { Outline } from "../contours/outline.js";
import { outlineOf } from "../contours/polygons-outline.js";
import { farthestRangeKm } from "../contours/ranges.js";
import { areaText } from "../scene/wording.js";
import { cellsWithLand } from "./land.js";
import { placesOf } from "./plan.js";
import type { Zone } from "./radar-zone.js";
import type { Union } from "./union.js";

/** What the exclusion zone was kept to. */
export interface Clip {
  to: "land" | "polygons";
  outline(): Promise<Outline>;
  /** The zone before it was clipped. */
  whole: Zone;
}

/** Only the exclusion zone is clipped. Whether it is complete is still judged on the whole. */
export async function clipped(
  { radars, withSites, exclusion: whole }: Union,
  to: "land" | MultiPolygon,
): Promise<{ exclusion: Zone; clip: Clip }> {
  let outline: Outline;
  let clip: Clip;
  if (to === "land") {
    const { grid, values: land } = cellsWithLand(radars, withSites.grid);
    const values = withSites.values.map((levelDb, cell) => (land[cell] === 1 ? levelDb : -Infinity));
    ({ outline } = await contourOf({ grid, values }, whole.thresholdDb));
    clip = { to, whole, outline: async () => (await contourOf({ grid, values: land }, 0)).outline };
  } else {
    const polygons = outlineOf(to);
    outline = (await import("../contours/intersection.js")).intersection(whole.outline, polygons);
    clip = { to: "polygons", whole, outline: () => Promise.resolve(polygons) };
  }
  const maxRangeKm = farthestRangeKm(
    outline,
    radars.flatMap(({ plan }) => placesOf(plan.cover)),
  );
  return { exclusion: { ...whole, outline, areaKm2: areaKm2Of(outline), maxRangeKm }, clip };
}

export function clipCaveats({ areaKm2 }: Zone, clip?: Clip): Caveat[] {
  if (clip === undefined) return [];
  const [kept, where] = clip.to === "land" ? ["land", "at sea"] : ["the polygons given", "outside them"];
  const leftKm2 = clip.whole.areaKm2 - areaKm2;
  // The two areas are summed in different ways, and agree to about a part in 100 000.
  return leftKm2 <= 1e-4 * areaKm2
    ? [caveat("zone-clipped", "note", `The zone is kept to ${kept}, which leaves none of it out.`, "clip")]
    : [
        caveat(
          "zone-clipped",
          "may-understate",
          `The zone is kept to ${kept}. Another ${areaText(leftKm2)} ${where} is over the limit too, and is left out of the zone and its boundary.`,
          "clip",
        ),
      ];
}
