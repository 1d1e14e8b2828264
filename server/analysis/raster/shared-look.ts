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

/** A bound rules out most samples for all the rows at once. The rest are computed as each row's own look would. */
export function sharedPainter(
  task: SectorTask,
  ring: Samples,
  { shape, places }: SectorCanvas,
  [patch]: Float32Array[],
): RayPainter {
  const { transmitters, rows } = task.sharedLook!;
  const { firstRow, firstColumns, rowStarts } = shape;
  const { columns: halfWidth, rows: halfHeight } = task.footprint;
  const [view] = task.views;
  const gained = new Int32Array(patch.buffer, patch.byteOffset, patch.length).fill(0);
  const asked = new Int32Array(gained.length);
  for (const [bit, { runs }] of rows.entries())
    for (let i = 0; i < runs.length; i += 2) for (let at = runs[i]; at < runs[i + 1]; at++) asked[at] |= 1 << bit;
  const gains = transmitters.map((transmitter) => transmitterGain(transmitter, task.radar));
  const cellAt = (column: number, row: number): number =>
    rowStarts[row - firstRow] - firstColumns[row - firstRow] + column;
  const [near, nearLosses] = [workArray(Int32Array, 3), workArray(Float32Array, 3 * SAMPLE_SIZE)];
  const leastDb = new Float64Array(rows.length);

  const bound = couplingOf({ ...task, transmitter: { ...task.transmitter, ...FAINTEST } }, ring, view);
  const couplings = transmitters.map((transmitter) => couplingOf({ ...task, transmitter }, ring, view));
  const asking = new Int32Array(ring.middles.length);

  return (track, azimuthDeg, indices, losses) => {
    const count = indices.length;
    let [lowDeg, highDeg] = [90, -90];
    for (let k = 0; k < count; k++) {
      asking[k] = asked[cellAt(Math.floor(places[2 * k] + 0.5), Math.floor(places[2 * k + 1] + 0.5))];
      lowDeg = Math.min(lowDeg, losses[TX_ELEVATION * count + k]);
      highDeg = Math.max(highDeg, losses[TX_ELEVATION * count + k]);
    }
    const [fromDeg, toDeg] = [track.backAzimuthsDeg[indices[0]], track.backAzimuthsDeg[indices[count - 1]]];
    const mostDbi = gains.map((gain) =>
      gain((fromDeg + toDeg) / 2, (lowDeg + highDeg) / 2, Math.abs(toDeg - fromDeg) / 2, (highDeg - lowDeg) / 2),
    );
    rows.forEach(({ levelDb, transmitter }, bit) => (leastDb[bit] = levelDb - mostDbi[transmitter] - BOUND_MARGIN_DB));
    bound.compute(track, azimuthDeg, indices, losses);

    /** A sample's gains depend on whether its neighbours are computed too, so those that the row asks for come along. */
    const isOver = (k: number, bit: number): boolean => {
      const first = k > 0 && asking[k - 1] & (1 << bit) ? k - 1 : k;
      const length = (k + 1 < count && asking[k + 1] & (1 << bit) ? k + 2 : k + 1) - first;
      for (let i = 0; i < length; i++) {
        near[i] = indices[first + i];
        for (let field = 0; field < SAMPLE_SIZE; field++)
          nearLosses[field * length + i] = losses[field * count + first + i];
      }
      const coupling = couplings[rows[bit].transmitter];
      coupling.compute(track, azimuthDeg, near.subarray(0, length), nearLosses);
      return coupling.withSites[k - first] > rows[bit].levelDb;
    };

    for (let k = 0; k < count; k++) {
      let likely = 0;
      for (let left = asking[k]; left !== 0; left &= left - 1)
        if (bound.rxCoupling[k] > leastDb[31 - Math.clz32(left & -left)]) likely |= left & -left;
      if (likely === 0) continue;
      const [west, east] = [Math.ceil(places[2 * k] - halfWidth), Math.floor(places[2 * k] + halfWidth)];
      const [top, bottom] = [Math.ceil(places[2 * k + 1] - halfHeight), Math.floor(places[2 * k + 1] + halfHeight)];
      let [lacking, over] = [0, 0];
      for (let row = top; row <= bottom; row++)
        for (let column = west; column <= east; column++) lacking |= likely & ~gained[cellAt(column, row)];
      for (; lacking !== 0; lacking &= lacking - 1)
        if (isOver(k, 31 - Math.clz32(lacking & -lacking))) over |= lacking & -lacking;
      for (let row = top; row <= bottom; row++)
        for (let column = west; column <= east; column++) gained[cellAt(column, row)] |= over;
    }
  };
}
