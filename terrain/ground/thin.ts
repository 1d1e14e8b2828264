// A DEM that is much finer than a profile's step is "thinned": held on a coarser lattice. Between nodes, the lattice's
// surface can be over the DEM (and block a path) or under it (and lower an antenna). So the ground is lowered until it
// is nowhere over the DEM, and an antenna gets a "lift" so that it stands no lower than on the DEM.
import type { Lattice } from "../mosaic/lattice.js";
import type { Layer } from "../mosaic/layer.js";
import { sampleLayers, type SampleOptions } from "../mosaic/sample.js";
import { giveBack } from "../mosaic/scratch.js";

const PART_SIDE_CELLS = 900;

/** For each node, the most by which the lattice's surface is over the DEM, and under it, in the four squares around. */
export interface ThinningErrors {
  overM: Float32Array;
  underM: Float32Array;
}

/** `across` × `up` cells of the DEM lie in each of the lattice's squares. */
export async function thinningErrors(
  layers: Layer[],
  lattice: Lattice,
  [across, up]: readonly [number, number],
  options: SampleOptions,
): Promise<ThinningErrors> {
  const { columns, rows } = lattice;
  const errors = { overM: new Float32Array(columns * rows), underM: new Float32Array(columns * rows) };
  const [lonStep, latStep] = [lattice.lonStep / across, lattice.latStep / up];
  const [partColumns, partRows] = [Math.ceil(PART_SIDE_CELLS / across), Math.ceil(PART_SIDE_CELLS / up)];
  for (let row = 0; row < rows - 1; row += partRows) {
    for (let column = 0; column < columns - 1; column += partColumns) {
      options.signal?.throwIfAborted();
      const [wide, tall] = [Math.min(partColumns, columns - 1 - column), Math.min(partRows, rows - 1 - row)];
      const fine: Lattice = {
        west: lattice.west + column * lattice.lonStep,
        south: lattice.south + row * lattice.latStep,
        lonStep,
        latStep,
        columns: wide * across + 1,
        rows: tall * up + 1,
      };
      const cells = await sampleLayers(layers, fine, options);
      for (let j = 0; j < tall; j++) {
        for (let i = 0; i < wide; i++) {
          const [overM, underM] = errorsInSquare(cells, j * up * fine.columns + i * across, fine.columns, across, up);
          const southWest = (row + j) * columns + column + i;
          for (const node of [southWest, southWest + 1, southWest + columns, southWest + columns + 1]) {
            errors.overM[node] = Math.max(errors.overM[node], overM);
            errors.underM[node] = Math.max(errors.underM[node], underM);
          }
        }
      }
      giveBack(cells);
    }
  }
  return errors;
}

/** Returns [overM, underM] for one square. A void is NaN, which fails every comparison and so is ignored. */
function errorsInSquare(cells: Float32Array, first: number, width: number, across: number, up: number): number[] {
  const top = first + up * width;
  let [overM, underM] = [0, 0];
  for (let j = 0; j <= up; j++) {
    const westM = cells[first] + (j / up) * (cells[top] - cells[first]);
    const eastM = cells[first + across] + (j / up) * (cells[top + across] - cells[first + across]);
    const riseM = (eastM - westM) / across;
    for (let i = 0; i <= across; i++) {
      const errorM = westM + i * riseM - cells[first + j * width + i];
      if (errorM > overM) overM = errorM;
      if (-errorM > underM) underM = -errorM;
    }
  }
  return [overM, underM];
}
