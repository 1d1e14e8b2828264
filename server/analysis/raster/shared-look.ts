// One closer look for several rows of a separation table. They have the same rays, and differ in their level, their
// antenna's aim and the cells that they ask for. Each row is one bit of the patch: set where its zone gains the cell.
import type { Track } from "../../../terrain/geodesy.js";
import { workArray } from "../../../terrain/workspace.js";
import { transmitterGain } from "../../radio/pointing/transmitter-gain.js";
import type { Transmitter } from "../../radio/stations.js";
import type { SectorCanvas } from "./canvas.js";
import type { Samples } from "./ray-coupling.js";
import { SAMPLE_SIZE, TX_ELEVATION } from "./ray-model.js";
import { couplingOf, type SectorTask } from "./sector-task.js";

/** Draws one ray. `indices` are the numbers of the samples that `losses` holds, and that were last placed. */
export type RayPainter = (track: Track, azimuthDeg: number, indices: Int32Array, losses: Float32Array) => void;

/** The least gain has the least troposcatter coupling loss, and so bounds Gr − L for any antenna. */
const FAINTEST = {
  antenna: { pattern: "isotropic", gainDbi: -50 },
  ...{ azimuthDeg: undefined, offAxisDeg: undefined, elevationDeg: undefined },
} satisfies Partial<Transmitter>;
/** Well over the error of the antennas' tables. */
const BOUND_MARGIN_DB = 0.3;

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & (~bits + 1));

/** A bound rules out most samples for all the rows at once. The rest are computed as each row's own look would. */
export function sharedPainter(
  task: SectorTask,
  points: Samples,
  { shape, places }: SectorCanvas,
  [patch]: Float32Array[],
): RayPainter {
  const { transmitters, rows } = task.sharedLook!;
  const { firstRow, firstColumns, rowStarts } = shape;
  const { columns: halfWidth, rows: halfHeight } = task.footprint;
  const [view] = task.views;
  const gained = new Int32Array(patch.buffer, patch.byteOffset, patch.length).fill(0);
  const asked = new Int32Array(gained.length);
  rows.forEach(({ runs }, bit) => {
    for (let i = 0; i < runs.length; i += 2) for (let at = runs[i]; at < runs[i + 1]; at++) asked[at] |= 1 << bit;
  });
  const starts = firstColumns.map((column, row) => rowStarts[row] - column);
  const gains = transmitters.map((transmitter) => transmitterGain(transmitter, task.radar));
  const bound = couplingOf({ ...task, transmitter: { ...task.transmitter, ...FAINTEST } }, points, view);
  const couplings = transmitters.map((transmitter) => couplingOf({ ...task, transmitter }, points, view));
  const capacity = points.middles.length;
  // For each of a ray's samples, the rows that ask for its cell, and those of them that it may put over their level.
  const [asking, likely] = [new Int32Array(capacity), new Int32Array(capacity)];
  const [some, someLosses] = [workArray(Int32Array, capacity), workArray(Float32Array, SAMPLE_SIZE * capacity)];
  const chosen = new Int32Array(capacity);
  const leastDb = new Float64Array(rows.length);

  /** Adds some rows to the cells in a sample's footprint. Returns the rows that all those cells had already. */
  const gain = (k: number, bits: number): number => {
    const west = Math.ceil(places[2 * k] - halfWidth) | 0;
    const east = Math.floor(places[2 * k] + halfWidth) | 0;
    const bottom = (Math.floor(places[2 * k + 1] + halfHeight) | 0) - firstRow;
    let inAll = -1;
    for (let row = (Math.ceil(places[2 * k + 1] - halfHeight) | 0) - firstRow; row <= bottom; row++) {
      for (let cell = starts[row] + west; cell <= starts[row] + east; cell++) {
        inAll &= gained[cell];
        gained[cell] |= bits;
      }
    }
    return inAll;
  };

  /** Fills `asking` and `likely`, and returns all the rows that are likely anywhere. */
  const screen = (count: number): number => {
    const lowestDb = Math.min(...leastDb);
    let anywhere = 0;
    for (let k = 0; k < count; k++) {
      asking[k] = asked[starts[((places[2 * k + 1] + 1.5) | 0) - 1 - firstRow] + ((places[2 * k] + 1.5) | 0) - 1];
      const boundDb = bound.rxCoupling[k];
      let bits = 0;
      for (let left = boundDb > lowestDb ? asking[k] : 0; left !== 0; left &= left - 1)
        if (boundDb > leastDb[lowestBit(left)]) bits |= 1 << lowestBit(left);
      anywhere |= likely[k] = bits === 0 ? 0 : bits & ~gain(k, 0);
    }
    return anywhere;
  };

  /** A sample's gains depend on whether its neighbours are computed too, so those that the row asks for come along. */
  const choose = (flag: number, indices: Int32Array, losses: Float32Array): Int32Array => {
    const count = indices.length;
    let length = 0;
    for (let k = 0; k < count; k++) {
      const near = likely[k] | (k > 0 ? likely[k - 1] : 0) | (k + 1 < count ? likely[k + 1] : 0);
      if ((near & asking[k] & flag) !== 0) some[length] = indices[(chosen[length++] = k)];
    }
    for (let field = 0; field < SAMPLE_SIZE; field++)
      for (let i = 0; i < length; i++) someLosses[field * length + i] = losses[field * count + chosen[i]];
    return some.subarray(0, length);
  };

  return (track, azimuthDeg, indices, losses) => {
    const count = indices.length;
    let lowDeg = 90;
    let highDeg = -90;
    for (let k = TX_ELEVATION * count; k < (TX_ELEVATION + 1) * count; k++) {
      if (losses[k] < lowDeg) lowDeg = losses[k];
      if (losses[k] > highDeg) highDeg = losses[k];
    }
    const [fromDeg, toDeg] = [track.backAzimuthsDeg[indices[0]], track.backAzimuthsDeg[indices[count - 1]]];
    const mostDbi = gains.map((of) =>
      of((fromDeg + toDeg) / 2, (lowDeg + highDeg) / 2, Math.abs(toDeg - fromDeg) / 2, (highDeg - lowDeg) / 2),
    );
    rows.forEach(({ levelDb, transmitter }, bit) => (leastDb[bit] = levelDb - mostDbi[transmitter] - BOUND_MARGIN_DB));
    bound.compute(track, azimuthDeg, indices, losses);

    for (let left = screen(count); left !== 0; left &= left - 1) {
      const { transmitter, levelDb } = rows[lowestBit(left)];
      const flag = 1 << lowestBit(left);
      const samples = choose(flag, indices, losses);
      couplings[transmitter].compute(track, azimuthDeg, samples, someLosses);
      const { withSites } = couplings[transmitter];
      for (let i = 0; i < samples.length; i++)
        if (likely[chosen[i]] & flag && withSites[i] > levelDb) gain(chosen[i], flag);
    }
  };
}
