// Worker threads import this module, so it loads nothing heavy.
import type { LonLat, Track } from "./geodesy.js";
import { SEA } from "./surface.js";

/**
 * The ground that a study can reach, as plain data over shared memory. The Earth is cut into square chunks, and
 * each chunk with land in it has a lattice of its own, that of its DEM where possible.
 */
export interface TerrainWindow {
  chunkDeg: number;
  /** The chunks within reach, ascending; numbered row by row from 180° W, 90° S. */
  keys: Int32Array;
  /** A record of `Field`s for each key. Open sea has no columns. */
  chunks: Float64Array;
  /** Each page holds the nodes of many chunks. `clutter` indexes `clutterHeightsM`; for `liftsM` see ground/thin.ts. */
  pages: { heightsM: Float32Array; codes: Uint8Array; clutter?: Uint8Array; liftsM?: Float32Array }[];
  clutterHeightsM: number[];
  lowestM: number;
  highestM: number;
}

export interface ProfileBuffers {
  heightsM: Float64Array;
  zones: Uint8Array;
  clutterM?: Float64Array;
  /** How far over `heightsM` an antenna's foot is. It is 0 except where the DEM was thinned. */
  liftsM?: Float64Array;
}

export const Field = {
  page: 0,
  start: 1,
  columns: 2,
  rows: 3,
  west: 4,
  south: 5,
  columnsPerDeg: 6,
  rowsPerDeg: 7,
  flags: 8,
} as const;
export const CHUNK_FIELDS = 9;
/** A chunk's flags. */
export const HAS_MISSING = 1;
/** Added to a node's zone code where land has no height. */
export const MISSING_FLAG = 4;

type Places = Pick<Track, "longitudes" | "latitudes" | "count">;

const INSIDE = 1e-9;

/** Where a chunk's record starts, or −1 if it is out of reach. */
export function chunkRecord({ keys, chunkDeg }: TerrainWindow, column: number, row: number): number {
  const around = 360 / chunkDeg;
  const key = row * around + column - Math.floor(column / around) * around;
  let low = 0;
  let high = keys.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return keys[low] === key ? low * CHUNK_FIELDS : -1;
}

// The index of the first place on missing land, or −1. `fillRun` sets it for `fillProfile`.
let firstMissing = -1;

function fillRun(
  window: TerrainWindow,
  record: number,
  places: Places,
  span: { first: number; end: number; shiftDeg: number },
  out: ProfileBuffers,
): void {
  const { chunks, clutterHeightsM } = window;
  const { longitudes, latitudes } = places;
  const { heightsM, zones, clutterM, liftsM } = out;
  const { heightsM: nodes, codes, clutter, liftsM: lifts } = window.pages[chunks[record + Field.page]];
  const start = chunks[record + Field.start] | 0;
  const columns = chunks[record + Field.columns] | 0;
  const lastX = columns - 1 - INSIDE;
  const lastY = chunks[record + Field.rows] - 1 - INSIDE;
  const west = chunks[record + Field.west] + span.shiftDeg;
  const south = chunks[record + Field.south];
  const columnsPerDeg = chunks[record + Field.columnsPerDeg];
  const rowsPerDeg = chunks[record + Field.rowsPerDeg];
  const flags = chunks[record + Field.flags] | 0;
  for (let i = span.first; i < span.end; i++) {
    let x = (longitudes[i] - west) * columnsPerDeg;
    let y = (latitudes[i] - south) * rowsPerDeg;
    x = x < 0 ? 0 : x > lastX ? lastX : x;
    y = y < 0 ? 0 : y > lastY ? lastY : y;
    const across = x - (x | 0);
    const up = y - (y | 0);
    const at = start + (y | 0) * columns + (x | 0);
    const nearest = start + ((y + 0.5) | 0) * columns + ((x + 0.5) | 0);
    const zone = codes[nearest] & 3;
    const lower = nodes[at] + across * (nodes[at + 1] - nodes[at]);
    const upper = nodes[at + columns] + across * (nodes[at + columns + 1] - nodes[at + columns]);
    // Water is level right up to the shore.
    heightsM[i] = zone === SEA ? nodes[nearest] : lower + up * (upper - lower);
    zones[i] = zone;
    if (clutterM !== undefined) clutterM[i] = clutter === undefined ? 0 : clutterHeightsM[clutter[nearest]];
    if (liftsM !== undefined && lifts !== undefined) {
      const southM = lifts[at] + across * (lifts[at + 1] - lifts[at]);
      const northM = lifts[at + columns] + across * (lifts[at + columns + 1] - lifts[at + columns]);
      liftsM[i] = southM + up * (northM - southM);
    }
    if (flags & HAS_MISSING && firstMissing < 0) {
      if ((codes[at] | codes[at + 1] | codes[at + columns] | codes[at + columns + 1]) & MISSING_FLAG) firstMissing = i;
    }
  }
}

