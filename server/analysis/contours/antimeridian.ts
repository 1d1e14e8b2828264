import type { Position } from "geojson";
import type { Grid } from "../raster/grid.js";
import { geometryOf, type Outline, type Ring, roundedDeg } from "./outline.js";

type Rings = Position[][];

/** Which 360° turn a longitude lies in: 0 from −180° to 180°, 1 for the next to the east, and so on. */
const turnOf = (longitude: number): number => Math.floor((longitude + 180) / 360);

/** The first and last turn that a ring lies in. A ring that only touches the antimeridian counts as crossing it. */
function turnsOf(ring: Position[]): [number, number] {
  const longitudes = ring.map(([longitude]) => longitude);
  const [west, east] = [longitudes.reduce((a, b) => Math.min(a, b)), longitudes.reduce((a, b) => Math.max(a, b))];
  return [turnOf(west - 1e-9), turnOf(east + 1e-9)];
}

function turnedBack(rings: Rings, turn: number): Ring[] {
  return rings.map((ring) => ring.flatMap(([lon, lat]) => [roundedDeg(lon - 360 * turn), roundedDeg(lat)]));
}

/** Cuts polygons whose longitudes run on past ±180°, and brings the pieces into range. */
export async function splitAtAntimeridian(outline: Outline, grid: Grid): Promise<Outline> {
  if (grid.west >= -180 && grid.west + grid.width * grid.cellWidthDeg <= 180) return outline;
  const turf = await import("@turf/turf");
  return geometryOf(outline).coordinates.flatMap(([outer, ...holes]) => {
    const [first, last] = turnsOf(outer);
    if (first === last) return [turnedBack([outer, ...holes], first)];

    // Clipping is slow, so only the rings that cross go through it.
    const crosses = (ring: Position[]): boolean => new Set(turnsOf(ring)).size > 1;
    const crossing = turf.polygon([outer, ...holes.filter(crosses)]);
    const whole = holes.filter((hole) => !crosses(hole));
    const pieces: Outline = [];
    for (let turn = first; turn <= last; turn++) {
      const globe = turf.bboxPolygon([360 * turn - 180, -90, 360 * turn + 180, 90]);
      const clipped = turf.intersect(turf.featureCollection([crossing, globe]));
      for (const piece of clipped === null ? [] : turf.flatten(clipped).features) {
        piece.bbox = turf.bbox(piece);
        const own = whole.filter((hole) => turf.booleanPointInPolygon(hole[0], piece));
        pieces.push(turnedBack([...piece.geometry.coordinates, ...own], turn));
      }
    }
    return pieces;
  });
}
