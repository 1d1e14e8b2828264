import { log10 } from "../../../propagation/fast-math.js";
import { leastGroundLossAt1KmDb } from "../../../propagation/least-loss.js";
import { Medium } from "../../../propagation/p452/conditions.js";
import { leastAirLossDb } from "../../../propagation/p528/air-sweep.js";
import { antennaPattern } from "../../../radio/antennas/antenna-pattern.js";
import { iOverNDb, linkTerms } from "../../../radio/link-budget.js";
import { radarPattern } from "../../../radio/pointing/radar-gain.js";
import { flies, type Radar, type Transmitter } from "../../../radio/stations.js";
import { isAirPath, type PropagationChannel } from "../../scene/channel.js";

export const LONGEST_RADIUS_KM = 1000;

/** P.2108's slant loss goes negative at low percentages. */
const CLUTTER_ALLOWANCE_DB = 4;

/** A lower bound on the loss at a straight-line distance, whatever the ground. */
export function leastLoss(channel: PropagationChannel, radarFlies: boolean): (km: number) => number {
  const { conditions, clutterPercent } = channel;
  const allowanceDb = radarFlies && clutterPercent !== undefined ? CLUTTER_ALLOWANCE_DB : 0;
  const medium = new Medium(conditions);
  const baseDb = leastGroundLossAt1KmDb(conditions);
  if (!isAirPath(channel, radarFlies)) return (km) => baseDb + 20 * log10(km) + medium.gasDbPerKm(0) * km;
  const airDb = Math.min(leastAirLossDb(conditions, 1), channel.lowFlierDucting ? baseDb : Infinity) - allowanceDb;
  return (km) => airDb + 20 * log10(km);
}

/** The range at which I/N falls to a level with both beams aligned and nothing in the way. No zone reaches farther. */
export function clearReachKm(
  radar: Radar,
  transmitter: Transmitter,
  channel: PropagationChannel,
  levelDb: number,
): number {
  const gainsDbi = radarPattern(radar).peakDbi + antennaPattern(transmitter.antenna, transmitter.frequencyGhz).peakDbi;
  const neededDb = iOverNDb(linkTerms(radar, transmitter), gainsDbi) - levelDb;
  const lossAt = leastLoss(channel, flies(radar));
  let [nearKm, farKm] = [0.001, 10 * LONGEST_RADIUS_KM];
  while (farKm > 1.001 * nearKm) {
    const km = Math.sqrt(nearKm * farKm);
    if (lossAt(km) < neededDb) nearKm = km;
    else farKm = km;
  }
  return farKm;
}
