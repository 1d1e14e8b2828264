import { metresPerDegree } from "../geodesy.js";
import { hasCode, rangeOf } from "../heights.js";
import { latticeBounds, latticePart, type Lattice } from "../mosaic/lattice.js";
import { giveBack } from "../mosaic/scratch.js";
import { coastline } from "./coastline.js";
import { nearestOnEdges, widenByMetres } from "./outline.js";

/** The "fate" of a node without a height; 0 if it had one. Shore water is sea where the built-in coastline has land. */
export const [OPEN_WATER, SHORE_WATER, FILLED, MISSING] = [1, 2, 3, 4];

/** The widest void that is bridged. */
const MAX_VOID_M = 3000;
/** How far the built-in coastline may be from the true one. */
export const COAST_TOLERANCE_M = 2000;

const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

/** Heights around a chunk, far enough out that a void at its edge is judged as it would be in the middle. */
class Surroundings {
  readonly lattice: Lattice;
  readonly heights: Float32Array;
  private readonly directions: { stride: number; strideM: number }[];
  private opensOut?: Uint8Array;

  constructor(lattice: Lattice, heights: Float32Array, spacingM: [number, number]) {
    this.lattice = lattice;
    this.heights = heights;
    this.directions = DIRECTIONS.map(([east, north]) => ({
      stride: east + north * lattice.columns,
      strideM: Math.hypot(east * spacingM[0], north * spacingM[1]),
    }));
  }

  /** Whether heights surround a void on all sides. The sea beyond a DEM's edge or shore is not enclosed. */
  isEnclosed(node: number): boolean {
    return (this.opensOut ??= this.floodFromEdges())[node] === 0;
  }

  private floodFromEdges(): Uint8Array {
    const { heights } = this;
    const { columns, rows } = this.lattice;
    const reached = new Uint8Array(heights.length);
    const pending = new Int32Array(heights.length);
    let count = 0;
    const reach = (node: number): void => {
      if (reached[node] !== 0 || !Number.isNaN(heights[node])) return;
      reached[node] = 1;
      pending[count++] = node;
    };
    for (let column = 0; column < columns; column++) [column, (rows - 1) * columns + column].forEach(reach);
    for (let row = 0; row < rows; row++) [row * columns, (row + 1) * columns - 1].forEach(reach);
    while (count > 0) {
      // A step past the end of a row wraps to the next row's edge. That is harmless: all edges are starting points.
      const node = pending[--count];
      if (node > 0) reach(node - 1);
      if (node + 1 < heights.length) reach(node + 1);
      if (node >= columns) reach(node - columns);
      if (node + columns < heights.length) reach(node + columns);
    }
    return reached;
  }

  /** How many steps of `stride` lead to a height, or 0 if `limit` of them do not. */
  private stepsToHeight(node: number, stride: number, limit: number): number {
    for (let steps = 1; steps <= limit; steps++) if (!Number.isNaN(this.heights[node + steps * stride])) return steps;
    return 0;
  }

  isNearHeights(node: number): boolean {
    return this.directions.some(({ stride, strideM }) => {
      const limit = Math.floor(COAST_TOLERANCE_M / strideM);
      return this.stepsToHeight(node, stride, limit) + this.stepsToHeight(node, -stride, limit) > 0;
    });
  }

  /** Interpolates across the void in four directions, shorter spans weighing more. NaN if fewer than two span it. */
  bridge(node: number): number {
    let sum = 0;
    let weights = 0;
    let lines = 0;
    for (const { stride, strideM } of this.directions) {
      const limit = Math.max(2, Math.floor(MAX_VOID_M / strideM));
      const ahead = this.stepsToHeight(node, stride, limit);
      const behind = ahead && this.stepsToHeight(node, -stride, limit + 1 - ahead);
      if (behind === 0) continue;
      const weight = 1 / (ahead * behind * strideM * strideM);
      const [front, back] = [this.heights[node + ahead * stride], this.heights[node - behind * stride]];
      sum += (weight * (front * behind + back * ahead)) / (ahead + behind);
      weights += weight;
      lines++;
    }
    return lines >= 2 ? sum / weights : NaN;
  }
}

/** Classifies each NaN of `heights` as water, filled or missing, and fills small voids. Returns each node's fate. */
export async function settleGaps(
  lattice: Lattice,
  heights: Float32Array,
  land: Uint8Array,
  heightsOn: (lattice: Lattice) => Promise<Float32Array | undefined>,
): Promise<Uint8Array> {
  const { columns, rows, west, south, lonStep, latStep } = lattice;
  const perDegree = metresPerDegree(Math.min(89.9, Math.abs(south + (rows / 2) * latStep)));
  const spacingM: [number, number] = [lonStep * perDegree.east, latStep * perDegree.north];
  const [lonPad, latPad] = spacingM.map((metres) => Math.max(2, Math.ceil(MAX_VOID_M / metres)) + 1);
  const wide = latticePart(lattice, -lonPad, -latPad, columns + 2 * lonPad, rows + 2 * latPad);
  // A chunk with no heights and no land is all open water, so its surroundings are not read.
  const isOcean = !hasCode(land, 1) && rangeOf(heights).gaps === heights.length;
  const wideHeights = isOcean ? undefined : await heightsOn(wide);
  const fates = new Uint8Array(heights.length);
  if (wideHeights === undefined) {
    for (let node = 0; node < fates.length; node++) fates[node] = land[node] === 1 ? MISSING : OPEN_WATER;
    return fates;
  }

  const around = new Surroundings(wide, wideHeights, spacingM);
  const coast = coastline().edgesIn(widenByMetres(latticeBounds(lattice), COAST_TOLERANCE_M));
  for (let row = 0, node = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, node++) {
      if (!Number.isNaN(heights[node])) continue;
      const wideNode = (row + latPad) * wide.columns + column + lonPad;
      const isWater =
        !around.isEnclosed(wideNode) &&
        (land[node] === 0 ||
          (coast.length > 0 &&
            nearestOnEdges(coast, [west + column * lonStep, south + row * latStep]).distanceM <= COAST_TOLERANCE_M &&
            around.isNearHeights(wideNode)));
      if (!isWater) heights[node] = around.bridge(wideNode);
      if (!Number.isNaN(heights[node])) fates[node] = FILLED;
      else if (land[node] === 0) fates[node] = OPEN_WATER;
      else fates[node] = isWater ? SHORE_WATER : MISSING;
    }
  }
  giveBack(wideHeights);
  return fates;
}
