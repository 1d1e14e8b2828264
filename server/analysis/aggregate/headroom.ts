// Worker threads import this module, so it loads nothing heavy.
import { compassDeg, RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp, firstIndexWhere } from "../../../terrain/numbers.js";
import { scatterCouplingDb } from "../../propagation/p452/losses.js";
import { beamGainDbi } from "../../radio/antennas/antenna-pattern.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { radarGain } from "../../radio/pointing/radar-gain.js";
import type { Radar } from "../../radio/stations.js";
import { atWorstPointing } from "../motion/state-gain.js";
import { Beam } from "./beam.js";

/** A patch of pointings (middle and half-widths), and its cost: how far existing sites lower the limit there. */
export type CostPatch = [azimuthDeg: number, elevationDeg: number, sideDeg: number, upDeg: number, costDb: number];

/** How much of one radar's limit the existing sites use, and what that costs one more of the study's transmitter. */
export interface Load {
  /** The existing sites' highest sum, with pulses at their peaks. */
  aggregateIOverNDb: number;
  /** Whether they break the limit already. The costs are then 0, so I/N is that of the new transmitter alone. */
  broken: boolean;
  sites: number;
  /** The cost at every pointing outside the patches, and the highest anywhere. */
  leastCostDb: number;
  mostCostDb: number;
  /** By rising azimuth, from 0. */
  patches: CostPatch[];
  txGainDbi: number;
}

const NODES_PER_BEAMWIDTH = 8;
/** How far a main lobe can rise between the table's nodes, over both axes. */
const BETWEEN_NODES_DB = 0.1;
const TILE = 32;
const MOST_NODES_IN_PATCH = 4096;

/**
 * The decibels to add to one more transmitter's own I/N, so that it is over the criterion wherever the sum would be,
 * for some pointing and tuning. It errs high.
 */
export function headroomPenalty(radar: Radar, load: Load): GainAlong {
  const { leastCostDb, mostCostDb } = load;
  if (load.patches.length === 0) return () => mostCostDb;
  const beam = new Beam(radar);
  const exact = exactPenalty(radar, beam, load);
  const [columns, rows] = [360 / beam.grainDeg[0], 180 / beam.grainDeg[1]].map((n) =>
    Math.ceil(n * NODES_PER_BEAMWIDTH),
  );
  const tilesUp = Math.floor(rows / TILE) + 1;
  const tiles = new Map<number, Float32Array>();
  let [tileKey, tile]: [number, Float32Array] = [-1, new Float32Array(0)];

  const node = (unwrapped: number, row: number): number => {
    const column = unwrapped < columns ? unwrapped : unwrapped % columns;
    const key = ((column / TILE) | 0) * tilesUp + ((row / TILE) | 0);
    if (key !== tileKey) {
      if (!tiles.has(key)) tiles.set(key, new Float32Array(TILE * TILE).fill(-1));
      [tileKey, tile] = [key, tiles.get(key)!];
    }
    const at = (column % TILE) * TILE + (row % TILE);
    if (tile[at] < 0) tile[at] = exact((column * 360) / columns, (row * 180) / rows - 90);
    return tile[at];
  };
  const between = (x: number, y: number): number => {
    const [column, row] = [x | 0, Math.min(rows - 1, y | 0)];
    const left = node(column, row) + (y - row) * (node(column, row + 1) - node(column, row));
    if (x === column) return left;
    return (
      left +
      (x - column) * (node(column + 1, row) + (y - row) * (node(column + 1, row + 1) - node(column + 1, row)) - left)
    );
  };

  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const left = compassDeg(azimuthDeg - azimuthSpreadDeg) * (columns / 360);
    const right = left + Math.min(360, 2 * azimuthSpreadDeg) * (columns / 360);
    const bottom = clamp((elevationDeg + 90 - elevationSpreadDeg) * (rows / 180), 0, rows);
    const top = clamp((elevationDeg + 90 + elevationSpreadDeg) * (rows / 180), 0, rows);
    if ((right - left + 2) * (top - bottom + 2) > MOST_NODES_IN_PATCH) return mostCostDb;
    // A bilinear surface is highest at a patch's corners, or where the table's lines cross it.
    let highestDb = leastCostDb;
    for (let x = left; ; x = Math.min(right, (x | 0) + 1)) {
      for (let y = bottom; ; y = Math.min(top, (y | 0) + 1)) {
        highestDb = Math.max(highestDb, between(x, y));
        if (y === top) break;
      }
      if (x === right) break;
    }
    return Math.min(mostCostDb, highestDb + Math.min(BETWEEN_NODES_DB, highestDb - leastCostDb));
  };
}

/** The penalty in one direction: the highest, over all patches, of the cost less the gain lost by pointing there. */
function exactPenalty(radar: Radar, beam: Beam, load: Load): (azimuthDeg: number, elevationDeg: number) => number {
  const { patches, leastCostDb, mostCostDb, txGainDbi } = load;
  const bestGain = radarGain(atWorstPointing(radar));
  const widestDeg = patches.reduce((widest, patch) => Math.max(widest, patch[2]), 0);
  // On a troposcatter path a lower gain also lowers the coupling loss, so the signal falls by less than the gain.
  const coupled = (gainDbi: number): number => gainDbi - scatterCouplingDb(txGainDbi + gainDbi);

  return (azimuthDeg, elevationDeg) => {
    const bestDb = coupled(bestGain(azimuthDeg, elevationDeg, 0, 0));
    let penaltyDb = clamp(mostCostDb + coupled(beam.farDbi) - bestDb, leastCostDb, mostCostDb);
    const faintDbi = Math.max(beam.farDbi, bestDb + penaltyDb - mostCostDb);
    const turnDeg = beam.turnReachDeg(beam.reachDeg(0, faintDbi), beam.reachDeg(1, faintDbi), elevationDeg);
    const reachDeg = Math.min(180, turnDeg + widestDeg);
    const fromDeg = compassDeg(azimuthDeg - reachDeg);
    const first = firstIndexWhere(0, patches.length, (i) => patches[i][0] >= fromDeg);
    const rise = Math.tan(elevationDeg * RADIANS_PER_DEGREE);
    for (let i = 0; i < patches.length; i++) {
      const [middleDeg, tiltDeg, sideDeg, upDeg, costDb] = patches[(first + i) % patches.length];
      const apartDeg = Math.abs(wrapDeg(middleDeg - azimuthDeg));
      if (apartDeg > reachDeg + 1e-9) break;
      if (costDb <= penaltyDb) continue;
      const offDeg = Math.max(0, apartDeg - sideDeg);
      // The tilt that lays the beam's horizontal plane through the path.
      const ridgeDeg = Math.atan(rise / Math.cos(offDeg * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
      const gainAt = (wantedDeg: number): number =>
        beamGainDbi(beam.pattern, 0, clamp(wantedDeg, tiltDeg - upDeg, tiltDeg + upDeg), offDeg, elevationDeg);
      const gainDbi = upDeg > 0 ? Math.max(gainAt(ridgeDeg), gainAt(elevationDeg)) : gainAt(tiltDeg);
      penaltyDb = Math.max(penaltyDb, costDb + Math.min(0, coupled(gainDbi) - bestDb));
    }
    return penaltyDb;
  };
}
