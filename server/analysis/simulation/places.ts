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
  /** Then, for each percentage of the time, the two losses of a `TracedPath`: steady, and troposcatter. */
  losses: 12,
} as const;

/** A loss so high that nothing arrives. */
export const NO_SIGNAL_DB = 9999;

export const rowLength = (percents: readonly number[]): number => Place.losses + 2 * percents.length;

/** The ground of the scattered rows for which `counts` is true, as a mean over the radar's positions. */
export function groundKm2(
  tables: { scattered: Float32Array; rowLength: number }[],
  counts: (rows: Float32Array, at: number) => boolean = () => true,
): number {
  let sum = 0;
  for (const { scattered, rowLength: length } of tables) {
    for (let at = 0; at < scattered.length; at += length)
      if (counts(scattered, at)) sum += scattered[at + Place.areaKm2];
  }
  return sum / tables.length;
}
