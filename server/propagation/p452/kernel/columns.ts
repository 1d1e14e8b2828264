// The records of a block of paths, one column for each quantity, so that four paths can be read at once.

export const BLOCK_PATHS: i32 = 128;

export enum Column {
  // From the geometry. Slopes are tangents of elevation, in m/km.
  // The first four come as counts of half steps, which `findLengths` converts.
  distanceKm,
  seaFraction,
  longestLandKm,
  longestInlandKm,
  riseM,
  latitudeDeg,
  txSlope,
  rxSlope,
  slopeExcess,
  horizonsKm,
  txHorizonKm,
  rxHorizonKm,
  roughnessM,
  txOverDuctM,
  rxOverDuctM,
  seaCouplingDb,
  txClearanceM,
  rxClearanceM,
  // Each of the next four takes two columns: the median Earth's, then the anomalous Earth's.
  terrainNu,
  smoothNu = terrainNu + 2,
  obstruction = smoothNu + 2,
  diffractionDb = obstruction + 2,
  // Written by one pass in losses/ and read by a later one.
  lnDistance = diffractionDb + 2,
  txElevationMrad,
  rxElevationMrad,
  inlandness,
  logAnomalousPercent,
  logAnnualPercent,
  anomalousWeight,
  scatterEnhancementDb,
  gasDbPerKm,
  lineOfSightDb,
  sightDb,
  diffractedDb,
  count,
}

const COLUMN_BYTES: i32 = 4 * BLOCK_PATHS;
const COLUMNS: usize = memory.data(Column.count * COLUMN_BYTES, 16);

/** `at` is a byte offset in the column: four times the path's number in the block. */
export function put(column: i32, at: usize, value: f64): void {
  store<f32>(COLUMNS + column * COLUMN_BYTES + at, <f32>value);
}

export function putCount(column: i32, at: usize, count: i32): void {
  store<i32>(COLUMNS + column * COLUMN_BYTES + at, count);
}

export function get4(column: i32, at: usize): v128 {
  return v128.load(COLUMNS + column * COLUMN_BYTES + at);
}

export function put4(column: i32, at: usize, values: v128): void {
  v128.store(COLUMNS + column * COLUMN_BYTES + at, values);
}
