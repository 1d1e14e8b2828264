import { clamp } from "../../../../terrain/numbers.js";
import { isHighDuty } from "../../../radio/link-budget.js";
import { searchWorstSum } from "../../aggregate/aggregate.js";
import type { FrequencyChannel, Response } from "../../aggregate/channels.js";
import { type Newcomer, type Room, RunningSum } from "../../aggregate/running-sum.js";
import { type Sightings, Signal } from "../../aggregate/signals.js";
import { between, type Steps } from "../../aggregate/steps.js";
import { type Condition, without } from "../remedies.js";
import type { JudgedRadar } from "../review-radar.js";

/** How the existing sites stand by themselves: within the limit, over it only with their rare pulses, or over it. */
export type Standing = "within" | "over-with-pulses" | "over";

/** This share of a limit, 30 dB under it, adds nothing measurable to a sum that is at the limit: 0.004 dB. */
export const UNMEASURABLE = 1e-3;

const UNFILTERED: Response = { finestMhz: Infinity, most: () => 1, least: () => 1, exact: () => 1 };

/** A site's duty cycle at a radar, in the IF mode that stretches its pulses most. */
export function dutyCycleAt({ modes }: JudgedRadar, site: number): number {
  return Math.max(...modes.map(({ dutyCycles }) => dutyCycles[site]));
}

/** One limit of one radar (on I/N in an IF mode, or on the power at its front end), and the sites that have a part in it. */
export class RadarLimit {
  readonly sum: RunningSum;
  readonly isFrontEnd: boolean;

  /** The sum is kept under `share` of the condition's limit. */
  private constructor(
    readonly radar: JudgedRadar,
    readonly condition: Condition,
    readonly standing: Standing,
    share: number,
  ) {
    const { band, levelsDb } = condition.measure;
    this.isFrontEnd = radar.conditions.indexOf(condition) >= radar.modes.length;
    const tunings = this.isFrontEnd ? { ...band, highMhz: band.lowMhz } : band;
    const limit = condition.limit * share * (standing === "over" ? UNMEASURABLE : 1);
    this.sum = new RunningSum(radar.traced.scene, tunings, limit, levelsDb.length);
  }

  /**
   * The limit with the existing sites in its sum. If they are over it already, the sum starts empty instead, and the
   * applications share what cannot be measured.
   */
  static *of(radar: JudgedRadar, condition: Condition, exists: readonly boolean[], share: number): Steps<RadarLimit> {
    const isSteady = (site: number): boolean => exists[site] && isHighDuty(dutyCycleAt(radar, site));
    let standing: Standing = "within";
    if ((condition.existing?.total ?? 0) > condition.limit) {
      const steady = without(condition.measure, (site) => !isSteady(site));
      const worst = yield* between(0, 0, searchWorstSum(radar.traced.scene, steady));
      standing = (worst?.total ?? 0) > condition.limit ? "over" : "over-with-pulses";
    }
    const limit = new RadarLimit(radar, condition, standing, share);
    for (const site of standing === "over" ? [] : exists.keys()) {
      if (standing === "within" ? exists[site] : isSteady(site)) limit.sum.add(limit.newcomerOf(site));
      yield site / exists.length / 2;
    }
    yield* between(0.5, 1, limit.sum.tighten());
    return limit;
  }

  /** Undefined at the front end, which has no filter. */
  channelOf(site: number): FrequencyChannel | undefined {
    const { channels, channelOf } = this.condition.measure.band;
    return this.isFrontEnd ? undefined : channels[channelOf[site]];
  }

  /** A site as applied for, or with its power changed, or as it was traced again with other values. */
  newcomerOf(site: number, changeDb: number = 0, retraced?: Sightings[]): Newcomer {
    const { beam, sightings } = this.radar.traced.scene;
    const levelDb = this.condition.measure.levelsDb[site] + changeDb;
    const column = retraced === undefined ? site : 0;
    const channel = this.channelOf(site);
    return {
      signals: (retraced ?? sightings).map((seen) =>
        seen.steadyLossesDb[column] === Infinity ? undefined : new Signal(seen, column, 0, levelDb, beam.farDbi),
      ),
      response: channel ?? UNFILTERED,
      worstMhz: channel?.nearestMhz ?? 0,
    };
  }

  /** A newcomer with its carrier anywhere in a range. */
  retuned(newcomer: Newcomer, site: number, fromMhz: number, toMhz: number): Newcomer {
    const { lowMhz, highMhz } = this.condition.measure.band;
    const response = this.channelOf(site)?.movedWithin(fromMhz, toMhz) ?? UNFILTERED;
    return { ...newcomer, response, worstMhz: clamp((fromMhz + toMhz) / 2, lowMhz, highMhz) };
  }

  /** Some place at which a newcomer, at this scale of its power, takes the sum over the limit. Undefined if it fits. */
  *overflowOf(newcomer: Newcomer, scale: number = 1): Steps<Room | undefined> {
    const room = yield* this.sum.roomFor(newcomer, scale, (found) => found.scale < scale);
    return room.scale < scale ? room : undefined;
  }
}
