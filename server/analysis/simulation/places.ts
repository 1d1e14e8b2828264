// The table that snapshots are drawn from: one row for each place where a station may stand, as seen from one position
// of the radar. A row of a deployment is a real point with its own loss, and stands for the patch of ground around it.

export const Place = {
  /** The ground that the row stands for; 0 for a listed site. */
  areaKm2: 0,
  /** An index into the job's `networks`. */
  network: 1,
  /** From the radar: the middle of the patch, and its whole width. */
  azimuthDeg: 2,
  widthDeg: 3,
  radarElevationDeg: 4,
  txElevationDeg: 5,
  backAzimuthDeg: 6,
  pathKm: 7,
  /** From the nearest place where the radar can be. */
  distanceKm: 8,
  /** 1 where there can be clutter and buildings. */
  onLand: 9,
  /** Its cell in the map of sources, or −1. */
  cell: 10,
  /** For a listed site with a fixed antenna, the gain along the path. */
  txGainDbi: 11,
  /** Walker's alias method: a row is picked evenly, kept with this chance, and otherwise swapped for its alias. */
  keepChance: 12,
  alias: 13,
  /** Then, for each percentage of the time, the two losses of a `TracedPath`: steady, and troposcatter. */
  losses: 14,
} as const;

/** A loss so high that nothing arrives. */
export const NO_SIGNAL_DB = 9999;

export const rowLength = (percents: readonly number[]): number => Place.losses + 2 * percents.length;

/** In memory that threads share. */
export interface Places {
  listed: Float32Array;
  scattered: Float32Array;
  /** The ground of all the scattered rows. */
  areaKm2: number;
  rowLength: number;
}

function joined(pieces: Float32Array[]): Float32Array {
  const rows = new Float32Array(new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.byteLength, 0)));
  pieces.reduce((start, piece) => (rows.set(piece, start), start + piece.length), 0);
  return rows;
}

export function placesOf(listed: Float32Array[], scatteredPieces: Float32Array[], length: number): Places {
  const scattered = joined(scatteredPieces);
  const weights = Float64Array.from(
    { length: scattered.length / length },
    (_, row) => scattered[row * length + Place.areaKm2],
  );
  const areaKm2 = weights.reduce((sum, km2) => sum + km2, 0);
  const [light, heavy]: number[][] = [[], []];
  weights.forEach((km2, row) => {
    weights[row] = (km2 * weights.length) / areaKm2;
    (weights[row] < 1 ? light : heavy).push(row);
    scattered[row * length + Place.keepChance] = 1;
  });
  // Each light row is filled up from a heavy one, until all are equal.
  while (light.length > 0 && heavy.length > 0) {
    const [row, alias] = [light.pop()!, heavy[heavy.length - 1]];
    scattered[row * length + Place.keepChance] = weights[row];
    scattered[row * length + Place.alias] = alias;
    if ((weights[alias] -= 1 - weights[row]) < 1) light.push(heavy.pop()!);
  }
  return { listed: joined(listed), scattered, areaKm2, rowLength: length };
}

/** The ground of the scattered rows for which `counts` is true, as a mean over the radar's positions. */
export function groundKm2(tables: Places[], counts: (rows: Float32Array, at: number) => boolean = () => true): number {
  let sum = 0;
  for (const { scattered, rowLength: length } of tables) {
    for (let at = 0; at < scattered.length; at += length)
      if (counts(scattered, at)) sum += scattered[at + Place.areaKm2];
  }
  return sum / tables.length;
}
