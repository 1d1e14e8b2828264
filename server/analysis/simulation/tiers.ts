// A deployment's ground, sorted into tiers of about equal area from the strongest paths to the weakest. Most ground lies
// behind hills or the horizon. With a bound on each tier's loss, a snapshot can tell when the rest of it cannot matter.
import { compassDeg } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { Place } from "./places.js";
import { SHALLOW_DEG } from "./scanning-beam.js";

/** The tables for one position of the radar, in memory that threads share. */
export interface Places {
  listed: Float32Array;
  /** By tier, and within a tier by whole degrees of azimuth. */
  scattered: Float32Array;
  rowLength: number;
  /** The ground of all the scattered rows, and the widest of them. */
  areaKm2: number;
  widthDeg: number;
  /** The ground up to the end of each row, and up to the start of each degree of each tier. */
  rowEndsKm2: Float64Array;
  degreeStartsKm2: Float64Array;
  /** If the ground is cut into as many equal parts as there are rows: the row in which each part starts. */
  firstRows: Int32Array;
  /** For each tier, the least loss at each percentage of the time; −∞ if it has a steep path. */
  leastLossesDb: Float32Array[];
}

const SITES_PER_TIER = 100;
const MOST_TIERS = 32;
/** Rows are ranked by their loss in whole decibels, up to this. */
const RANKS = 400;

function shared<Values>(
  Kind: { new (buffer: ArrayBufferLike): Values; BYTES_PER_ELEMENT: number },
  length: number,
): Values {
  return new Kind(new SharedArrayBuffer(Kind.BYTES_PER_ELEMENT * length));
}

export function placesOf(
  listedPieces: Float32Array[],
  pieces: Float32Array[],
  length: number,
  sitesPerKm2: number,
): Places {
  const lengthOf = (some: Float32Array[]): number => some.reduce((sum, piece) => sum + piece.length, 0);
  const listed = shared<Float32Array>(Float32Array, lengthOf(listedPieces));
  listedPieces.reduce((start, piece) => (listed.set(piece, start), start + piece.length), 0);

  const { tiers, slots } = slotsOf(pieces, length, sitesPerKm2);
  const rows = slots.length;
  // A counting sort.
  const nextRows = new Int32Array(360 * tiers + 1);
  for (const slot of slots) nextRows[slot + 1]++;
  for (let slot = 1; slot < nextRows.length; slot++) nextRows[slot] += nextRows[slot - 1];
  const slotStarts = nextRows.slice();
  const scattered = shared<Float32Array>(Float32Array, rows * length);
  let row = 0;
  for (const piece of pieces)
    for (let at = 0; at < piece.length; at += length)
      scattered.set(piece.subarray(at, at + length), length * nextRows[slots[row++]]++);

  const rowEndsKm2 = shared<Float64Array>(Float64Array, rows);
  let [areaKm2, widthDeg] = [0, 0];
  for (row = 0; row < rows; row++) {
    rowEndsKm2[row] = areaKm2 += scattered[row * length + Place.areaKm2];
    widthDeg = Math.max(widthDeg, scattered[row * length + Place.widthDeg]);
  }
  const degreeStartsKm2 = shared<Float64Array>(Float64Array, slotStarts.length);
  slotStarts.forEach((first, slot) => (degreeStartsKm2[slot] = first > 0 ? rowEndsKm2[first - 1] : 0));
  const firstRows = shared<Int32Array>(Int32Array, rows);
  for (let part = 0, first = 0; part < rows; firstRows[part++] = first)
    while (rowEndsKm2[first] <= (part / rows) * areaKm2) first++;
  const leastLossesDb = Array.from({ length: tiers }, (_, tier) =>
    leastLossesOf(scattered.subarray(length * slotStarts[360 * tier], length * slotStarts[360 * (tier + 1)]), length),
  );
  return {
    listed,
    scattered,
    rowLength: length,
    areaKm2,
    widthDeg,
    rowEndsKm2,
    degreeStartsKm2,
    firstRows,
    leastLossesDb,
  };
}

