import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import type { TerrainWindow } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import { hasArray } from "../../radio/array-link.js";
import type { Transmitter } from "../../radio/stations.js";
import type { RadarState } from "../motion/radar-state.js";
import { readProfile, tracePath } from "../path/trace-path.js";
import type { PropagationChannel } from "../scene/channel.js";
import { siteGains } from "../sites/site-gain.js";
import { NO_SIGNAL_DB, Place, rowLength } from "./places.js";
import { channelAt, type TracedRows } from "./scatter-task.js";

export interface ListedSite {
  position: LonLat;
  transmitter: Transmitter;
  channel: PropagationChannel;
  /** As in `Place`. */
  network: number;
  distanceKm: number;
  cell: number;
}

/** Some listed sites, from one position of the radar. Plain JSON. */
export interface ListedTask {
  kind: "listed";
  radarState: RadarState;
  percents: readonly number[];
  stepM: number;
  sites: ListedSite[];
}

/** Traces each site on its own profile, as `radarzone path` does. */
export function traceListed({ radarState, percents, stepM, sites }: ListedTask, window: TerrainWindow): TracedRows {
  const length = rowLength(percents);
  const rows = new Float32Array(sites.length * length);
  const gainOf = siteGains();
  let gapAt: LonLat | undefined;
  sites.forEach(({ position, transmitter, channel, network, distanceKm, cell }, index) => {
    const row = rows.subarray(index * length, (index + 1) * length).fill(NO_SIGNAL_DB, Place.losses);
    [row[Place.network], row[Place.distanceKm], row[Place.cell]] = [network, distanceKm, cell];
    if (courseBetween(radarState.position, position).distanceKm > LONGEST_PATH_KM) return;
    const profile = readProfile({ window, recipe: { stepM } }, radarState.position, position);
    gapAt ??= profile.gapAt;
    const paths = percents.map((percent) =>
      tracePath(channelAt(channel, percent, radarState.flies), radarState, profile),
    );
    paths.forEach(({ steadyLossDb, uncoupledScatterDb, clutterLossDb }, node) =>
      row.set(
        [steadyLossDb + clutterLossDb, Math.min(NO_SIGNAL_DB, uncoupledScatterDb + clutterLossDb)],
        Place.losses + 2 * node,
      ),
    );
    const [path] = paths;
    for (const key of ["azimuthDeg", "backAzimuthDeg", "radarElevationDeg", "txElevationDeg"] as const)
      row[Place[key]] = path[key];
    row[Place.pathKm] = path.distanceKm;
    row[Place.onLand] = profile.zones.at(-1) === SEA ? 0 : 1;
    if (!hasArray(transmitter))
      row[Place.txGainDbi] = gainOf(transmitter)(path.backAzimuthDeg, path.txElevationDeg, 0, 0);
  });
  return { rows, gapAt };
}
