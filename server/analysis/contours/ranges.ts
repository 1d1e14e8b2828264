import { courseBetween, type LonLat, parallelM, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { Outline } from "./outline.js";

type Vector = [number, number, number];

/** Earth-centred coordinates in metres. Chords between them rank distances as geodesics do, at a small part of the cost. */
function vectorOf(longitude: number, latitude: number): Vector {
  const [radiusM, heightM] = parallelM(latitude);
  const angle = longitude * RADIANS_PER_DEGREE;
  return [radiusM * Math.cos(angle), radiusM * Math.sin(angle), heightM];
}

/** For each whole degree of azimuth, the zone's farthest point within half a degree of it; 0 where it has none. */
export function rangesByAzimuthKm(outline: Outline, origin: LonLat): number[] {
  const [originX, , originZ] = vectorOf(0, origin[1]);
  const [sine, cosine] = [Math.sin(origin[1] * RADIANS_PER_DEGREE), Math.cos(origin[1] * RADIANS_PER_DEGREE)];
  const chords2 = new Float64Array(360);
  const farthest = new Float64Array(2 * 360);
  for (const [outer] of outline) {
    let lastBin = 0;
    let lastChord2 = 0;
    for (let i = 0; i < outer.length; i += 2) {
      const [x, east, z] = vectorOf(outer[i] - origin[0], outer[i + 1]);
      const chord2 = (x - originX) ** 2 + east ** 2 + (z - originZ) ** 2;
      const north = (z - originZ) * cosine - (x - originX) * sine;
      const bin = (Math.round(Math.atan2(east, north) / RADIANS_PER_DEGREE) + 360) % 360;
      // Near the origin one edge spans several degrees; each takes the edge's farther end.
      const span = i === 0 ? 0 : ((lastBin - bin + 540) % 360) - 180;
      const end = span !== 0 && lastChord2 > chord2 ? i - 2 : i;
      const endChord2 = end === i ? chord2 : lastChord2;
      for (let step = Math.min(0, span); step <= Math.max(0, span); step++) {
        const at = (bin + step + 360) % 360;
        if (endChord2 <= chords2[at]) continue;
        chords2[at] = endChord2;
        farthest[2 * at] = outer[end];
        farthest[2 * at + 1] = outer[end + 1];
      }
      lastBin = bin;
      lastChord2 = chord2;
    }
  }
  return Array.from(chords2, (chord2, at) =>
    chord2 === 0 ? 0 : courseBetween(origin, [farthest[2 * at], farthest[2 * at + 1]]).distanceKm,
  );
}

/** How far the zone reaches from the nearest of some places. */
export function farthestRangeKm(outline: Outline, places: readonly LonLat[]): number {
  return farthestPoint(outline, places)?.distanceKm ?? 0;
}

/** The outline's point that is farthest from the nearest of some places. */
export function farthestPoint(
  outline: Outline,
  places: readonly LonLat[],
): { point: LonLat; distanceKm: number } | undefined {
  const vectors = places.map((place) => vectorOf(...place));
  let best: { chord2: number; place: LonLat; vertex: LonLat } | undefined;
  let nearest = 0;
  for (const [outer] of outline) {
    for (let at = 0; at < outer.length; at += 2) {
      const vertex: LonLat = [outer[at], outer[at + 1]];
      const [x, y, z] = vectorOf(...vertex);
      const chord2To = (i: number): number =>
        (x - vectors[i][0]) ** 2 + (y - vectors[i][1]) ** 2 + (z - vectors[i][2]) ** 2;
      if (best !== undefined && chord2To(nearest) <= best.chord2) continue;
      for (let i = 0; i < vectors.length; i++) if (chord2To(i) < chord2To(nearest)) nearest = i;
      const chord2 = chord2To(nearest);
      if (best === undefined || chord2 > best.chord2) best = { chord2, place: places[nearest], vertex };
    }
  }
  return best && { point: best.vertex, distanceKm: courseBetween(best.place, best.vertex).distanceKm };
}
