import type { Stored, ValueScale } from "./formats/raster.js";
import { terrainKernel } from "./kernel.js";
import { at, inPieces, workCopy } from "./workspace.js";

const HIGHEST_GROUND_M = 9000;
const DEEPEST_SEA_M = -11100;

/** Gaps become NaN: the declared nodata values, the usual ones (−9999, −32767, −32768), and impossible heights. */
export function inMetres(stored: Stored | number, { metresPerCount, offsetM, nodata }: ValueScale): Float32Array {
  const heightsM = new Float32Array(typeof stored === "number" ? [stored] : stored);
  const limits = [nodata[0] ?? NaN, nodata[1] ?? NaN, DEEPEST_SEA_M, HIGHEST_GROUND_M];
  inPieces(heightsM, (piece, start) => {
    terrainKernel().toMetres(at(piece), piece.length, metresPerCount, offsetM, ...limits);
    heightsM.set(piece, start);
  });
  return heightsM;
}

export interface HeightRange {
  lowestM: number;
  highestM: number;
  /** How many heights are NaN. The range leaves them out. */
  gaps: number;
}

export function rangeOf(heightsM: Float32Array): HeightRange {
  const found = { lowestM: Infinity, highestM: -Infinity, gaps: 0 };
  inPieces(heightsM, (piece) => {
    const range = workCopy(Float32Array, [found.lowestM, found.highestM]);
    found.gaps += terrainKernel().measure(at(piece), piece.length, at(range));
    found.lowestM = range[0];
    found.highestM = range[1];
  });
  return found;
}

/** As `codes.includes`, which is many times slower than a `Buffer`'s. */
export function hasCode(codes: Uint8Array, code: number): boolean {
  return Buffer.from(codes.buffer, codes.byteOffset, codes.length).includes(code);
}
