import type { MultiPolygon, Position } from "geojson";

/** A closed ring as longitude, latitude, longitude, … It is flat because an array for each vertex is slow to make. */
export type Ring = number[];

/** Polygons, each an outer ring and then its holes. */
export type Outline = Ring[][];

/** Vertices are rounded to seven decimals of a degree: about a centimetre. */
export const STEPS_PER_DEGREE = 1e7;

export function roundedDeg(degrees: number): number {
  return Math.round(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
}

export function positionsOf(ring: Ring): Position[] {
  const positions: Position[] = [];
  for (let i = 0; i < ring.length; i += 2) positions.push([ring[i], ring[i + 1]]);
  return positions;
}

export function geometryOf(outline: Outline): MultiPolygon {
  return { type: "MultiPolygon", coordinates: outline.map((rings) => rings.map(positionsOf)) };
}

/** All the rings, each polygon moved by whole turns to lie near a longitude. That undoes a cut at 180°. */
export function ringsNear(outline: Outline, longitude: number): Ring[] {
  return outline.flatMap((rings) => {
    const turnDeg = 360 * Math.round((longitude - rings[0][0]) / 360);
    return turnDeg === 0 ? rings : rings.map((ring) => ring.map((deg, i) => (i % 2 === 0 ? deg + turnDeg : deg)));
  });
}
