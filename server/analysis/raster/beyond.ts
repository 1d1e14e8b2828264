import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { GainAlong } from "../../radio/gain.js";
import { NO_DATA } from "./grid.js";

/** The highest Gt + Gr − L, and Gr − L, that air paths would have if they went on past the rim. */
export interface Beyond {
  couplingDb: number;
  receptionDb: number;
  /** `receptionDb` with half of the spreading past the rim given back, for a cap that eases with distance. */
  halfSpreadDb: number;
}

/** Where a ray ends. */
export interface RayEnd {
  distanceKm: number;
  lossDb: number;
  elevationDeg: number;
  azimuthDeg: number;
  backAzimuthDeg: number;
  spreadDeg: number;
}

const EFFECTIVE_EARTH_KM = 8500;
const STEP_RATIO = 1.2;
/** P.528's enhancements grow with distance, and give back some of the spreading. */
const MULTIPATH_GROWTH_DB = 2;

export const nothingBeyond = (): Beyond => ({ couplingDb: NO_DATA, receptionDb: NO_DATA, halfSpreadDb: NO_DATA });

export function raiseBeyond(highest: Beyond, { couplingDb, receptionDb, halfSpreadDb }: Beyond): void {
  highest.couplingDb = Math.max(highest.couplingDb, couplingDb);
  highest.receptionDb = Math.max(highest.receptionDb, receptionDb);
  highest.halfSpreadDb = Math.max(highest.halfSpreadDb, halfSpreadDb);
}

/** Follows a ray on to the horizon in free space, since a tilted beam may come down far outside the radius. */
export function lookBeyond(highest: Beyond, end: RayEnd, radarGain: GainAlong, txGain: GainAlong | number): void {
  const { distanceKm, lossDb, azimuthDeg, backAzimuthDeg, spreadDeg } = end;
  const riseKm = distanceKm * (Math.tan(end.elevationDeg * RADIANS_PER_DEGREE) + distanceKm / (2 * EFFECTIVE_EARTH_KM));
  const angleDeg = (upKm: number, km: number): number =>
    Math.atan(upKm / km - km / (2 * EFFECTIVE_EARTH_KM)) / RADIANS_PER_DEGREE;
  const horizonKm = Math.sqrt(2 * EFFECTIVE_EARTH_KM * Math.abs(riseKm));
  for (let km = distanceKm; km < horizonKm; km *= STEP_RATIO) {
    const gainOver = (gain: GainAlong, towardDeg: number, upKm: number): number => {
      const [nearDeg, farDeg] = [angleDeg(upKm, km), angleDeg(upKm, STEP_RATIO * km)];
      return gain(towardDeg, (nearDeg + farDeg) / 2, spreadDeg, Math.abs(farDeg - nearDeg) / 2);
    };
    const spreadingDb = 20 * Math.log10(Math.hypot(km, riseKm) / Math.hypot(distanceKm, riseKm));
    const receptionDb =
      gainOver(radarGain, azimuthDeg, riseKm) - lossDb - spreadingDb + Math.min(MULTIPATH_GROWTH_DB, spreadingDb / 4);
    raiseBeyond(highest, {
      couplingDb: receptionDb + (typeof txGain === "number" ? txGain : gainOver(txGain, backAzimuthDeg, -riseKm)),
      receptionDb,
      halfSpreadDb: receptionDb + 10 * Math.log10(km / distanceKm),
    });
  }
}
