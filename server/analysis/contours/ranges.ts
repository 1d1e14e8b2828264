import { courseBetween, type LonLat, parallelM, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { Outline, Ring } from "./outline.js";

/**
 * A place in Earth-centred metres. Chords between such places rank distances as geodesics do, at a small part of the
 * cost. Most edges run along a meridian or a parallel, so a move works out only what has changed.
 */
class Vector {
  x: number = NaN;
  y: number = NaN;
  z: number = NaN;
  private longitude: number = NaN;
  private latitude: number = NaN;
  private cosine: number = NaN;
  private sine: number = NaN;
  private radiusM: number = NaN;

  moveTo(longitude: number, latitude: number): this {
    if (longitude !== this.longitude) {
      this.cosine = Math.cos((this.longitude = longitude) * RADIANS_PER_DEGREE);
      this.sine = Math.sin(longitude * RADIANS_PER_DEGREE);
    }
    if (latitude !== this.latitude) {
      const parallel = parallelM((this.latitude = latitude));
      this.radiusM = parallel[0];
      this.z = parallel[1];
    }
    this.x = this.radiusM * this.cosine;
    this.y = this.radiusM * this.sine;
    return this;
  }

  chord2To({ x, y, z }: Vector): number {
    return (this.x - x) * (this.x - x) + (this.y - y) * (this.y - y) + (this.z - z) * (this.z - z);
  }
}

/** For each whole degree of azimuth, the zone's farthest point within half a degree of it; 0 where it has none. */
export function rangesByAzimuthKm(outline: Outline, origin: LonLat): number[] {
  const [from, to] = [new Vector().moveTo(0, origin[1]), new Vector()];
  const [sine, cosine] = [Math.sin(origin[1] * RADIANS_PER_DEGREE), Math.cos(origin[1] * RADIANS_PER_DEGREE)];
  const chords2 = new Float64Array(360);
  const farthest = new Float64Array(2 * 360);
  const takeRing = (outer: Ring): void => {
    let lastBin = 0;
    let lastChord2 = 0;
    for (let i = 0; i < outer.length; i += 2) {
      const chord2 = to.moveTo(outer[i] - origin[0], outer[i + 1]).chord2To(from);
      const north = (to.z - from.z) * cosine - (to.x - from.x) * sine;
      const bin = (Math.round(Math.atan2(to.y, north) / RADIANS_PER_DEGREE) + 360) % 360;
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
  };
  for (const rings of outline) takeRing(rings[0]);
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
  const vectors = places.map((place) => new Vector().moveTo(...place));
  const vertex = new Vector();
  let best: { chord2: number; place: LonLat; point: LonLat } | undefined;
  let nearest = 0;
  const takeRing = (outer: Ring): void => {
    for (let at = 0; at < outer.length; at += 2) {
      let chord2 = vertex.moveTo(outer[at], outer[at + 1]).chord2To(vectors[nearest]);
      if (best !== undefined && chord2 <= best.chord2) continue;
      for (let i = 0; i < vectors.length; i++)
        if (vertex.chord2To(vectors[i]) < chord2) chord2 = vertex.chord2To(vectors[(nearest = i)]);
      if (best === undefined || chord2 > best.chord2)
        best = { chord2, place: places[nearest], point: [outer[at], outer[at + 1]] };
    }
  };
  for (const rings of outline) takeRing(rings[0]);
  return best && { point: best.point, distanceKm: courseBetween(best.place, best.point).distanceKm };
}
