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

/** A user's azimuth and range are each one of this many equally likely values. */
const QUANTILES = 1024;
const STEPS_PER_LOBE = 64;
const STEPS = 2048;

/** Holds the gains of its last draw. */
export class DrawnBeam implements ArrayGains {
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

  constructor(
    private readonly antenna: ArrayAntenna,
    panelElevationDeg: number,
    heightM: number,
  ) {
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
    this.backGain = 10 ** ((antenna.elementGainDbi - antenna.frontToBackDb) / 10);
  }

  /** The path is a unit vector: ahead of the panel, to its side, and up. Both draws are uniform from 0 to 1. */
  draw(ahead: number, aside: number, rise: number, azimuthDraw: number, rangeDraw: number): void {
    const { antenna, sinTilt, cosTilt, turns, elevations } = this;
    const x = ahead * cosTilt - rise * sinTilt;
    const z = clamp(rise * cosTilt + ahead * sinTilt, -1, 1);
    const flat = Math.sqrt(x * x + aside * aside);
    const shaped = read(this.across, flat > 0 ? (x / flat + 1) / 2 : 1) * read(this.up, (z + 1) / 2);
    const element = shaped > this.backGain ? shaped : this.backGain;
    const subArray = read(this.subArray, (z + 1) / 2);

    const turn = 2 * ((azimuthDraw * QUANTILES) | 0);
    const elevation = 2 * ((rangeDraw * QUANTILES) | 0);
    const beamY = elevations[elevation + 1] * turns[turn];
    const beamZ = elevations[elevation] * cosTilt + elevations[elevation + 1] * turns[turn + 1] * sinTilt;
    const rowCycles = antenna.rowSpacingWavelengths * (z - beamZ);
    const columnCycles = antenna.columnSpacingWavelengths * (aside - beamY);
    const array =
      read(this.rows, rowCycles - Math.floor(rowCycles)) * read(this.columns, columnCycles - Math.floor(columnCycles));
    this.beam = element * subArray * array;
    this.leakage = leakageGain(antenna, element, subArray, array);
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
