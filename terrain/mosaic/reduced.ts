import { setImmediate as nextTurn } from "node:timers/promises";
import { cached } from "../formats/block-cache.js";
import type { Blocks, Grid, Raster } from "../formats/raster.js";

const BLOCK_SIDE = 128;

const reductions = new WeakMap<Blocks, Map<number, Blocks>>();

/** Every `factor`th cell, made as it is needed and then cached like any other block. */
function everyNth(source: Blocks, factor: number): Blocks {
  const [width, height] = [Math.ceil(source.width / factor), Math.ceil(source.height / factor)];
  // Strips are decoded whole, so their reduction is made in bands as well.
  const blockWidth = source.blockWidth === source.width ? width : Math.min(width, BLOCK_SIDE);
  const blockHeight = Math.min(height, Math.ceil(BLOCK_SIDE ** 2 / blockWidth));
  const across = Math.ceil(source.width / source.blockWidth);
  /** The reduced cells from `first`, grouped by the source's block that holds them. */
  const groups = (
    first: number,
    count: number,
    reduced: number,
    full: number,
    side: number,
  ): Map<number, number[][]> => {
    const found = new Map<number, number[][]>();
    for (let i = 0; i < count && first + i < reduced; i++) {
      const cell = Math.floor(((first + i + 0.5) * full) / reduced);
      const block = Math.floor(cell / side);
      if (!found.has(block)) found.set(block, []);
      found.get(block)!.push([i, cell % side]);
    }
    return found;
  };
  const read = async (blockColumn: number, blockRow: number): Promise<Float32Array> => {
    const values = new Float32Array(blockWidth * blockHeight);
    const columnGroups = groups(blockColumn * blockWidth, blockWidth, width, source.width, source.blockWidth);
    for (const [down, rows] of groups(blockRow * blockHeight, blockHeight, height, source.height, source.blockHeight)) {
      for (const [along, columns] of columnGroups) {
        const block = await cached(source, down * across + along, () => source.read(along, down));
        for (const [row, fromRow] of rows)
          for (const column of columns)
            values[row * blockWidth + column[0]] =
              typeof block === "number" ? block : block[fromRow * source.blockWidth + column[1]];
      }
      await nextTurn();
    }
    return values;
  };
  return { width, height, blockWidth, blockHeight, scale: source.scale, read };
}

function shrunk(grid: Grid, { width, height }: Blocks): Grid {
  const [across, down] = [grid.width / width, grid.height / height];
  return {
    ...grid,
    width,
    height,
    cellDeg: [grid.cellDeg[0] * across, grid.cellDeg[1] * down],
    toCell(longitude, latitude) {
      const [column, row] = grid.toCell(longitude, latitude);
      return [(column + 0.5) / across - 0.5, (row + 0.5) / down - 0.5];
    },
  };
}

/** A raster with cells of about `cellDeg` from north to south, and how many cells a picture `side` across decodes. */
export async function reducedRaster(
  raster: Raster,
  cellDeg: number,
  side: number,
): Promise<{ raster: Raster; costCells: number }> {
  const wanted = cellDeg / raster.grid.cellDeg[1];
  const fineEnough = (await raster.overviews()).filter((level) => raster.blocks.height / level.height <= wanted);
  let blocks = fineEnough.reduce(
    (coarsest, level) => (level.height < coarsest.height ? level : coarsest),
    raster.blocks,
  );
  const remaining = (wanted * blocks.height) / raster.blocks.height;
  const costCells = Math.min(blocks.width, side * remaining) * Math.min(blocks.height, side * remaining);
  if (remaining >= 4) {
    const factor = 2 ** Math.floor(Math.log2(remaining));
    if (!reductions.has(blocks)) reductions.set(blocks, new Map());
    const made = reductions.get(blocks)!;
    if (!made.has(factor)) made.set(factor, everyNth(blocks, factor));
    blocks = made.get(factor)!;
  }
  return {
    raster: blocks === raster.blocks ? raster : { ...raster, blocks, grid: shrunk(raster.grid, blocks) },
    costCells,
  };
}
