import { compassDeg, wrapDeg } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";
import type { BeamSum } from "./beam-sum.js";
import type { FrequencyChannel } from "./channels.js";
import { decibelsOf } from "./decibels.js";
import type { CostPatch } from "./headroom.js";
import { Lattice } from "./lattice.js";

/** A cost within this of the least cost gets no patch. To stay safe, the least cost is raised by as much. */
const SLIGHT_DB = 0.02;
/** A cell of pointings becomes one patch if its cost varies by less than this. */
const LEVEL_DB = 0.2;
/** Otherwise its corners become patches, once no peak between them can exceed them by more than this. */
const SAMPLED_DB = 0.1;
const MOST_PATCHES = 6000;
const STRIPS = 720;

/** The existing sites' highest sum, and the limit, as ratios. */
export interface Spent {
  most: number;
  limit: number;
}

/** The cost: by how much an existing sum lowers the limit for one more transmitter, 10 log(limit / (limit − sum)). */
export function costDb(sum: number, { most, limit }: Spent): number {
  return -decibelsOf(1 - Math.min(sum, most) / limit);
}

function patchOf(...[azimuthDeg, elevationDeg, sideDeg, upDeg, levelDb]: CostPatch): CostPatch {
  const angles = [compassDeg(azimuthDeg), elevationDeg, sideDeg, upDeg].map((degrees) => rounded(degrees, 4));
  return [angles[0] % 360, angles[1], angles[2], angles[3], Math.ceil(1000 * levelDb) / 1000];
}

/** The cost at each pointing, at the worst tuning for the channel `wanted`; undefined if it takes too many patches. */
export function costPatches(
  sum: BeamSum,
  wanted: FrequencyChannel,
  spent: Spent,
): { leastCostDb: number; patches: CostPatch[] } | undefined {
  const lattice = new Lattice(sum);
  const { columns, rows } = lattice;
  const costAt = (column: number | undefined, row: number, slack: number): number =>
    decibelsOf(
      sum.scored(
        column === undefined ? undefined : lattice.at(column, row),
        (total, lowMhz, highMhz) =>
          wanted.most(lowMhz, highMhz) / (1 - Math.min(spent.most, total * slack) / spent.limit),
      ),
    );
  const leastCostDb = Math.min(
    costDb(Infinity, spent),
    Math.max(0, costAt(undefined, 0, lattice.slack(1))) + SLIGHT_DB,
  );
  const patches = new Map<string, CostPatch>();

  const visit = (column: number, row: number, step: number): void => {
    if (patches.size > MOST_PATCHES) return;
    const [across, up] = [columns > 0 ? step : 0, rows > 0 ? step : 0];
    const cornersOf = (share: number): [number, number][] =>
      [...new Set([0, across * share])].flatMap((x) =>
        [...new Set([0, up * share])].map((y): [number, number] => [column + x, row + y]),
      );
    const corners = cornersOf(1);
    const slack = lattice.slack(step);
    const highs = corners.map(([x, y]) => costAt(x, y, slack));
    const highestDb = Math.max(...highs);
    if (highestDb <= leastCostDb) return;
    const costs = corners.map(([x, y]) => costAt(x, y, 1));
    if (highestDb - Math.min(...costs) <= LEVEL_DB) {
      const { azimuthDeg, elevationDeg } = lattice.at(column + across / 2, row + up / 2);
      const [sideDeg, upDeg] = [(across * lattice.azimuthStepDeg) / 2, (up * lattice.elevationStepDeg) / 2];
      patches.set(`${column} ${row} cell`, patchOf(azimuthDeg, elevationDeg, sideDeg, upDeg, highestDb));
    } else if (step <= 1 / 64 || (step <= 1 / 4 && highestDb - Math.max(...costs) <= SAMPLED_DB)) {
      corners.forEach(([x, y], i) => {
        const { azimuthDeg, elevationDeg } = lattice.at(x, y);
        // The new transmitter's own gain may peak between the samples too.
        const levelDb = Math.max(highs[i] + decibelsOf(slack), patches.get(`${x} ${y}`)?.[4] ?? 0);
        patches.set(`${x} ${y}`, patchOf(azimuthDeg, elevationDeg, 0, 0, levelDb));
      });
    } else for (const [x, y] of cornersOf(1 / 2)) visit(x, y, step / 2);
  };
  for (let column = 0; column < Math.max(1, columns); column++) {
    const bound = Math.max(...[0, 1].map((side) => sum.boundAt(lattice.at(column + side, 0).azimuthDeg)));
    if (costDb(bound * lattice.slack(1), spent) <= leastCostDb) continue;
    for (let row = 0; row < Math.max(1, rows); row++) visit(column, row, 1);
  }
  return patches.size > MOST_PATCHES ? undefined : { leastCostDb, patches: [...patches.values()] };
}

/** A coarser bound than `costPatches`, by azimuth alone, for any tilt and tuning. All `sums` must share one sweep. */
export function costStrips(sums: Iterable<BeamSum>, spent: Spent): { leastCostDb: number; patches: CostPatch[] } {
  const strips: CostPatch[] = [];
  for (const sum of sums) {
    const { fromDeg, spanDeg, lowDeg, highDeg } = sum.sweep;
    const count = Math.max(1, Math.ceil(spanDeg * (STRIPS / 360)));
    const widthDeg = spanDeg / count;
    for (let i = 0; i < count; i++) {
      const leftDeg = fromDeg + i * widthDeg;
      let bound = sum.farMost;
      for (const signal of sum.signalsNear(leftDeg, leftDeg + widthDeg)) {
        const turnDeg = Math.abs(wrapDeg(signal.azimuthDeg - leftDeg - widthDeg / 2));
        const gainDbi = sum.beam.atAnyTilt(turnDeg, signal.elevationDeg, signal.sideDeg + widthDeg / 2, signal.upDeg);
        bound += Math.max(0, Math.min(signal.most, signal.power(gainDbi)) - signal.far);
      }
      const levelDb = costDb(bound, spent);
      if (levelDb > (strips[i]?.[4] ?? -1))
        strips[i] = patchOf(
          leftDeg + widthDeg / 2,
          (lowDeg + highDeg) / 2,
          widthDeg / 2,
          (highDeg - lowDeg) / 2,
          levelDb,
        );
    }
  }
  const leastCostDb = Math.min(...strips.map((strip) => strip[4])) + SLIGHT_DB;
  return { leastCostDb, patches: strips.filter((strip) => strip[4] > leastCostDb) };
}
