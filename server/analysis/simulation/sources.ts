// The map of where the interference comes from. It also ranks the ground for the zone.
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import { linkTerms } from "../../radio/link-budget.js";
import type { Radar } from "../../radio/stations.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import { atWorstPointing, gainInState, turnsWithRoute } from "../motion/state-gain.js";
import { NO_DATA, type Raster } from "../raster/grid.js";
import { emittersOf, type Network } from "./emitters.js";
import { Place, rowLength } from "./places.js";
import { Stream } from "./random.js";
import { Station, STATION_LENGTH } from "./stations.js";
import type { Tracer } from "./tracer.js";

const ELEVATION_STEP_DEG = 0.25;
const DRAWS = 4000;
/** Beyond this length, clutter loss no longer changes with the path. */
const LONG_PATH_KM = 2;
const LOWEST_DB = -300;

export interface SourcesMap extends Raster {
  /** 1 where a site on land may stand. */
  hasLand: Uint8Array;
}

/**
 * For each cell, the I/N that one site there gives on average over its own draws, with the radar at its worst pointing
 * and tuning. For a moving radar it is the mean over its positions. The values are in memory that threads share.
 */
export async function sourcesMap(
  tracer: Tracer,
  radar: Radar,
  network: Network,
  seed: number,
  percent: number,
): Promise<SourcesMap> {
  const { grid } = tracer.deployed!;
  const meanAt = meanEmission(radar, network, seed);
  const [sums, areas] = [new Float64Array(grid.width * grid.height), new Float64Array(grid.width * grid.height)];
  const sampledLand = new Uint8Array(sums.length);
  const length = rowLength([percent]);
  await tracer.forMap(percent, (rows, radarState) => {
    const rxGain = gainInState(atWorstPointing(radar), radarState);
    const isTwoWay = radar.facing === "both-ways" && turnsWithRoute(radar);
    for (let at = 0; at < rows.length; at += length) {
      const [azimuthDeg, upDeg, sideDeg] = [
        rows[at + Place.azimuthDeg],
        rows[at + Place.radarElevationDeg],
        rows[at + Place.widthDeg] / 2,
      ];
      const rxDbi = Math.max(
        rxGain(azimuthDeg, upDeg, sideDeg, 0),
        isTwoWay ? rxGain(azimuthDeg + 180, upDeg, sideDeg, 0) : -Infinity,
      );
      const lossDb = totalLossDb(rows[at + Place.losses], rows[at + Place.losses + 1] + scatterCouplingDb(rxDbi));
      const level = meanAt(rows[at + Place.txElevationDeg], rows[at + Place.backAzimuthDeg], rows[at + Place.onLand]);
      sums[rows[at + Place.cell]] += rows[at + Place.areaKm2] * level * ratioOf(rxDbi - lossDb);
      areas[rows[at + Place.cell]] += rows[at + Place.areaKm2];
      sampledLand[rows[at + Place.cell]] |= rows[at + Place.onLand];
    }
  });

  const sampledDb = (cell: number): number =>
    areas[cell] > 0 ? Math.max(LOWEST_DB, decibelsOf(sums[cell] / areas[cell])) : NO_DATA;
  const values = new Float32Array(new SharedArrayBuffer(4 * sums.length));
  const around = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => down * grid.width + across));
  // A cell that no sample fell in may still hold a sliver of the deployment's ground.
  for (let cell = 0; cell < values.length; cell++)
    values[cell] =
      areas[cell] > 0
        ? sampledDb(cell)
        : around.reduce((most, step) => Math.max(most, sampledDb(cell + step)), NO_DATA);
  const hasLand = sampledLand.map((land, cell) =>
    areas[cell] > 0 ? land : Number(around.some((step) => sampledLand[cell + step])),
  );
  return { grid, values, hasLand };
}

/** The mean of `Emitter.draw`, by the path's direction at the site. */
function meanEmission(
  radar: Radar,
  network: Network,
  seed: number,
): (elevationDeg: number, backAzimuthDeg: number, onLand: number) => number {
  const [emitter] = emittersOf(radar, [network]);
  emitter.start(1000 * linkTerms(radar, network.transmitter).radarFrequencyGhz, 0);
  const turnStepDeg = network.transmitter.azimuthDeg === undefined ? 720 : 5;
  const stations = new Float64Array(DRAWS * STATION_LENGTH);
  const means = new Map<number, number>();
  return (elevationDeg, backAzimuthDeg, onLand) => {
    const [up, turn] = [
      Math.round(elevationDeg / ELEVATION_STEP_DEG),
      Math.floor((backAzimuthDeg - 360 * Math.floor(backAzimuthDeg / 360)) / turnStepDeg),
    ];
    const key = 2 * (100 * up + turn) + onLand;
    let mean = means.get(key);
    if (mean !== undefined) return mean;
    // The same draws for every direction keep the map smooth.
    const stream = new Stream(seed, "map", "gain", 0);
    const draws = turnStepDeg > 360 ? DRAWS : DRAWS / 10;
    const end = draws * STATION_LENGTH;
    for (let i = 0, at = 0; at < end; i++, at += STATION_LENGTH) {
      stations[at + Station.txElevationDeg] = up * ELEVATION_STEP_DEG;
      stations[at + Station.backAzimuthDeg] = (turn + (i + 0.5) / draws) * turnStepDeg;
      stations[at + Station.pathKm] = LONG_PATH_KM;
      stations[at + Station.onLand] = onLand;
    }
    emitter.draw(stream, stations, 0, end);
    mean = 0;
    for (let at = 0; at < end; at += STATION_LENGTH) mean += stations[at + Station.emission] / draws;
    means.set(key, mean);
    return mean;
  };
}
