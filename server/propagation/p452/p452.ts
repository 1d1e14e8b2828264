import { InputError } from "../../../terrain/input-error.js";
import { COASTAL, INLAND, SEA } from "../../../terrain/surface.js";
import { checkChoice, checkRange } from "../argument-checks.js";
import { analyseProfile, type CodedProfile, type Siting } from "./analyse-profile.js";
import { type Conditions, Medium } from "./conditions.js";
import { ductingLossDb } from "./ducting.js";
import { Losses, scatterCouplingDb, totalLossDb } from "./losses.js";
import type { PathRecord } from "./path-record.js";

export type Zone = "coastal" | "inland" | "sea";

/** Four or more points, from the transmitter at distance 0 to the receiver. */
export interface P452Profile {
  distancesKm: ArrayLike<number>;
  /** The ground above sea level. */
  heightsM: ArrayLike<number>;
  /** Above the ground. Default: none. */
  clutterM?: ArrayLike<number>;
  zones: ArrayLike<Zone>;
}

export interface P452Link extends Conditions, Siting {
  /** The antenna's gain toward its horizon, along the path. */
  txGainDbi: number;
  rxGainDbi: number;
}

export interface P452Result {
  /** Lb, the basic transmission loss not exceeded for the time percentage. */
  lossDb: number;
  /** Judged without clutter, at the median effective Earth radius. */
  lineOfSight: boolean;
  /** Over the slant distance. */
  freeSpaceLossDb: number;
  /** Lbfsg: free space and gases. */
  freeSpaceGasLossDb: number;
  /** Lb0p: the same, with multipath and focusing. */
  lineOfSightLossDb: number;
  /** Ldp and Ld50: what diffraction adds to free space, for the time percentage and at the median. */
  diffractionLossDb: number;
  medianDiffractionLossDb: number;
  /** Lbs. */
  troposcatterLossDb: number;
  /** Lba. */
  ductingLossDb: number;
  /** Toward the horizon, or in line of sight toward the other antenna. */
  txElevationDeg: number;
  rxElevationDeg: number;
  /** The distance to the horizon; in line of sight, to the point with the greatest diffraction parameter ν. */
  txHorizonKm: number;
  rxHorizonKm: number;
  /** ω. */
  seaFraction: number;
  /** β0: the percentage of the time with lapse rates over 100 N/km. */
  anomalousPercent: number;
  /** The time percentage as a share of an average year. */
  annualPercent: number;
}

export const DEGREES_PER_MRAD: number = 0.18 / Math.PI;

const ZONE_CODES: Record<Zone, number> = { coastal: COASTAL, inland: INLAND, sea: SEA };

/** Clear-air loss between two stations on the ground, by Recommendation ITU-R P.452-18. */
export function p452(profile: P452Profile, link: P452Link): P452Result {
  checkLink(link);
  const medium = new Medium(link);
  return describeLosses(medium, analyseProfile(medium, checkedProfile(profile), link), link.txGainDbi + link.rxGainDbi);
}

export function describeLosses(
  medium: Medium,
  path: PathRecord,
  gainSumDbi: number,
  losses: Losses = new Losses(medium).compute(path),
): P452Result {
  const slantKm = Math.hypot(path.distanceKm, (path.tx.altitudeM - path.rx.altitudeM) / 1000);
  const troposcatterLossDb = losses.uncoupledScatterDb + scatterCouplingDb(gainSumDbi);
  return {
    lossDb: totalLossDb(losses.blendedDb, troposcatterLossDb),
    lineOfSight: path.lineOfSight,
    freeSpaceLossDb: medium.freeSpaceAt1KmDb + 20 * Math.log10(slantKm),
    freeSpaceGasLossDb: losses.freeSpaceGasDb,
    lineOfSightLossDb: losses.lineOfSightDb,
    diffractionLossDb: losses.diffractionDb,
    medianDiffractionLossDb: losses.medianDiffractionDb,
    troposcatterLossDb,
    ductingLossDb: ductingLossDb(medium, path),
    txElevationDeg: path.tx.elevationMrad * DEGREES_PER_MRAD,
    rxElevationDeg: path.rx.elevationMrad * DEGREES_PER_MRAD,
    txHorizonKm: path.tx.horizonKm,
    rxHorizonKm: path.rx.horizonKm,
    seaFraction: path.seaFraction,
    anomalousPercent: 10 ** path.climate.logAnomalousPercent,
    annualPercent: path.climate.annualPercent,
  };
}

const LINK_RANGES: Partial<Record<keyof P452Link, [number, number]>> = {
  frequencyGhz: [0.1, 50],
  timePercent: [0.001, 50],
  txHeightM: [0.001, 20_000],
  rxHeightM: [0.001, 20_000],
  txGainDbi: [-200, 100],
  rxGainDbi: [-200, 100],
  pressureHpa: [100, 1200],
  temperatureC: [-100, 70],
  deltaN: [0, 156],
  n0: [0, 1000],
  latitudeDeg: [-90, 90],
};

function checkLink(link: P452Link): void {
  for (const [field, [least, most]] of Object.entries(LINK_RANGES)) {
    checkRange(field, link[field as keyof P452Link], least, most);
  }
  checkRange("txCoastKm", link.txCoastKm ?? 0, 0, Infinity);
  checkRange("rxCoastKm", link.rxCoastKm ?? 0, 0, Infinity);
  checkChoice("polarisation", link.polarisation, ["horizontal", "vertical"]);
  checkChoice("timeBasis", link.timeBasis ?? "annual", ["annual", "worst-month"]);
}

function checkedProfile({ distancesKm, heightsM, clutterM, zones }: P452Profile): CodedProfile {
  const count = distancesKm?.length ?? 0;
  if (count < 4) throw new InputError(`a profile needs 4 points or more, not ${count}`, "distancesKm");
  for (const [field, values] of Object.entries({ heightsM, zones, clutterM: clutterM ?? distancesKm })) {
    if (values?.length !== count) throw new InputError(`needs ${count} values, one for each distance`, field);
  }
  if (distancesKm[0] !== 0) throw new InputError("must be 0: a profile starts at the transmitter", "distancesKm[0]");
  for (let i = 0; i < count; i++) {
    checkRange(`distancesKm[${i}]`, distancesKm[i], 0, 10_000);
    if (i > 0 && distancesKm[i] <= distancesKm[i - 1]) {
      throw new InputError("must be greater than the distance before it", `distancesKm[${i}]`);
    }
    checkRange(`heightsM[${i}]`, heightsM[i], -1000, 9000);
    checkRange(`clutterM[${i}]`, clutterM === undefined ? 0 : clutterM[i], 0, 1000);
    checkChoice(`zones[${i}]`, zones[i], Object.keys(ZONE_CODES));
  }
  return { distancesKm, heightsM, clutterM, zones: Uint8Array.from(zones, (zone) => ZONE_CODES[zone]) };
}
