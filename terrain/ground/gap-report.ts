import { type Bounds, enclosing, metresPerDegree, type Track, wrapDeg } from "../geodesy.js";
import type { Lattice } from "../mosaic/lattice.js";
import { FILLED, MISSING, SHORE_WATER } from "./gaps.js";
import { type ChunkGrid, type Disc, halfWidthsOf, type Reach } from "./reach.js";

export interface MissingLand {
  areaKm2: number;
  /** The longitudes are continuous with those of the first reach, so they may pass ±180°. */
  bounds: Bounds;
  /** Rectangles that cover it, for drawing; each lies within ±180°. */
  boxes: Bounds[];
}

/** A chunk with filled or missing nodes. */
export interface GappedChunk {
  lattice: Lattice;
  fates: Uint8Array;
}

const REACHED = 8;
const BOX_SIDE_NODES = 16;

/** Marks the nodes that can affect a height within the disc. Returns true if that is every node of the chunk. */
function markDisc({ lattice, fates }: GappedChunk, disc: Disc, marginM: number): boolean {
  const { west, south, lonStep, latStep, columns, rows } = lattice;
  const perDegree = metresPerDegree(south);
  const diagonalM = Math.hypot(lonStep * perDegree.east, latStep * perDegree.north);
  // Where there is only the coastline, nodes are far apart and have no heights: the nearest to each place is enough.
  const halfWidthAt = halfWidthsOf(disc, diagonalM > marginM ? diagonalM / 2 : diagonalM);
  const centre = wrapDeg(disc.centre[0] - west);
  let all = true;
  for (let row = 0; row < rows; row++) {
    const halfWidth = halfWidthAt(Math.min(90, south + row * latStep));
    const first = halfWidth > 170 ? 0 : Math.max(0, Math.ceil((centre - halfWidth) / lonStep));
    const end = halfWidth > 170 ? columns : Math.min(columns, Math.floor((centre + halfWidth) / lonStep) + 1);
    for (let column = first; column < end; column++) fates[row * columns + column] |= REACHED;
    all &&= first === 0 && end === columns;
  }
  return all;
}

function markPiece({ lattice, fates }: GappedChunk, { longitudes, latitudes }: Track, piece: number): void {
  const { west, south, lonStep, latStep, columns, rows } = lattice;
  const [x, y] = [wrapDeg(longitudes[piece] - west) / lonStep, (latitudes[piece] - south) / latStep];
  const dx = (longitudes[piece + 1] - longitudes[piece]) / lonStep;
  const dy = (latitudes[piece + 1] - latitudes[piece]) / latStep;
  const steps = Math.max(1, Math.ceil(2 * Math.max(Math.abs(dx), Math.abs(dy))));
  for (let step = 0; step <= steps; step++) {
    const column = Math.floor(x + (dx * step) / steps);
    const row = Math.floor(y + (dy * step) / steps);
    for (let j = Math.max(0, row); j <= row + 1 && j < rows; j++)
      for (let i = Math.max(0, column); i <= column + 1 && i < columns; i++) fates[j * columns + i] |= REACHED;
  }
}

function markReached(
  chunks: Map<number, GappedChunk>,
  grid: ChunkGrid,
  reaches: readonly Reach[],
  marginM: number,
): void {
  const open = new Map(chunks);
  // Visiting a route's discs in strides covers its inner chunks early, and a covered chunk needs no more work.
  const stride = Math.ceil(Math.sqrt(reaches.length));
  for (let offset = 0; offset < stride; offset++) {
    for (let i = offset; i < reaches.length && open.size > 0; i += stride) {
      const reach = reaches[i];
      if ("centre" in reach)
        grid.visitDisc(
          reach,
          marginM,
          (key) => open.has(key) && markDisc(open.get(key)!, reach, marginM) && open.delete(key),
        );
      else
        grid.visitPath(reach, marginM, (key, track, piece) => open.has(key) && markPiece(open.get(key)!, track, piece));
    }
  }
}

