import { LRUCache } from "lru-cache";
import type { Pointing } from "../aggregate/beam.js";
import { NO_DATA } from "../raster/grid.js";
import type { SharedData, Work } from "../scene/tasks.js";
import type { Purpose } from "./random.js";
import { type Job, Snapshot, type Tables } from "./snapshot.js";
import { powerOf, Station, STATION_LENGTH } from "./stations.js";
import { firstKeyOver } from "./statistics.js";

/** Some snapshots with consecutive numbers. Plain JSON. */
export interface SnapshotTask {
  purpose: Purpose;
  first: number;
  count: number;
  /** Where to hold the beam for a second sum. */
  held?: Pointing;
  /** Leaves out the stations in cells that are at least this strong. A sum then only tells whether it is over the limit. */
  clearedDb?: number;
  /** Stations beyond this distance are summed in `outerSum`. */
  outerKm?: number;
  /** Asks for this many of each snapshot's strongest stations. */
  strongest?: number;
}

/** A snapshot's strongest stations, as in `Snapshot`. */
export interface Strongest {
  headingDeg?: number;
  stations: Float64Array;
}

/** The first four have one value for each snapshot. Sums are of I/N as a ratio. */
export interface SnapshotResults {
  sums: Float64Array;
  heldSums: Float64Array;
  /** The snapshot passes if all stations are cleared up to this distance, itself included. 0 if it passes as it is. */
  distancesKm: Float64Array;
  /** It passes if all cells are cleared that are at least this strong. Infinity if it passes as it is. */
  strengthsDb: Float64Array;
  /** Summed over the snapshots. */
  byNetwork: Float64Array;
  outerSum: number;
  sites: number;
  strongest: Strongest[];
}

export function emptyResults(count: number, networks: number): SnapshotResults {
  return {
    sums: new Float64Array(count),
    heldSums: new Float64Array(count),
    distancesKm: new Float64Array(count),
    strengthsDb: new Float64Array(count).fill(Infinity),
    byNetwork: new Float64Array(networks),
    outerSum: 0,
    sites: 0,
    strongest: [],
  };
}

// A snapshot fills tables as it is used, so it is kept from one task to the next.
const snapshots = new LRUCache<string, Snapshot>({ max: 1 });

export interface SnapshotInputs extends SharedData {
  job: Job;
  tables: Tables;
  /** The map of sources, if there is one. */
  sourcesDb?: Float32Array;
}

export const DRAW_SNAPSHOTS: Work<SnapshotTask, SnapshotInputs, SnapshotResults> = {
  name: "simulation-snapshots",
  compute: drawSnapshots,
};

function drawSnapshots(task: SnapshotTask, { job, tables, sourcesDb }: SnapshotInputs): SnapshotResults {
  const { held, clearedDb, outerKm = Infinity } = task;
  const key = JSON.stringify(job);
  const snapshot = snapshots.get(key) ?? new Snapshot(job);
  snapshots.set(key, snapshot);
  const results = emptyResults(task.count, job.networks.length);
  const strengthDb = (cell: number): number => (sourcesDb === undefined || cell < 0 ? NO_DATA : sourcesDb[cell | 0]);
  const isCleared = clearedDb === undefined ? undefined : (cell: number): boolean => strengthDb(cell) >= clearedDb;
  const need = task.strongest !== undefined ? "stations" : isCleared ? "verdict" : "level";
  let [powers, keys, spare] = [0, 0, 0].map((length) => new Float64Array(length));

  for (let k = 0; k < task.count; k++) {
    snapshot.draw(tables, task.purpose, task.first + k, { need, held, isCleared });
    const { stations, count, beam, heldBeam, faintSum } = snapshot;
    if (task.strongest !== undefined) {
      results.strongest.push(strongestOf(snapshot, task.strongest));
      continue;
    }
    if (powers.length < count) [powers, keys, spare] = [0, 0, 0].map(() => new Float64Array(2 * count));
    const firstOver = (keyOf: (i: number) => number): number => {
      for (let i = 0; i < count; i++) {
        keys[i] = keyOf(i);
        spare[i] = powers[i];
      }
      return firstKeyOver(keys, spare, count, job.limit - faintSum);
    };

    const sum = faintSum + beam.receive(stations, count, powers);
    if (sum > job.limit && isCleared === undefined) {
      results.distancesKm[k] = Math.max(0, -firstOver((i) => -stations[i * STATION_LENGTH + Station.distanceKm]));
      if (sourcesDb !== undefined)
        results.strengthsDb[k] = firstOver((i) => strengthDb(stations[i * STATION_LENGTH + Station.cell]));
    }
    results.sums[k] = sum;
    results.sites += snapshot.sites;
    if (isCleared === undefined) addShares(results, snapshot, powers, outerKm);
    if (held !== undefined) results.heldSums[k] = faintSum + heldBeam.receive(stations, count, powers);
  }
  return results;
}

function addShares(
  results: SnapshotResults,
  { stations, count }: Snapshot,
  powers: Float64Array,
  outerKm: number,
): void {
  let firstSum = 0;
  let outerSum = 0;
  for (let i = 0, at = 0; i < count; i++, at += STATION_LENGTH) {
    if (stations[at + Station.network] > 0) results.byNetwork[stations[at + Station.network] | 0] += powers[i];
    else {
      firstSum += powers[i];
      outerSum += +(stations[at + Station.distanceKm] > outerKm) * powers[i];
    }
  }
  results.byNetwork[0] += firstSum;
  results.outerSum += outerSum;
}

/** The strongest comes first. */
function strongestOf({ stations, count, beam, headingDeg }: Snapshot, most: number): Strongest {
  const peak = 10 ** (beam.pattern.peakDbi / 10);
  const powers = new Float64Array(count);
  for (let i = 0; i < count; i++) powers[i] = powerOf(stations, i * STATION_LENGTH, peak);
  const least = count > most ? powers.toSorted()[count - most] : 0;
  const strong: number[] = [];
  for (let i = 0; i < count; i++) if (powers[i] >= least) strong.push(i);
  const chosen = strong.sort((i, j) => powers[j] - powers[i]).slice(0, most);
  const kept = new Float64Array(chosen.length * STATION_LENGTH);
  chosen.forEach((i, k) =>
    kept.set(stations.subarray(i * STATION_LENGTH, (i + 1) * STATION_LENGTH), k * STATION_LENGTH),
  );
  return { headingDeg, stations: kept };
}
