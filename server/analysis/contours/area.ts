import { metresPerDegree } from "../../../terrain/geodesy.js";
import type { Outline } from "./outline.js";

/** The area on the ellipsoid of polygons whose edges are straight in longitude and latitude. */
export function areaKm2Of(outline: Outline): number {
  const perSquareDegree = (latitude: number): number => {
    const { east, north } = metresPerDegree(latitude);
    return (east * north) / 1e6;
  };
  let totalKm2 = 0;
  for (const ring of outline.flat()) {
    // Green's theorem, with Simpson's rule along each edge. Holes run clockwise, and so count negative.
    for (let i = 2; i < ring.length; i += 2) {
      const [ax, ay, bx, by] = [ring[i - 2] - ring[0], ring[i - 1], ring[i] - ring[0], ring[i + 1]];
      if (ay === by) continue;
      const middle = 2 * (ax + bx) * perSquareDegree((ay + by) / 2);
      totalKm2 += ((by - ay) * (ax * perSquareDegree(ay) + middle + bx * perSquareDegree(by))) / 6;
    }
  }
  return totalKm2;
}
