import type { MultiPolygon } from "geojson";
import type { Point } from "../page.js";
import { blankPicture, type Picture } from "./picture.js";
import type { Frame } from "./frame.js";

/**
 * A picture with 1 in every pixel that the shape touches. Its file size does not grow with the number of vertices, and
 * unlike a simplified outline it never shrinks the shape or loses an island.
 */
export function coverOf({ coordinates }: MultiPolygon, frame: Frame, density: number): Picture {
  const picture = blankPicture(frame, density);
  const { width, height, pixels } = picture;
  const crossings = Array.from({ length: height }, (): number[] => []);
  for (const ring of coordinates.flat()) {
    const points = frame.lineOf(ring).map(([x, y]): Point => [x * density, y * density]);
    for (let i = 1; i < points.length; i++) {
      const [upper, lower] = points[i - 1][1] < points[i][1] ? [points[i - 1], points[i]] : [points[i], points[i - 1]];
      const slope = (lower[0] - upper[0]) / (lower[1] - upper[1]);
      const xAt = (y: number): number => upper[0] + (y - upper[1]) * slope;
      for (let row = Math.max(0, Math.floor(upper[1])); row <= lower[1] && row < height; row++) {
        if (upper[1] <= row + 0.5 && lower[1] > row + 0.5) crossings[row].push(xAt(row + 0.5));
        const enters = upper[1] >= row ? upper[0] : xAt(row);
        const leaves = lower[1] <= row + 1 ? lower[0] : xAt(row + 1);
        fillRow(row, Math.min(enters, leaves), Math.max(enters, leaves));
      }
    }
  }
  crossings.forEach((xs, row) => {
    xs.sort((a, b) => a - b);
    for (let i = 1; i < xs.length; i += 2) fillRow(row, xs[i - 1], xs[i]);
  });
  return picture;

  function fillRow(row: number, left: number, right: number): void {
    const [first, end] = [Math.max(0, Math.floor(left)), Math.min(width, Math.floor(right) + 1)];
    if (first < end) pixels.fill(1, row * width + first, row * width + end);
  }
}

const EDGE = 2;

/** Puts 2 in the pixels on both sides of a cover's edge, which also makes the smallest island big enough to see. */
export function outlined(cover: Picture): Picture {
  const { width, height, pixels } = cover;
  const marked = pixels.slice();
  for (let row = 1; row < height; row++) {
    for (let at = row * width + 1, end = at + width - 1; at < end; at++) {
      const above = at - width;
      if ((pixels[at] + pixels[at - 1] + pixels[above] + pixels[above - 1]) % 4 === 0) continue;
      marked[at] = marked[at - 1] = marked[above] = marked[above - 1] = EDGE;
    }
  }
  return { ...cover, pixels: marked };
}
