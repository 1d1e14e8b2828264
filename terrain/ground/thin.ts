import type { Lattice } from "../mosaic/lattice.js";
import type { Layer } from "../mosaic/layer.js";
import { sampleLayers, type SampleOptions } from "../mosaic/sample.js";

const PART_SIDE_CELLS = 900;

/**
 * Heights at a lattice whose nodes each stand for `across` × `up` cells of a finer DEM. A node takes the highest of
 * its cells if that is a crest: higher than the ground one node's spacing away on both sides, east and west or north
 * and south. Otherwise it takes the height at its own place. So ridges keep their height and slopes are not raised.
 */
export async function sampleThinned(
  layers: Layer[],
  lattice: Lattice,
  [across, up]: readonly [number, number],
  options: SampleOptions,
): Promise<Float32Array> {
  if (across === 1 && up === 1) return sampleLayers(layers, lattice, options);
  const heights = new Float32Array(lattice.columns * lattice.rows);
  const [lonStep, latStep] = [lattice.lonStep / across, lattice.latStep / up];
  const [lonMargin, latMargin] = [across + (across >> 1), up + (up >> 1)];
  const [partColumns, partRows] = [Math.ceil(PART_SIDE_CELLS / across), Math.ceil(PART_SIDE_CELLS / up)];
  for (let row = 0; row < lattice.rows; row += partRows) {
    for (let column = 0; column < lattice.columns; column += partColumns) {
      options.signal?.throwIfAborted();
      const [columns, rows] = [Math.min(partColumns, lattice.columns - column), Math.min(partRows, lattice.rows - row)];
      const fine: Lattice = {
        west: lattice.west + (column * across - lonMargin) * lonStep,
        south: lattice.south + (row * up - latMargin) * latStep,
        lonStep,
        latStep,
        columns: (columns - 1) * across + 2 * lonMargin + 1,
        rows: (rows - 1) * up + 2 * latMargin + 1,
      };
      const cells = await sampleLayers(layers, fine, options);
      for (let j = 0; j < rows; j++) {
        const first = (row + j) * lattice.columns + column;
        const firstCell = (latMargin + j * up) * fine.columns + lonMargin;
        thinRow(heights.subarray(first, first + columns), cells, firstCell, fine.columns, across, up);
      }
    }
  }
  return heights;
}

function thinRow(
  out: Float32Array,
  cells: Float32Array,
  first: number,
  width: number,
  across: number,
  up: number,
): void {
  const halfAcross = across >> 1;
  const halfUp = (up >> 1) * width;
  for (let i = 0, centre = first; i < out.length; i++, centre += across) {
    let highest = cells[centre];
    let at = centre;
    for (let middle = centre - halfUp; middle <= centre + halfUp; middle += width) {
      for (let cell = middle - halfAcross; cell <= middle + halfAcross; cell++) {
        if (!(cells[cell] > highest)) continue;
        highest = cells[cell];
        at = cell;
      }
    }
    const isCrest =
      (highest > cells[at - across] && highest > cells[at + across]) ||
      (highest > cells[at - up * width] && highest > cells[at + up * width]);
    out[i] = isCrest ? highest : cells[centre];
  }
}
