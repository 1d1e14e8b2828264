import type { Caveat } from "../caveat.js";
import { type CellBox, fileCaveat, type Raster } from "../formats/raster.js";
import { rangeOf } from "../heights.js";
import { coastline } from "./coastline.js";
import { type Cell, heightOfCell, isNearCoast, placeOfCell, someOf, spreadCells } from "./probe.js";

// Many programs write 0 where they have no height, and do not declare it as nodata. Real ground at 0 m rises from a
// shore, whereas such a fill ends at a cliff, far from the sea.

const SIDE_PROBES = 17;
const MOST_BORDERS = 60;
const ZEROS_TRIED = 32;
/** A cliff is this many times higher than the ground's next steps. The side of a fjord goes on rising. */
const CLIFF_RATIO = 4;
/** Trees on a river bank make a cliff in a surface model, but a lower one than this. */
const SURE_CLIFF_M = 50;
const POSSIBLE_CLIFF_M = 5;

export interface ZeroFill {
  /** Whether 0 is taken as a gap. */
  sure: boolean;
  caveat: Caveat;
}

function isInland(raster: Raster, cell: Cell): boolean {
  const place = placeOfCell(raster, cell);
  return place !== undefined && coastline().contains(place) && !isNearCoast(place);
}

/** Whether a box of cells has ground at exactly 0 m away from the sea. */
export function hasInlandZeros(raster: Raster, box: CellBox, cells: Float32Array): boolean {
  const count = box.width * box.height;
  const stride = Math.ceil(count / ZEROS_TRIED);
  const within = cells.subarray(0, count);
  const { lowestM, highestM } = rangeOf(within);
  if (lowestM > 0 || highestM < 0) return false;
  for (let at = within.indexOf(0); at >= 0; at = within.indexOf(0, at + stride))
    if (isInland(raster, [box.left + (at % box.width), box.top + Math.floor(at / box.width)])) return true;
  return false;
}

/** The cliff where 0 m ends between two cells of a row or column: 0 if there is a slope, NaN at a coast or a gap. */
async function cliffM(raster: Raster, zero: Cell, other: Cell): Promise<number> {
  const [across, down] = [Math.sign(other[0] - zero[0]), Math.sign(other[1] - zero[1])];
  const cellAt = (steps: number): Cell => [zero[0] + steps * across, zero[1] + steps * down];
  let [low, high] = [0, Math.abs(other[0] - zero[0] + other[1] - zero[1])];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((await heightOfCell(raster, cellAt(middle))) === 0) low = middle;
    else high = middle;
  }
  if (!isInland(raster, cellAt(low))) return NaN;
  // The first cell is passed over, since resampling may have mixed it with the fill.
  const heightsM: number[] = [];
  for (const steps of [1, 2, 3]) heightsM.push(await heightOfCell(raster, cellAt(high + steps)));
  const [first, second, third] = heightsM;
  const nextStepM = Math.max(Math.abs(second - first), Math.abs(third - second));
  if (Number.isNaN(nextStepM)) return NaN;
  return Math.abs(first) > CLIFF_RATIO * nextStepM ? Math.abs(first) : 0;
}

async function judge(raster: Raster): Promise<ZeroFill | undefined> {
  const cells = spreadCells(raster, SIDE_PROBES);
  const isZero: boolean[] = [];
  for (const cell of cells) isZero.push((await heightOfCell(raster, cell)) === 0);
  const borders = cells.flatMap((cell, i) =>
    [(i + 1) % SIDE_PROBES > 0 ? i + 1 : i, i + SIDE_PROBES]
      .filter((next) => next < cells.length && isZero[next] !== isZero[i])
      .map((next) => (isZero[i] ? [cell, cells[next]] : [cells[next], cell])),
  );
  const cliffsM: number[] = [];
  for (const [zero, other] of someOf(borders, MOST_BORDERS)) cliffsM.push(await cliffM(raster, zero, other));
  const countFrom = (leastM: number): number => cliffsM.filter((heightM) => heightM >= leastM).length;
  const found = `${raster.file.name} has ground at exactly 0 m that ends at a cliff, away from the sea.`;
  if (countFrom(SURE_CLIFF_M) >= Math.max(6, 0.75 * countFrom(0))) {
    const message = `${found} It was taken as a fill for missing heights, and so as a gap.`;
    return { sure: true, caveat: { ...fileCaveat("terrain-zero-fill", message), effect: "note" } };
  }
  if (countFrom(POSSIBLE_CLIFF_M) < Math.max(2, 0.5 * countFrom(0))) return undefined;
  const message = `${found} It was taken as real. If it is a fill for missing heights, set the file's "Gap value" to 0.`;
  return { sure: false, caveat: fileCaveat("terrain-zero-doubtful", message) };
}

const verdicts = new WeakMap<Raster, ZeroFill | undefined>();

/** Whether a DEM's zeros are a fill. The answer depends on the file alone, and not on which part a study reads. */
export async function zeroFillOf(raster: Raster): Promise<ZeroFill | undefined> {
  if (!verdicts.has(raster)) verdicts.set(raster, await judge(raster));
  return verdicts.get(raster);
}
