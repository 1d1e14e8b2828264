import type { LonLat } from "../../../terrain/geodesy.js";
import { scatterCouplingDb } from "../../propagation/p452/losses.js";
import type { P452Result } from "../../propagation/p452/p452.js";
import {
  arrayGains,
  arrayModes,
  type ArrayTransmitter,
  combinedGain,
  gainDbiOf,
  hasArray,
} from "../../radio/array-link.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { frontEndPowerDbm, interferenceDbm, iOverNDb, type LinkTerms } from "../../radio/link-budget.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import { gainInState } from "../motion/state-gain.js";
import { wrapped } from "../scene/wording.js";
import { directionsOf } from "./allowances.js";
import { pathLossDb, type TracedPath } from "./trace-path.js";

/** One of the two ways in which an array's power gets through the radar's filter. */
export interface EmissionLine {
  txGainDbi: number;
  /** From the transmitter's whole power to the part that the filter passes. */
  rejectionDb: number;
  iOverNDb: number;
}

/** The link budget from one place to one radar. */
export interface PathBudget extends Omit<LinkTerms, "meanOverPeakDb" | "beamExcessDb"> {
  radar: string;
  /** For a moving radar, its worst position. */
  radarPosition: LonLat;
  /** Above sea level. */
  radarAltitudeM: number;
  txAltitudeM: number;
  distanceKm: number;
  /** From the radar. */
  azimuthDeg: number;
  radarElevationDeg: number;
  txElevationDeg: number;
  lineOfSight: boolean;
  model: "P.452-18" | "P.528-5";
  /** The whole path's loss: free space + gas + excess + terrain + clutter. */
  lossDb: number;
  freeSpaceLossDb: number;
  gasLossDb: number;
  /** What the Recommendation's other mechanisms add; negative where multipath or ducting strengthens the signal. */
  excessLossDb: number;
  /** Under an air path only: on the ground, terrain is in `excessLossDb`. */
  terrainLossDb: number;
  /** For a low aircraft, the change from blending in P.452's loss: 0 or less. It is part of `excessLossDb`. */
  lowFlierDb?: number;
  /** P.2108, at the transmitter. */
  clutterLossDb: number;
  /** The mechanism that carries most of the signal. */
  mechanism: "line-of-sight" | "diffraction" | "troposcatter" | "ducting";
  /** P.452's whole loss by each mechanism alone. */
  mechanismLossesDb?: { lineOfSight: number; diffraction: number; troposcatter: number; ducting: number };
  /** For an array, one gain that stands for both of the lines below. */
  txGainDbi: number;
  /** Only for an array with an emission mask: what it sends outside its channel, and inside it. They add up as powers. */
  leakage?: EmissionLine;
  ownChannel?: EmissionLine;
  rxGainDbi: number;
  /** At the receiver's input, before any filter. */
  frontEndPowerDbm: number;
  interferenceDbm: number;
  /** At the pulse's peak, for a pulsed transmitter. */
  iOverNDb: number;
  meanIOverNDb: number;
  /** For a radar that is judged over a share of its scan: I/N at its worst pointing. */
  worstCaseIOverNDb?: number;
  /** The criterion less I/N: negative where the radar is not protected. */
  marginDb: number;
  /** The power, and the EIRP toward the radar, that would leave no margin. */
  maxPowerDbm: number;
  maxEirpDbm: number;
}

export interface Link {
  radar: Radar;
  terms: LinkTerms;
  txGain: GainAlong;
  /** With it, an array's budget has two lines. `txGain` must then be made for this radar. */
  transmitter?: Transmitter;
  criterionDb: number;
  /** How far the radar may be from its position. */
  slackKm: number;
}

export function budgetOf(path: TracedPath, link: Link): PathBudget {
  const { transmitter } = link;
  return transmitter !== undefined && hasArray(transmitter)
    ? arrayBudget(path, link, transmitter)
    : oneLineBudget(path, link);
}

/** Less than this share of the passed power is rounding error, and gets no line. */
const NEGLIGIBLE_SHARE = 1e-12;

function arrayBudget(path: TracedPath, link: Link, transmitter: ArrayTransmitter): PathBudget {
  const gains = arrayGains(transmitter)(...directionsOf(path, link.slackKm).tx);
  const mode = arrayModes(link.radar, transmitter).reduce((one, other) =>
    combinedGain(other, gains) > combinedGain(one, gains) ? other : one,
  );
  const { terms, leakageShare, weight } = mode;
  const txGainDbi = gainDbiOf(combinedGain(mode, gains) / weight);
  const beamExcessDb = gainDbiOf(gains.beam) - txGainDbi;
  const budget = oneLineBudget(path, { ...link, terms: { ...terms, beamExcessDb }, txGain: () => txGainDbi });
  budget.maxEirpDbm += beamExcessDb;
  if (leakageShare < NEGLIGIBLE_SHARE) return budget;
  const lineOf = (gain: number, share: number): EmissionLine => {
    const shareDb = 10 * Math.log10(Math.max(share, Number.EPSILON));
    const iOverNDb = budget.iOverNDb - txGainDbi + gainDbiOf(gain) + shareDb;
    return { txGainDbi: gainDbiOf(gain), rejectionDb: terms.fdrDb - shareDb, iOverNDb };
  };
  return { ...budget, leakage: lineOf(gains.leakage, leakageShare), ownChannel: lineOf(gains.beam, 1 - leakageShare) };
}

