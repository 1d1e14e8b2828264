import { decibelsOf, ratioOf } from "../../aggregate/decibels.js";
import { NEARLY_FULL, type Room } from "../../aggregate/running-sum.js";
import type { Steps } from "../../aggregate/steps.js";
import type { RadarLimit } from "./radar-limit.js";
import type { Claim, Trial } from "./trial.js";

/** The range of power that a study can hold. */
const [LEAST_POWER_DBM, MOST_POWER_DBM] = [-100, 100];
/** An allowed power is this far under the exact one, which leaves room for the side lobes of later applications. */
const RESERVE_DB = 0.05;
/** With under this share of the limit left (0.04 dB), no cut in power is offered. */
const FULL = 0.009;
/** Where the limit is nearly full, no cut deeper than this is offered. */
const DEEPEST_CUT_DB = 10;

export interface HighestPower {
  /** Null if no power is offered. */
  allowedPowerDbm: number | null;
  /** Whether it passes as applied for. */
  passes: boolean;
  /** The limit that binds, and the share of it that the other sites leave. */
  limit?: RadarLimit;
  share: number;
}

/** A deep cut into the last sliver of a limit would give the applicant little, and shut out all who come after. */
function isTooFull({ scale, share }: Room): boolean {
  return scale < 1 && (share < FULL || (share < NEARLY_FULL && scale < ratioOf(-DEEPEST_CUT_DB)));
}

/** A scale of its power at which the bounds alone show that an application fits. */
function sureScale({ limit, newcomer, sureScales }: Claim): number {
  const responses = limit.sum.responsesOf(newcomer.response);
  let least = Infinity;
  for (let bin = 0; bin < responses.length; bin++) least = Math.min(least, sureScales[bin] / responses[bin]);
  return least;
}

/** With `seeksSpare`, power to spare is searched for. Without it, a site that passes is given what the bounds show. */
export function* highestPower({ claims, station }: Trial, seeksSpare: boolean): Steps<HighestPower> {
  const { powerDbm } = station.transmitter;
  let room: Room = { scale: Math.max(1, ratioOf(MOST_POWER_DBM - powerDbm)), share: 1 };
  let binding: RadarLimit | undefined;
  const isOver = ({ limit }: Claim): number => Number(limit.standing === "over");
  // A radar that is over its limit already comes last: it allows no cut of its own, but another's cut may satisfy it.
  for (const claim of claims.toSorted((one, other) => isOver(one) - isOver(other))) {
    const { limit, newcomer } = claim;
    const sure = sureScale(claim);
    if (sure >= room.scale) continue;
    const wanted = seeksSpare ? room.scale : Math.min(1, room.scale);
    const found =
      sure >= wanted
        ? { scale: sure, share: 1 }
        : yield* limit.sum.roomFor(newcomer, wanted, (least, onlyFull) => !seeksSpare && onlyFull && isTooFull(least));
    if (found.scale < room.scale) [room, binding] = [found, limit];
  }

  const passes = room.scale >= 1;
  const highestDbm = Math.floor(100 * (powerDbm + decibelsOf(room.scale) - RESERVE_DB)) / 100;
  const isOffered = highestDbm >= LEAST_POWER_DBM && !isTooFull(room) && binding?.standing !== "over";
  const allowedPowerDbm = passes ? Math.max(powerDbm, highestDbm) : isOffered ? highestDbm : null;
  return { allowedPowerDbm, passes, limit: binding, share: room.share };
}