/**
 * Fills in the surface at each of a track's places. Returns the index of the first place on missing land, or −1. A
 * place outside the window counts as missing, so that it is never mistaken for sea.
 */
export function fillProfile(window: TerrainWindow, track: Places, out: ProfileBuffers): number {
  const { longitudes, latitudes, count } = track;
  const { chunkDeg, chunks } = window;
  const around = 360 / chunkDeg;
  out.liftsM?.fill(0, 0, count);
  firstMissing = -1;
  for (let first = 0, end = 1; first < count; first = end++) {
    const column = Math.floor((longitudes[first] + 180) / chunkDeg);
    const row = Math.min(around / 2 - 1, Math.floor((latitudes[first] + 90) / chunkDeg));
    const west = column * chunkDeg - 180;
    const south = row * chunkDeg - 90;
    for (; end < count; end++) {
      const east = longitudes[end] - west;
      const north = latitudes[end] - south;
      if (!(east >= 0 && east < chunkDeg && north >= 0 && north < chunkDeg)) break;
    }
    const record = chunkRecord(window, column, row);
    if (record >= 0 && chunks[record + Field.columns] > 0) {
      fillRun(window, record, track, { first, end, shiftDeg: 360 * Math.floor(column / around) }, out);
      continue;
    }
    out.heightsM.fill(0, first, end);
    out.zones.fill(SEA, first, end);
    out.clutterM?.fill(0, first, end);
    if (record < 0 && firstMissing < 0) firstMissing = first;
  }
  return firstMissing;
}

const onePlace: Places = { longitudes: new Float64Array(1), latitudes: new Float64Array(1), count: 1 };
const onePoint = { heightsM: new Float64Array(1), zones: new Uint8Array(1), liftsM: new Float64Array(1) };

/** The surface at one place, as an antenna stands on it. */
export function groundAt(window: TerrainWindow, place: LonLat): { heightM: number; zone: number; missing: boolean } {
  [onePlace.longitudes[0], onePlace.latitudes[0]] = place;
  const missing = fillProfile(window, onePlace, onePoint) >= 0;
  return { heightM: onePoint.heightsM[0] + onePoint.liftsM[0], zone: onePoint.zones[0], missing };
}

/** Buffers for a profile of `points` points, with clutter and lifts if the window has them. */
export function profileBuffers(window: TerrainWindow, points: number): ProfileBuffers {
  return {
    heightsM: new Float64Array(points),
    zones: new Uint8Array(points),
    clutterM: hasClutter(window) ? new Float64Array(points) : undefined,
    liftsM: isThinned(window) ? new Float64Array(points) : undefined,
  };
}

export function isThinned({ pages }: TerrainWindow): boolean {
  return pages.some(({ liftsM }) => liftsM !== undefined);
}

export function hasClutter(window: TerrainWindow): boolean {
  return window.clutterHeightsM.length > 0;
}

/** The lowest and highest surface in the window, which runs up to a chunk beyond its reach. Clutter is left out. */
export function heightRangeM(window: TerrainWindow): [number, number] {
  return [window.lowestM, window.highestM];
}
