import { metresPerDegree } from "../../../terrain/geodesy.js";
import { CellMask } from "../raster/cell-mask.js";
import { type Grid, latitudeAt, longitudeAt, type Raster } from "../raster/grid.js";
import type { SharedData, Work } from "../scene/tasks.js";
import { splitAtAntimeridian } from "./antimeridian.js";
import { type Outline, type Ring, roundedDeg } from "./outline.js";
import { type GridRing, traceAbove, traceAround, type Traced } from "./trace.js";

/** Where a raster is over a threshold. */
export interface Contour {
  thresholdDb: number;
  /** RFC 7946: outer rings anticlockwise, cut at the antimeridian. */
  outline: Outline;
  /** On the ellipsoid. */
  areaKm2: number;
  truncated: boolean;
  /** Where the contour borders on cells that were not computed, as many short lines. */
  cutEdges: Outline;
}

export function contourOf(raster: Raster, thresholdDb: number): Promise<Contour> {
  return contourFrom(raster.grid, traceAbove(raster, thresholdDb), thresholdDb);
}

/** The same on any thread, from the words of the cells that are over the threshold and of those that have a value. */
export const TRACE_CONTOUR: Work<
  { inside: Int32Array; thresholdDb: number },
  SharedData & { grid: Grid; drawn: Int32Array },
  Contour
> = {
  name: "trace-contour",
  compute: ({ inside, thresholdDb }, { grid, drawn }) =>
    contourFrom(grid, traceAround(new CellMask(grid, inside), new CellMask(grid, drawn)), thresholdDb),
};

async function contourFrom(
  grid: Grid,
  { polygons, truncated, cutEdges: cut }: Traced,
  thresholdDb: number,
): Promise<Contour> {
  const areaKm2 = areaWithinKm2(grid, polygons.flat());
  const outline = polygons.map((rings) => rings.map((ring) => intoDegrees(grid, ring)));
  const cutEdges = cut.map((edge) => [intoDegrees(grid, edge)]);
  return { thresholdDb, outline: await splitAtAntimeridian(outline, grid), areaKm2, truncated, cutEdges };
}

/** Changes the ring in place. */
function intoDegrees(grid: Grid, ring: GridRing): Ring {
  for (let i = 0; i < ring.length; i += 2) {
    ring[i] = roundedDeg(longitudeAt(grid, ring[i]));
    ring[i + 1] = roundedDeg(latitudeAt(grid, ring[i + 1]));
  }
  ring.push(ring[0], ring[1]);
  return ring;
}

/** Green's theorem, each edge weighted by the true area of a cell at its latitude. Holes count negative. */
function areaWithinKm2(grid: Grid, rings: GridRing[]): number {
  // A cell's area hardly changes along an edge, which is short. Entry n is for the top of row n.
  const cellsM2 = Float64Array.from({ length: grid.height + 1 }, (_, band) => {
    const { east, north } = metresPerDegree(latitudeAt(grid, band - 0.5));
    return east * grid.cellWidthDeg * north * grid.cellHeightDeg;
  });
  let totalM2 = 0;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const band = Math.round((ring[i + 1] + ring[j + 1] + 1) / 2);
      totalM2 += ((ring[i] + ring[j]) / 2 - ring[0]) * (ring[j + 1] - ring[i + 1]) * cellsM2[band];
    }
  }
  return totalM2 / 1e6;
}
