// A raster as the page is sent it: whole steps of 0.1 dB, each as a 16-bit difference from the cell before, which
// compresses well.
import type { LayerName } from "./colour-scales.js";

const STEPS_PER_DB = 10;
const [NO_VALUE, MOST_STEPS] = [-32_768, 32_767];

/** I/N is counted from the criterion, so that rounding moves no cell across it. */
const originOf = (layer: LayerName, criterionDb: number): number =>
  layer === "i-over-n" ? Math.fround(criterionDb) : 0;

/** Rounds to the radar's side: an allowed EIRP down, and the others up. NaN is a cell with no value. */
export function packedValues(values: Float32Array, layer: LayerName, criterionDb: number): Uint8Array {
  const bytes = new DataView(new ArrayBuffer(2 * values.length));
  const [origin, round] = [originOf(layer, criterionDb), layer === "max-eirp" ? Math.floor : Math.ceil];
  for (let cell = 0, last = 0; cell < values.length; cell++) {
    const rounded = Math.max(-MOST_STEPS, Math.min(MOST_STEPS, round((values[cell] - origin) * STEPS_PER_DB)));
    const steps = Number.isNaN(rounded) ? NO_VALUE : rounded;
    bytes.setInt16(2 * cell, steps - last, true);
    last = steps;
  }
  return new Uint8Array(bytes.buffer);
}

export function unpackedValues(
  packed: ArrayBuffer,
  layer: LayerName,
  criterionDb: number,
  noData: number,
): Float32Array {
  const [bytes, origin] = [new DataView(packed), originOf(layer, criterionDb)];
  const values = new Float32Array(packed.byteLength / 2);
  for (let cell = 0, steps = 0; cell < values.length; cell++) {
    steps = ((steps + bytes.getInt16(2 * cell, true)) << 16) >> 16;
    values[cell] = steps === NO_VALUE ? noData : origin + steps / STEPS_PER_DB;
  }
  return values;
}