function oneLineBudget(path: TracedPath, link: Link): PathBudget {
  const { radar, terms, criterionDb } = link;
  const directions = directionsOf(path, link.slackKm);
  const txGainDbi = link.txGain(...directions.tx);
  const rxGainDbi = gainInState(radar, path.radarState)(...directions.radar);
  const lossDb = pathLossDb(path, txGainDbi + rxGainDbi);
  const couplingDb = txGainDbi + rxGainDbi - lossDb;
  const ratioDb = iOverNDb(terms, couplingDb);
  const marginDb = criterionDb - ratioDb;
  const { meanOverPeakDb, ...shownTerms } = terms;
  if ("beamExcessDb" in shownTerms) delete shownTerms.beamExcessDb;
  const { distanceKm, azimuthDeg, lineOfSight, radarAltitudeM, txAltitudeM, radarElevationDeg, txElevationDeg } = path;
  return {
    radar: radar.name,
    radarPosition: wrapped(path.radarState.position),
    radarAltitudeM,
    txAltitudeM,
    distanceKm,
    azimuthDeg,
    radarElevationDeg,
    txElevationDeg,
    lineOfSight,
    lossDb,
    ...partsOfLoss(path, lossDb, txGainDbi + rxGainDbi),
    txGainDbi,
    rxGainDbi,
    ...shownTerms,
    frontEndPowerDbm: frontEndPowerDbm(terms, couplingDb),
    interferenceDbm: interferenceDbm(terms, couplingDb),
    iOverNDb: ratioDb,
    meanIOverNDb: ratioDb + meanOverPeakDb,
    marginDb,
    maxPowerDbm: terms.powerDbm + marginDb,
    maxEirpDbm: terms.powerDbm - terms.txFeederLossDb + txGainDbi + marginDb,
  };
}

type Parts = Pick<
  PathBudget,
  | "model"
  | "freeSpaceLossDb"
  | "gasLossDb"
  | "excessLossDb"
  | "terrainLossDb"
  | "lowFlierDb"
  | "clutterLossDb"
  | "mechanism"
  | "mechanismLossesDb"
>;

function partsOfLoss(path: TracedPath, lossDb: number, gainSumDbi: number): Parts {
  const { clutterLossDb, lineOfSight, p452, p528 } = path;
  if (p528 !== undefined) {
    const { freeSpaceLossDb, gasLossDb, terrainLossDb, smoothEarthLossDb, mode } = p528;
    const lowFlierDb = path.steadyLossDb - p528.lossDb;
    const excessLossDb = smoothEarthLossDb + lowFlierDb - freeSpaceLossDb - gasLossDb;
    let mechanism: Parts["mechanism"] =
      mode === "line-of-sight" && !lineOfSight && terrainLossDb > 0 ? "diffraction" : mode;
    if (p452 !== undefined && lowFlierDb < 0)
      mechanism = mechanismOf(lineOfSight, lossesOf(p452, p452.troposcatterLossDb));
    const parts = { freeSpaceLossDb, gasLossDb, excessLossDb, terrainLossDb, ...(p452 && { lowFlierDb }) };
    return { model: "P.528-5", ...parts, clutterLossDb, mechanism };
  }
  const { freeSpaceLossDb, freeSpaceGasLossDb } = p452!;
  const mechanismLossesDb = lossesOf(p452!, path.uncoupledScatterDb + scatterCouplingDb(gainSumDbi));
  return {
    model: "P.452-18",
    freeSpaceLossDb,
    gasLossDb: freeSpaceGasLossDb - freeSpaceLossDb,
    excessLossDb: lossDb - clutterLossDb - freeSpaceGasLossDb,
    terrainLossDb: 0,
    clutterLossDb,
    mechanism: mechanismOf(lineOfSight, mechanismLossesDb),
    mechanismLossesDb,
  };
}

type MechanismLosses = NonNullable<PathBudget["mechanismLossesDb"]>;

function lossesOf(
  { lineOfSightLossDb, diffractionLossDb, ductingLossDb }: P452Result,
  troposcatter: number,
): MechanismLosses {
  const diffraction = lineOfSightLossDb + diffractionLossDb;
  return { lineOfSight: lineOfSightLossDb, diffraction, troposcatter, ducting: ductingLossDb };
}

function mechanismOf(inSight: boolean, { diffraction, troposcatter, ducting }: MechanismLosses): Parts["mechanism"] {
  if (inSight) return "line-of-sight";
  if (diffraction <= Math.min(troposcatter, ducting)) return "diffraction";
  return ducting < troposcatter ? "ducting" : "troposcatter";
}
