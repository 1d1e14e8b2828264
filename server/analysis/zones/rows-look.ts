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

/** Each row of one look has a bit of a 32-bit number for each cell. */
const MOST_ROWS = 32;

/** For each row, the cells that its closer look adds to its zone. Rows with the same effort share their rays. */
export async function cellsGainedBy(
  run: Run,
  { radarStates, radiusKm, grid }: Plan,
  drawing: Drawing,
  layers: LayerName[],
  rows: DrawnRow[],
): Promise<number[][]> {
  const all = rows.map((row) => ({ ...row, effort: closerLookEffort(row.first, row.levelDb), cells: [] as number[] }));
  for (const effort of new Set(all.map((row) => row.effort).filter(Boolean))) {
    const waiting = all.filter((row) => row.effort === effort);
    while (waiting.length > 0) {
      const some = waiting.splice(0, MOST_ROWS);
      const shared = some.map(({ transmitter, levelDb, first }) => ({
        transmitter,
        levelDb,
        asked: cellsInDoubt(first, levelDb, drawing.ground.window),
      }));
      const asked = shared.map((row) => row.asked).reduce((union, own) => union.or(own));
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