const isSteep = (rows: Float32Array, at: number): boolean => Math.abs(rows[at + Place.radarElevationDeg]) > SHALLOW_DEG;

/** Each row's slot is 360 times its tier, plus its whole degrees of azimuth. */
function slotsOf(pieces: Float32Array[], length: number, sitesPerKm2: number): { tiers: number; slots: Int32Array } {
  const slots = new Int32Array(pieces.reduce((sum, piece) => sum + piece.length / length, 0));
  const rankAreasKm2 = new Float64Array(RANKS);
  // Any order is correct. That of fairly common weather lets most snapshots stop soonest.
  const lossAt = Place.losses + 2 * Math.floor((0.8 * (length - Place.losses)) / 2);
  let row = 0;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += length) {
      const lossDb = isSteep(piece, at) ? 0 : Math.min(piece[at + lossAt], piece[at + lossAt + 1]);
      const rank = clamp(Math.floor(lossDb), 0, RANKS - 1);
      rankAreasKm2[rank] += piece[at + Place.areaKm2];
      slots[row++] = 360 * rank + (Math.floor(compassDeg(piece[at + Place.azimuthDeg])) % 360);
    }
  }
  const areaKm2 = rankAreasKm2.reduce((sum, km2) => sum + km2);
  const tiers = clamp(Math.floor((sitesPerKm2 * areaKm2) / SITES_PER_TIER), 1, MOST_TIERS);
  let beforeKm2 = 0;
  const tierOf = rankAreasKm2.map((km2) =>
    Math.min(tiers - 1, Math.floor((tiers * ((beforeKm2 += km2) - km2 / 2)) / areaKm2)),
  );
  return { tiers, slots: slots.map((slot) => 360 * tierOf[Math.floor(slot / 360)] + (slot % 360)) };
}

function leastLossesOf(rows: Float32Array, length: number): Float32Array {
  const least = new Float32Array((length - Place.losses) / 2).fill(Infinity);
  for (let at = 0; at < rows.length; at += length) {
    if (isSteep(rows, at)) return least.fill(-Infinity);
    for (let node = 0, from = at + Place.losses; node < least.length; node++, from += 2) {
      if (rows[from] < least[node]) least[node] = rows[from];
      if (rows[from + 1] < least[node]) least[node] = rows[from + 1];
    }
  }
  return least;
}

/** Finds the rows that hold some points of the ground, which is counted in km² through all the rows. */
export function findRows(
  { rowEndsKm2, firstRows, areaKm2 }: Places,
  pointsKm2: Float64Array,
  count: number,
  rows: Int32Array,
): void {
  const last = firstRows.length - 1;
  const partsPerKm2 = firstRows.length / areaKm2;
  // Short loops without branches let the processor fetch for many points at once.
  for (let i = 0; i < count; i++) rows[i] = firstRows[Math.min(last, (pointsKm2[i] * partsPerKm2) | 0)];
  for (let i = 0; i < count; i++) rows[i] += +(rowEndsKm2[rows[i]] <= pointsKm2[i]) & +(rows[i] < last);
  for (let i = 0; i < count; i++) while (rows[i] < last && rowEndsKm2[rows[i]] <= pointsKm2[i]) rows[i]++;
}

/** The stretches of a tier's ground, each from its start to its end, that hold all its patches in some arcs of azimuth. */
export function stretchesIn(
  { degreeStartsKm2, widthDeg }: Places,
  tier: number,
  arcsDeg: [number, number][],
): Float64Array {
  const degrees: number[] = [];
  for (const [fromDeg, toDeg] of arcsDeg) {
    const first = Math.floor(compassDeg(fromDeg - widthDeg / 2));
    const end = first + Math.min(360, Math.ceil(toDeg - fromDeg + widthDeg) + 1);
    degrees.push(first, Math.min(360, end));
    if (end > 360) degrees.push(0, end - 360);
  }
  return new Float64Array(degrees).map((degree) => degreeStartsKm2[360 * tier + degree]);
}
