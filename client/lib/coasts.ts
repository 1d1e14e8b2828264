import type { MultiPolygon, Position } from "geojson";

/** The edges of land, without those where the server cut it: at 180°, and at the sides of the box that was asked for. */
export function coastLines({ coordinates }: MultiPolygon, [west, south, east, north]: readonly number[]): Position[][] {
  const isCut = ([x1, y1]: Position, [x2, y2]: Position): boolean =>
    (x1 === x2 && [west, east, 180].some((edge) => (x1 - edge) % 360 === 0)) ||
    (y1 === y2 && (y1 === south || y1 === north));
  return coordinates.flat().flatMap((ring) => {
    const lines = [ring.slice(0, 1)];
    for (let index = 1; index < ring.length; index++) {
      if (isCut(ring[index - 1], ring[index])) lines.push([]);
      lines.at(-1)!.push(ring[index]);
    }
    return lines.filter((line) => line.length > 1);
  });
}
