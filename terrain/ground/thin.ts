import type { Lattice } from "../mosaic/lattice.js";
import type { Layer } from "../mosaic/layer.js";
import { sampleLayers, type SampleOptions } from "../mosaic/sample.js";
import { borrow, giveBack } from "../mosaic/scratch.js";

const PART_SIDE_CELLS = 900;

/**
 * Heights at a lattice whose nodes each stand for `across` × `up` cells of a finer DEM. A node takes the highest of
 * its cells if that is a crest: a peak from east to west or from north to south, that stands above the ground
 * one node's spacing away on both sides. Otherwise it takes the height at its own place. So ridges keep their height and slopes are not raised.
 */
export async function sampleThinned(
  layers: Layer[],
  lattice: Lattice,
  [across, up]: readonly [number, number],
  options: SampleOptions,
): Promise<Float32Array> {
  if (across === 1 && up === 1) return sampleLayers(layers, lattice, options);
  const heights = borrow(lattice.columns * lattice.rows);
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
      giveBack(cells);
    }
  }
  return heights;
}

function isCrest(cells: Float32Array, at: number, stride: number, span: number): boolean {
  const heightM = cells[at];
  if (!(heightM >= cells[at - stride] && heightM >= cells[at + stride])) return false;
  return heightM > cells[at - span * stride] && heightM > cells[at + span * stride];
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
    out[i] = isCrest(cells, at, 1, across) || isCrest(cells, at, width, up) ? highest : cells[centre];
  }
}
