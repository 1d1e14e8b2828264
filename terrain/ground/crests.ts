// Where a DEM was thinned, a profile must still not step over a crest.
import { SEA } from "../surface.js";

/** The highest ground where a step from (u0, v0) to (u1, v1) crosses a line of whole u. */
// prettier-ignore
export function highestCrossing(
  nodes: Float32Array, start: number, uStride: number, vStride: number,
  u0: number, u1: number, lastU: number, v0: number, v1: number, lastV: number,
): number {
  let highest = -Infinity;
  const end = Math.min(Math.max(u0, u1), lastU + 0.5);
  for (let u = Math.max(0, Math.ceil(Math.min(u0, u1))); u < end; u++) {
    const v = v0 + ((u - u0) * (v1 - v0)) / (u1 - u0);
    if (v < 0 || v > lastV) continue;
    const at = start + u * uStride + (v | 0) * vStride;
    highest = Math.max(highest, nodes[at] + (v - (v | 0)) * (nodes[at + vStride] - nodes[at]));
  }
  return highest;
}

/**
 * `crestsM` has the highest ground between each point and the one before. Where that tops both, the higher of them
 * takes it. The ends of a profile keep their own ground.
 */
export function raiseToCrests(heightsM: Float64Array, zones: Uint8Array, crestsM: Float64Array, count: number): void {
  let before = heightsM[0];
  for (let i = 1; i < count; i++) {
    const here = heightsM[i];
    if (crestsM[i] > before && crestsM[i] > here && count > 2) {
      const point = i === 1 ? 1 : i === count - 1 || before > here ? i - 1 : i;
      if (zones[point] !== SEA) heightsM[point] = Math.max(heightsM[point], crestsM[i]);
    }
    before = here;
  }
}
