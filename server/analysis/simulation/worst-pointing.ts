// Where the beam suffers most. It is chosen on snapshots of its own, so that its result is not inflated by the choice.
import { compassDeg } from "../../../terrain/geodesy.js";
import { beamwidthsDeg } from "../../radio/antennas/antenna-pattern.js";
import { nearestPointing, type Pointing, sweepOf } from "../aggregate/beam.js";
import { ScanningBeam } from "./scanning-beam.js";
import type { Job } from "./snapshot.js";
import type { Strongest } from "./snapshot-task.js";
import { Station, STATION_LENGTH } from "./stations.js";

export const SEARCH_SNAPSHOTS = 1000;
export const SEARCH_STATIONS = 128;

/** How many stations' directions are tried. A pattern without a near floor is much slower to try. */
const STARTS = { quick: 200, slow: 40 };
const MOST_MOVES = 20;
const FINEST_BEAMWIDTHS = 1 / 64;

/** Tries the direction of each snapshot's strongest station, and climbs from the best of them. */
export function worstPointing({ radar, limit }: Job, snapshots: Strongest[]): Pointing {
  const beam = new ScanningBeam(radar);
  const sweep = sweepOf(radar);
  const powers = new Float64Array(SEARCH_STATIONS);
  let best = { ...nearestPointing(sweep, sweep.fromDeg + sweep.spanDeg / 2, 0), harm: 0 };
  /** Returns whether one of the pointings is the worst so far. */
  const consider = (wanted: [azimuthDeg: number, elevationDeg: number][]): boolean => {
    const tried = wanted.map((direction) => ({ at: nearestPointing(sweep, ...direction), over: 0, nepers: 0 }));
    for (const { headingDeg, stations } of snapshots) {
      for (const one of tried) {
        beam.hold(headingDeg, one.at);
        const sum = beam.receive(stations, stations.length / STATION_LENGTH, powers);
        if (sum > limit) one.over++;
        one.nepers += Math.log1p(sum / limit);
      }
    }
    const before = best;
    for (const { at, over, nepers } of tried) {
      // The count over the limit decides. The level, brought under 1, only parts equal counts.
      const harm = over + nepers / (nepers + snapshots.length);
      if (harm > best.harm) best = { ...at, harm };
    }
    return best !== before;
  };
  if (beam.pattern.shape !== "uniform" && radar.pointing.mode !== "fixed") {
    const starts = new Map<string, [number, number]>();
    // The strongest of every snapshot first, and then the next strongest, since listed sites repeat.
    for (let at = 0; at < SEARCH_STATIONS * STATION_LENGTH; at += STATION_LENGTH) {
      for (const { stations } of snapshots) {
        if (at >= stations.length || starts.size === STARTS[beam.isQuick ? "quick" : "slow"]) continue;
        const start: [number, number] = [stations[at + Station.azimuthDeg], stations[at + Station.elevationDeg]];
        starts.set(start.join(), start);
      }
    }
    consider([...starts.values()]);
    const [acrossDeg, upDeg] = beamwidthsDeg(beam.pattern);
    for (let step = 0.5, moves = 0; step >= FINEST_BEAMWIDTHS && moves < MOST_MOVES; moves++) {
      const { azimuthDeg, elevationDeg } = best;
      const around = [-step, step].flatMap((by): [number, number][] => [
        [azimuthDeg + by * acrossDeg, elevationDeg],
        [azimuthDeg, elevationDeg + by * upDeg],
      ]);
      if (!consider(around)) step /= 2;
    }
  }
  return { azimuthDeg: compassDeg(best.azimuthDeg), elevationDeg: best.elevationDeg };
}
