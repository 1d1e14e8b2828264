// An array's gain with its beam on a user who is drawn at random. A simulation asks for this some hundred million
// times, so the formulas of antennas/m2101.ts are put in tables, which kernel/index.ts reads.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { newKernel } from "../../../terrain/workspace.js";
import { normalDeviate } from "../../propagation/normal-deviate.js";
import type { ArrayAntenna } from "../../radio/antennas/antenna.js";
import { elementGain, leakageGain, lineFactor, subArrayCycles } from "../../radio/antennas/m2101.js";
import { MOST_SECTORS } from "../../study/simulation-schema.js";

const USER_HEIGHT_M = 1.5;
/** Users are within this angle of the panel's azimuth. */
const SECTOR_HALF_DEG = 60;
/** A micro cell's users: normal in azimuth, cut off at two standard deviations, and 99 % of them within its radius. */
const MICRO_SIGMA_DEG = 30;
const MICRO_TAIL = 0.02275;
const MICRO_SIGMAS = 3.0345;

// A user's azimuth and range are each one of `QUANTILES` equally likely values.
const QUANTILES = 1024;
const STEPS_PER_LOBE = 64;
const STEPS = 2048;

/** The most sites in a batch. */
export const BATCH = 128;
/** The kernel's `Column`, with two for each sector. */
const COLUMNS = 4 + 2 * MOST_SECTORS;

interface Kernel {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): number;
  drawSites(...values: number[]): void;
}

/** Draws beams for a batch of sites at a time. The arrays are views of the kernel's memory, and `add` replaces them. */
export class DrawnBeams {
  /** Of the path at each site: its elevation, and its azimuth less the first panel's. */
  elevationsDeg!: Float32Array;
  turnsDeg!: Float32Array;
  /** Random words for each sector. The lowest 10 bits give its user's azimuth, and the next 10 the user's range. */
  bits!: Int32Array[];
  /** Random words that say whether it is on. They are not needed if it always is. */
  chances!: Int32Array[];
  /** After `draw`: how many of each site's sectors are on, and the sum of their gains as ratios. */
  sending!: Float32Array;
  gains!: Float32Array;
  private readonly kernel = newKernel("simulation") as Kernel;
  private readonly batchAt = this.kernel.allocate(4 * BATCH * COLUMNS);

  /** Returns the number by which `draw` knows the antenna. */
  add(antenna: ArrayAntenna, panelElevationDeg: number, heightM: number): number {
    const numbers = numbersOf(antenna, panelElevationDeg, heightM);
    const at = this.kernel.allocate(4 * numbers.length);
    const { buffer } = this.kernel.memory;
    new Float32Array(buffer, at).set(numbers);
    const columnAt = (column: number): number => this.batchAt + 4 * BATCH * column;
    [this.elevationsDeg, this.turnsDeg, this.gains, this.sending] = [0, 1, 2, 3].map(
      (column) => new Float32Array(buffer, columnAt(column), BATCH),
    );
    [this.bits, this.chances] = [4, 5].map((first) =>
      Array.from({ length: MOST_SECTORS }, (_, sector) => new Int32Array(buffer, columnAt(first + 2 * sector), BATCH)),
    );
    return at;
  }

  /** For the first `count` sites. The two shares are of the power that gets in: from the own channel, and as leakage. */
  draw(
    antenna: number,
    count: number,
    sectors: number,
    onPercent: number,
    ownShare: number,
    leakageShare: number,
  ): void {
    const mostChance = Math.ceil(2 ** 32 * (onPercent / 100)) - 2 ** 31 - 1;
    this.kernel.drawSites(antenna, this.batchAt, BATCH, count, sectors, mostChance, ownShare, leakageShare);
  }
}

/** In the order of the kernel's `Key`. */
function numbersOf(antenna: ArrayAntenna, panelElevationDeg: number, heightM: number): number[] {
  const { cell, cellRadiusM, nearestUserM, maxSteerDeg, minBeamElevationDeg, maxBeamElevationDeg } = antenna;
  // A user beyond the steering limits is served by the nearest beam.
  const turns = anglesOf((share) => {
    const userDeg =
      cell === "micro"
        ? MICRO_SIGMA_DEG * normalDeviate(MICRO_TAIL + share * (1 - 2 * MICRO_TAIL))
        : Math.max(SECTOR_HALF_DEG, maxSteerDeg) * (2 * share - 1);
    return clamp(userDeg, -maxSteerDeg, maxSteerDeg);
  });
  const elevations = anglesOf((share) => {
    const rangeM =
      cell === "micro"
        ? Math.max(nearestUserM, (cellRadiusM / MICRO_SIGMAS) * Math.sqrt(-2 * Math.log(share)))
        : Math.sqrt(nearestUserM ** 2 + share * (cellRadiusM ** 2 - nearestUserM ** 2));
    const userDeg = Math.atan2(USER_HEIGHT_M - heightM, rangeM) / RADIANS_PER_DEGREE;
    return clamp(userDeg, minBeamElevationDeg, maxBeamElevationDeg);
  });
  // Each over one cycle, after which it repeats.
  const [rows, columns] = [antenna.rows, antenna.columns].map((count) =>
    tableOf(STEPS_PER_LOBE * count, (cycles) => lineFactor(count, cycles)),
  );
  const degreesOf = (radians: number): number => radians / RADIANS_PER_DEGREE;
  const uncapped = { ...antenna, frontToBackDb: Infinity };
  // One element's gain is the product of two tables: by the cosine of the angle across, and by z, as `subArray` is.
  const across = tableOf(STEPS, (share) => elementGain(uncapped, degreesOf(Math.acos(2 * share - 1)), 0));
  const up = tableOf(STEPS, (share) =>
    elementGain({ ...uncapped, elementGainDbi: 0 }, 0, degreesOf(Math.asin(2 * share - 1))),
  );
  const subArray = tableOf(STEPS, (share) => lineFactor(antenna.subArrayRows, subArrayCycles(antenna, 2 * share - 1)));
  const tilt = -panelElevationDeg * RADIANS_PER_DEGREE;
  const backGain = 10 ** ((antenna.elementGainDbi - antenna.frontToBackDb) / 10);
  // `leakageGain` is a mix of the element's gain, the sub-array's and the beam's, in these shares.
  const [bareShare, beamShare] = [leakageGain(antenna, 1, 0, 0), antenna.leakageCorrelation];
  const values = [
    ...[Math.sin(tilt), Math.cos(tilt), backGain, antenna.rowSpacingWavelengths, antenna.columnSpacingWavelengths],
    ...[bareShare, 1 - bareShare - beamShare, beamShare],
  ];
  const tables = [turns, elevations, rows, columns, across, up, subArray];
  let end = values.length + tables.length;
  const offsets = tables.map(({ length }) => (end += length) - length);
  return values.concat(offsets, ...tables);
}

/** The sine and the cosine of each angle, in turn. */
function anglesOf(quantileDeg: (share: number) => number): number[] {
  const angles = Array.from({ length: QUANTILES }, (_, i) => quantileDeg((i + 0.5) / QUANTILES) * RADIANS_PER_DEGREE);
  return angles.flatMap((angle) => [Math.sin(angle), Math.cos(angle)]);
}

/** The number of steps, and then a function from 0 to 1 at those even steps. */
function tableOf(steps: number, valueAt: (share: number) => number): number[] {
  return [steps, ...Array.from({ length: steps + 2 }, (_, step) => valueAt(Math.min(1, step / steps)))];
}