/** Joins boxes that share a whole side, first along rows and then up columns. */
function merge(boxes: Bounds[]): Bounds[] {
  const along = (given: Bounds[], axis: 0 | 1): Bounds[] => {
    const other = 1 - axis;
    const merged: Bounds[] = [];
    for (const box of given.toSorted(
      (a, b) => a[other] - b[other] || a[other + 2] - b[other + 2] || a[axis] - b[axis],
    )) {
      const last = merged.at(-1);
      if (last?.[other] === box[other] && last[other + 2] === box[other + 2] && box[axis] <= last[axis + 2] + 1e-9)
        merged[merged.length - 1] = enclosing([last, box]);
      else merged.push(box);
    }
    return merged;
  };
  return along(along(boxes, 0), 1);
}

interface Tally {
  filled: number;
  areaKm2: number;
  shoreKm2: number;
  boxes: Bounds[];
}

function tally({ lattice, fates }: GappedChunk, bounds: Bounds): Tally {
  const { west, south, lonStep, latStep, columns, rows } = lattice;
  const clip = (value: number, axis: number): number => Math.max(bounds[axis], Math.min(bounds[axis + 2], value));
  const perDegree = metresPerDegree((bounds[1] + bounds[3]) / 2);
  const boxes = new Map<number, Bounds>();
  const kmPerSquareDeg = (perDegree.east * perDegree.north) / 1e6;
  let [filled, areaKm2, shoreKm2] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    const latitude = south + row * latStep;
    const bottom = clip(latitude - latStep / 2, 1);
    const top = clip(latitude + latStep / 2, 1);
    // A run of nodes with one fate, within one box.
    for (let column = 0, end = 1; column < columns; column = end++) {
      const fate = fates[row * columns + column] - REACHED;
      if (fate < SHORE_WATER) continue;
      while (end < columns && end % BOX_SIDE_NODES > 0 && fates[row * columns + end] === fate + REACHED) end++;
      const left = clip(west + column * lonStep - lonStep / 2, 0);
      const right = clip(west + (end - 1) * lonStep + lonStep / 2, 0);
      // Neighbouring chunks share their edge nodes, so each counts only its own part of them.
      const squareDeg = (right - left) * (top - bottom);
      if (fate === FILLED) filled += squareDeg / (lonStep * latStep);
      if (fate === SHORE_WATER) shoreKm2 += squareDeg * kmPerSquareDeg;
      if (fate !== MISSING) continue;
      areaKm2 += squareDeg * kmPerSquareDeg;
      const key = Math.floor(row / BOX_SIDE_NODES) * columns + Math.floor(column / BOX_SIDE_NODES);
      const box = boxes.get(key) ?? [left, bottom, right, top];
      boxes.set(key, [Math.min(box[0], left), box[1], Math.max(box[2], right), top]);
    }
  }
  return { filled, areaKm2, shoreKm2, boxes: merge([...boxes.values()]) };
}

/** Counts the filled and the missing nodes that lie within reach. */
export function reportGaps(
  gapped: Map<number, GappedChunk>,
  grid: ChunkGrid,
  reaches: readonly Reach[],
  marginM: number,
): { filledVoids: number; shoreKm2: number; missingLand?: MissingLand } {
  const chunks = new Map([...gapped].map(([key, { lattice, fates }]) => [key, { lattice, fates: fates.slice() }]));
  markReached(chunks, grid, reaches, marginM);
  const tallies = [...chunks].map(([key, chunk]) => tally(chunk, grid.boundsOf(key)));
  const filledVoids = Math.round(tallies.reduce((sum, { filled }) => sum + filled, 0));
  const shoreKm2 = tallies.reduce((sum, counted) => sum + counted.shoreKm2, 0);
  const boxes = merge(tallies.flatMap((counted) => counted.boxes));
  if (boxes.length === 0) return { filledVoids, shoreKm2 };
  const [origin] = "centre" in reaches[0] ? reaches[0].centre : reaches[0].from;
  const unrolled = boxes.map(([west, south, east, north]): Bounds => {
    const shift = Math.round((origin - (west + east) / 2) / 360) * 360;
    return [west + shift, south, east + shift, north];
  });
  const areaKm2 = tallies.reduce((sum, counted) => sum + counted.areaKm2, 0);
  return { filledVoids, shoreKm2, missingLand: { areaKm2, bounds: enclosing(unrolled), boxes } };
}
