import type { Caveat } from "../caveat.js";
import { pointsIn } from "../formats/fitted-projection.js";
import { fileCaveat, type Raster } from "../formats/raster.js";
import { type Bounds, metresPerDegree } from "../geodesy.js";
import { InputError } from "../input-error.js";
import { type Layer, overlapShifts } from "../mosaic/layer.js";
import { type Cell, heightOfCell, median } from "./probe.js";

// A folder often holds other rasters of the same area: slope, aspect, shading, counts. No header tells them from
// heights, but two DEMs of one place agree, and these do not.

const FRACTIONS = [0.1, 0.3, 0.5, 0.7, 0.9];
const LEAST_PLACES = 5;
/** Trees and roofs can put one DEM this far above another. */
const MOST_APART_M = 40;
const NOTABLE_M = 2;
/** The slope at which a cell's height differs from that of a point within it. */
const SLOPE = 0.1;

/** Undefined at the raster's edge, where tiles overlap by a cell or two. */
function innerCell({ grid }: Raster, longitude: number, latitude: number): Cell | undefined {
  const [column, row] = grid.toCell(longitude, latitude).map(Math.round);
  return column >= 1 && row >= 1 && column < grid.width - 1 && row < grid.height - 1 ? [column, row] : undefined;
}

/** The median difference where both have land; 0 if they share too little of it. */
async function apartM(first: Raster, second: Raster): Promise<number> {
  const [a, b] = [first.grid.bounds, second.grid.bounds];
  const shift = overlapShifts(b, a)[0] ?? 0;
  const shared: Bounds = [
    Math.max(a[0], b[0] + shift),
    Math.max(a[1], b[1]),
    Math.min(a[2], b[2] + shift),
    Math.min(a[3], b[3]),
  ];
  const differencesM: number[] = [];
  for (const [longitude, latitude] of pointsIn(shared, FRACTIONS)) {
    const [own, other] = [innerCell(first, longitude, latitude), innerCell(second, longitude - shift, latitude)];
    if (own === undefined || other === undefined) continue;
    const heightsM = [await heightOfCell(first, own), await heightOfCell(second, other)];
    // One DEM may have the sea bed where the other has 0 m, and the margin of a tile may be filled with zeros.
    if (Math.max(...heightsM) > 0 && !heightsM.includes(0)) differencesM.push(Math.abs(heightsM[0] - heightsM[1]));
  }
  return differencesM.length < LEAST_PLACES ? 0 : median(differencesM);
}

/** Compares each file that `isUsed` with the files of the same source that overlap it. Refuses if they are far apart. */
export async function checkOverlaps(layers: Layer[], isUsed: (raster: Raster) => boolean): Promise<Caveat[]> {
  const caveats: Caveat[] = [];
  for (const layer of layers.filter(({ offline }) => !offline)) {
    const done = new Set<Raster>();
    for (const first of (await layer.rasters()).filter(isUsed)) {
      done.add(first);
      for (const tile of layer.tilesIn(first.grid.bounds)) {
        const second = (await tile.open())!;
        if (done.has(second)) continue;
        const differenceM = await apartM(first, second);
        const [fineM, coarseM] = [first, second]
          .map(({ grid }) => grid.cellDeg[1] * metresPerDegree(grid.middle[1]).north)
          .sort((a, b) => a - b);
        const found = `${first.file.name} and ${second.file.name} cover the same ground, but differ by about ${differenceM.toFixed(0)} m`;
        if (differenceM > MOST_APART_M + SLOPE * coarseM)
          throw new InputError(
            `${found}; one of them may not hold heights, so name only the DEM, or move the other file away`,
          );
        if (differenceM > NOTABLE_M + SLOPE * (coarseM - fineM))
          caveats.push(
            fileCaveat("terrain-files-differ", `${found}. The first was used; check that it is the right one.`),
          );
      }
    }
  }
  return caveats;
}
