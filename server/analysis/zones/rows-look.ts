import type { Transmitter } from "../../radio/stations.js";
import type { Raster } from "../raster/grid.js";
import { forEachRun } from "../raster/patch.js";
import type { LayerName } from "../raster/sector-task.js";
import { cellsInDoubt, closerLookEffort } from "./doubt.js";
import type { Plan, Run } from "./plan.js";
import { type Drawing, rasterise } from "./rasterise.js";

/** A row of a separation table, after the first pass of a fixed radar. */
export interface DrawnRow {
  transmitter: Transmitter;
  levelDb: number;
  first: Raster;
}

/** Each row of one look has a bit of a 32-bit number, and a byte of memory, for each cell. */
const [MOST_ROWS, MOST_BYTES] = [32, 200e6];

/** For each row, the cells that its closer look adds to its zone. Rows with the same effort share their rays. */
export async function cellsGainedBy(
  run: Run,
  { radarStates, radiusKm, grid }: Plan,
  drawing: Drawing,
  layers: LayerName[],
  rows: DrawnRow[],
): Promise<number[][]> {
  const all = rows.map((row) => ({ ...row, effort: closerLookEffort(row.first, row.levelDb), cells: [] as number[] }));
  const size = grid.width * grid.height;
  for (const effort of new Set(all.map((row) => row.effort).filter(Boolean))) {
    const waiting = all.filter((row) => row.effort === effort);
    while (waiting.length > 0) {
      const some = waiting.splice(0, Math.min(MOST_ROWS, Math.ceil(MOST_BYTES / size)));
      const asked = new Uint8Array(size);
      const shared = some.map(({ transmitter, levelDb, first }) => {
        const own = cellsInDoubt(first, levelDb, drawing.ground.window);
        for (let cell = 0; cell < size; cell++) asked[cell] |= own[cell];
        return { transmitter, levelDb, asked: own };
      });
      await rasterise(run, drawing, [
        {
          ...{ radarState: radarStates.list[0], radiusKm, views: [{ layers: [layers[0]] }], asked, effort, shared },
          take({ shape, patches: [{ buffer, byteOffset, length }] }) {
            const bits = new Int32Array(buffer, byteOffset, length);
            forEachRun(grid, shape, (cell, at, count) => {
              for (let i = 0; i < count; i++)
                for (let left = bits[at + i]; left !== 0; left &= left - 1)
                  some[31 - Math.clz32(left & -left)].cells.push(cell + i);
            });
          },
        },
      ]);
    }
  }
  return all.map(({ cells }) => cells);
}
