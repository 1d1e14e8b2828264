import type { Raster } from "../formats/raster.js";
import type { Layer } from "../mosaic/layer.js";
import { type SeaSurface, seaSurfaceOf } from "./sea-surface.js";
import { hasInlandZeros, zeroFillOf } from "./zero-fill.js";

function mended(raster: Raster, sea: SeaSurface | undefined): Raster {
  const caveats = [...raster.caveats, ...(sea ? [sea.caveat] : [])];
  const mend: Raster["mend"] = async (box, cells) => {
    const count = box.width * box.height;
    const fill = hasInlandZeros(raster, box, cells) ? await zeroFillOf(raster) : undefined;
    if (fill && !caveats.includes(fill.caveat)) caveats.push(fill.caveat);
    if (fill?.sure) for (let i = 0; i < count; i++) if (cells[i] === 0) cells[i] = NaN;
    if (sea === undefined) return;
    const { lowM, highM, offsetM } = sea;
    for (let i = 0; i < count; i++) cells[i] = cells[i] >= lowM && cells[i] <= highM ? 0 : cells[i] - offsetM;
  };
  return { ...raster, caveats, mend };
}

/** Sources of heights as the ground is built from them: a fill of zeros is a gap, and the sea is at 0 m. */
export function mendLayers(layers: Layer[]): Layer[] {
  return layers.map((layer) => {
    // Copernicus has neither fault.
    if (layer.offline) return layer;
    const rasters = new Map<Raster, Raster>();
    const open = async (raster: Raster | undefined): Promise<Raster | undefined> => {
      if (raster && !rasters.has(raster)) rasters.set(raster, mended(raster, await seaSurfaceOf(layer)));
      return raster && rasters.get(raster);
    };
    return {
      ...layer,
      tilesIn: (bounds) =>
        layer.tilesIn(bounds).map((tile) => ({ grid: tile.grid, open: () => tile.open().then(open) })),
    };
  });
}
