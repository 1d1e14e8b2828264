// An array's gain with its beam on a user who is drawn at random. A simulation asks for this some hundred million
// times, so the formulas of antennas/m2101.ts are read from tables.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { normalDeviate } from "../../propagation/normal-deviate.js";
import type { ArrayAntenna } from "../antennas/antenna.js";
import { elementGain, leakageGain, lineFactor, subArrayCycles } from "../antennas/m2101.js";
import type { ArrayGains } from "./worst-beam.js";

const USER_HEIGHT_M = 1.5;
/** Users are within this angle of the panel's azimuth. */
const SECTOR_HALF_DEG = 60;
/** A micro cell's users: normal in azimuth, cut off at two standard deviations, and 99 % of them within its radius. */
const MICRO_SIGMA_DEG = 30;
const MICRO_TAIL = 0.02275;
const MICRO_SIGMAS = 3.0345;

// A user's azimuth and range are each one of `QUANTILES` equally likely values.
const QUANTILE_BITS = 10;
const QUANTILES = 1 << QUANTILE_BITS;
const STEPS_PER_LOBE = 64;
const STEPS = 2048;

/** Holds the gains of its last draw. */
export class DrawnBeam implements ArrayGains {
  /** The path, as a unit vector: ahead of the panel, to its side, and up. As arguments they would be allocated at each call. */
  ahead: number = NaN;
  aside: number = NaN;
  rise: number = NaN;
  beam: number = NaN;
  leakage: number = NaN;
  private readonly sinTilt: number;
  private readonly cosTilt: number;
  /** The sine and the cosine of each of the beam's angles, in turn. */
  private readonly turns: Float32Array;
  private readonly elevations: Float32Array;
  /** Each over one cycle, after which it repeats. */
  private readonly rows: Float32Array;
  private readonly columns: Float32Array;
  /** One element's gain is the product of two tables: by the cosine of the angle across, and by z, as `subArray` is. */
  private readonly across: Float32Array;
  private readonly up: Float32Array;
  private readonly subArray: Float32Array;
  private readonly backGain: number;
  private readonly rowSpacing: number;
  private readonly columnSpacing: number;
  /** `leakageGain` is a mix of the element's gain, the sub-array's and the beam's, in these shares. */
  private readonly bareShare: number;
  private readonly subArrayShare: number;
  private readonly beamShare: number;

  constructor(antenna: ArrayAntenna, panelElevationDeg: number, heightM: number) {
    const { cell, cellRadiusM, nearestUserM, maxSteerDeg, minBeamElevationDeg, maxBeamElevationDeg } = antenna;
    this.sinTilt = -Math.sin(panelElevationDeg * RADIANS_PER_DEGREE);
    this.cosTilt = Math.cos(panelElevationDeg * RADIANS_PER_DEGREE);
    // A user beyond the steering limits is served by the nearest beam.
    this.turns = anglesOf((share) => {
      const userDeg =
        cell === "micro"
          ? MICRO_SIGMA_DEG * normalDeviate(MICRO_TAIL + share * (1 - 2 * MICRO_TAIL))
          : Math.max(SECTOR_HALF_DEG, maxSteerDeg) * (2 * share - 1);
      return clamp(userDeg, -maxSteerDeg, maxSteerDeg);
    });
    this.elevations = anglesOf((share) => {
      const rangeM =
        cell === "micro"
          ? Math.max(nearestUserM, (cellRadiusM / MICRO_SIGMAS) * Math.sqrt(-2 * Math.log(share)))
          : Math.sqrt(nearestUserM ** 2 + share * (cellRadiusM ** 2 - nearestUserM ** 2));
      const userDeg = Math.atan2(USER_HEIGHT_M - heightM, rangeM) / RADIANS_PER_DEGREE;
      return clamp(userDeg, minBeamElevationDeg, maxBeamElevationDeg);
    });
    [this.rows, this.columns] = [antenna.rows, antenna.columns].map((count) =>
      tableOf(STEPS_PER_LOBE * count, (cycles) => lineFactor(count, cycles)),
    );
    const degreesOf = (radians: number): number => radians / RADIANS_PER_DEGREE;
    const uncapped = { ...antenna, frontToBackDb: Infinity };
    this.across = tableOf(STEPS, (share) => elementGain(uncapped, degreesOf(Math.acos(2 * share - 1)), 0));
    this.up = tableOf(STEPS, (share) =>
      elementGain({ ...uncapped, elementGainDbi: 0 }, 0, degreesOf(Math.asin(2 * share - 1))),
    );
    this.subArray = tableOf(STEPS, (share) => lineFactor(antenna.subArrayRows, subArrayCycles(antenna, 2 * share - 1)));
    [this.rowSpacing, this.columnSpacing] = [antenna.rowSpacingWavelengths, antenna.columnSpacingWavelengths];
    this.bareShare = leakageGain(antenna, 1, 0, 0);
    this.beamShare = antenna.leakageCorrelation;
    this.subArrayShare = 1 - this.bareShare - this.beamShare;
    this.backGain = 10 ** ((antenna.elementGainDbi - antenna.frontToBackDb) / 10);
  }

  /** Draws a beam for the path that has been set. The lowest 10 of the random bits give its azimuth, and the next 10 its range. */
  draw(bits: number): void {
    const { ahead, aside, rise, sinTilt, cosTilt, turns, elevations } = this;
    const x = ahead * cosTilt - rise * sinTilt;
    const z = rise * cosTilt + ahead * sinTilt;
    const flat = Math.sqrt(x * x + aside * aside);
    const shaped = read(this.across, flat > 0 ? (x / flat + 1) / 2 : 1) * read(this.up, (z + 1) / 2);
    const element = shaped > this.backGain ? shaped : this.backGain;
    const subArray = read(this.subArray, (z + 1) / 2);

    const turn = 2 * (bits & (QUANTILES - 1));
    const elevation = 2 * ((bits >> QUANTILE_BITS) & (QUANTILES - 1));
    const beamY = elevations[elevation + 1] * turns[turn];
    const beamZ = elevations[elevation] * cosTilt + elevations[elevation + 1] * turns[turn + 1] * sinTilt;
    const rowCycles = this.rowSpacing * (z - beamZ);
    const columnCycles = this.columnSpacing * (aside - beamY);
    const array =
      read(this.rows, rowCycles - Math.floor(rowCycles)) * read(this.columns, columnCycles - Math.floor(columnCycles));
    this.beam = element * subArray * array;
    this.leakage = element * (this.bareShare + subArray * (this.subArrayShare + this.beamShare * array));
  }
}

function anglesOf(quantileDeg: (share: number) => number): Float32Array {
  const table = new Float32Array(2 * QUANTILES);
  for (let i = 0; i < QUANTILES; i++) {
    const angle = quantileDeg((i + 0.5) / QUANTILES) * RADIANS_PER_DEGREE;
    table.set([Math.sin(angle), Math.cos(angle)], 2 * i);
  }
  return table;
}

/** A function from 0 to 1, at even steps. */
function tableOf(steps: number, valueAt: (share: number) => number): Float32Array {
  return Float32Array.from({ length: steps + 2 }, (_, step) => valueAt(Math.min(1, step / steps)));
}

function read(table: Float32Array, share: number): number {
  const place = share * (table.length - 2);
  const step = place | 0;
  return table[step] + (place - step) * (table[step + 1] - table[step]);
}
