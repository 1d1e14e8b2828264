import { InputError } from "../../../terrain/input-error.js";
import type { Fan } from "../raster/fan.js";
import type { Platform } from "../stances/platform.js";

interface Sampling {
  /** How far the zone of one position could reach. */
  reachKm: number;
  cellM: number;
  rough: boolean;
  byAir: boolean;
  fanFor: (spacingKm: number) => Fan;
}

const POSITIONS_PER_REACH = 50;
const MOST_STANCES = 5000;

// Work is counted in profile points read. The budget is a few seconds of one core.
const GROUND_SAMPLE_WORK = 5;
const AIR_SAMPLE_WORK = 15;
const WORK_BUDGET = 120e6;
const ROUGH_WORK_BUDGET = 5e6;

/** How far apart a moving radar's positions are: as the study says, or as close as the budget allows. */
export function chooseSpacingKm({ radar, field, motion, layers }: Platform, sampling: Sampling): number {
  const { reachKm, cellM, rough, byAir, fanFor } = sampling;
  const countAt = (km: number): number => motion.placesAt(km) * layers;
  if (radar.spacingKm !== undefined && !rough) {
    const count = countAt(radar.spacingKm);
    if (count <= MOST_STANCES) return radar.spacingKm;
    throw new InputError(
      `${radar.spacingKm} km takes about ${count} positions, and the limit is ${MOST_STANCES}; widen it`,
      `${field}.spacingKm`,
    );
  }
  const isOverBudget = (km: number): boolean => {
    const { rays, points, stride, stepKm } = fanFor(km);
    const work = countAt(km) * rays * points * (1 + (byAir ? AIR_SAMPLE_WORK : GROUND_SAMPLE_WORK) / stride);
    return work > (rough ? ROUGH_WORK_BUDGET : WORK_BUDGET) && km < (points * stepKm) / 2;
  };
  // From a power of √2, so that a small change of power moves no position.
  let spacingKm = Math.max(cellM / 500, 2 ** (Math.floor(2 * Math.log2(reachKm / POSITIONS_PER_REACH)) / 2));
  while (countAt(spacingKm) > MOST_STANCES || isOverBudget(spacingKm)) spacingKm *= 1.25;
  return spacingKm;
}
