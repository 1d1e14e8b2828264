// A zone for a screen on which `every` cells make one pixel. Nothing that is over the limit gets lost in it.
import type { Outline, Ring } from "../analysis/contours/outline.js";
import { coarsened, type Grid, NO_DATA, type Raster } from "../analysis/raster/grid.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { LayerName } from "../study/colour-scales.js";
import { packedValues } from "../study/picture-values.js";
import { collectionBytes } from "./feature-json.js";
import { zoneFeatures } from "./zones-geojson.js";

/** Each square of `every` × `every` cells takes its worst value. See picture-values.ts for the bytes. */
export function layerPicture(raster: Raster, layer: LayerName, criterionDb: number, every: number): Uint8Array {
  const { grid, values } = raster;
  const { width, height } = coarsened(grid, every);
  const sign = layer === "max-eirp" ? -1 : 1;
  const worst = new Float32Array(width * height).fill(-sign * Infinity);
  const lacking = new Uint8Array(worst.length);
  const takeRow = (row: number): void => {
    for (let column = 0, first = Math.floor(row / every) * width; column < grid.width; column++) {
      const value = values[row * grid.width + column];
      const square = first + ((column / every) | 0);
      if (value === NO_DATA) lacking[square] = 1;
      else if (sign * value > sign * worst[square]) worst[square] = value;
    }
  };
  for (let row = 0; row < grid.height; row++) takeRow(row);
  // A square with a cell that was not examined must not look clear.
  for (let square = 0; square < worst.length; square++)
    if (lacking[square] === 1 && !(layer === "i-over-n" && worst[square] > criterionDb)) worst[square] = NaN;
  return packedValues(worst, layer, criterionDb);
}

/** The features of `zones.geojson` with only their kind and level. No line is more than half a pixel out of place. */
export function outlinesPicture(zones: Zones, every: number): Uint8Array[] {
  return collectionBytes(
    zoneFeatures(zones).map(({ properties, shape }) => ({
      properties: {
        kind: properties.kind,
        thresholdDb: "thresholdDb" in properties ? properties.thresholdDb : undefined,
      },
      shape: Array.isArray(shape) ? thinned(shape, coarsened(zones.iOverN.grid, every / 2)) : shape,
    })),
  );
}

/** A hole that is too small to see is closed. An island that is too small to thin stays whole. */
export function thinned(outline: Outline, { cellWidthDeg, cellHeightDeg }: Grid): Outline {
  const thin = (ring: Ring): Ring | undefined => {
    const kept = [ring[0], ring[1]];
    for (let i = 2; i < ring.length - 2; i += 2) {
      const isNear =
        Math.abs(ring[i] - kept[kept.length - 2]) < cellWidthDeg &&
        Math.abs(ring[i + 1] - kept[kept.length - 1]) < cellHeightDeg;
      if (!isNear) kept.push(ring[i], ring[i + 1]);
    }
    return kept.length < 6 ? undefined : [...kept, ring[0], ring[1]];
  };
  return outline.map(([outer, ...holes]) => [
    thin(outer) ?? outer,
    ...holes.map(thin).filter((hole) => hole !== undefined),
  ]);
}
