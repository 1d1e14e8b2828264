import type { Transmitter } from "../../../radio/stations.js";
import type { Newcomer, Room } from "../../aggregate/running-sum.js";
import type { Sightings } from "../../aggregate/signals.js";
import type { Steps } from "../../aggregate/steps.js";
import type { Station } from "../../sites/gather-sites.js";
import type { JudgedRadar } from "../review-radar.js";
import type { RadarLimit } from "./radar-limit.js";

/** An application as applied for, against one limit. */
export interface Claim {
  limit: RadarLimit;
  newcomer: Newcomer;
  /** See `RunningSum.sureScales`. */
  sureScales: Float64Array;
}

/** One application, against the limits of the radars that it can reach. */
export class Trial {
  readonly claims: Claim[];
  private lastOverflow?: { limit: RadarLimit; position: number };

  constructor(
    readonly station: Station,
    readonly site: number,
    limits: RadarLimit[],
  ) {
    this.claims = limits
      .filter(({ radar }) => radar.traced.paths[site] !== undefined)
      .map((limit) => {
        const newcomer = limit.newcomerOf(site);
        return { limit, newcomer, sureScales: limit.sum.sureScales(newcomer.signals) };
      });
  }

  /** Whether it passes with some values changed. Its paths are traced again. */
  *passesWith(changes: Partial<Transmitter>): Steps<boolean> {
    const { site, lastOverflow } = this;
    const transmitter = { ...this.station.transmitter, ...changes };
    const overflowOf = (limit: RadarLimit, sightings: Sightings[]): Steps<Room | undefined> => {
      const newcomer = limit.newcomerOf(site, 0, sightings);
      const carrierMhz = 1000 * transmitter.frequencyGhz;
      return limit.overflowOf(
        "frequencyGhz" in changes ? limit.retuned(newcomer, site, carrierMhz, carrierMhz) : newcomer,
      );
    };
    // Most trials fail where the last one did, and one position of a moving radar is quick to trace.
    if (lastOverflow !== undefined) {
      const { limit, position } = lastOverflow;
      if (yield* overflowOf(limit, limit.radar.traced.retrace(site, transmitter, position))) return false;
    }
    const retraced = new Map<JudgedRadar, Sightings[]>();
    for (const { limit } of this.claims) {
      const { radar } = limit;
      if (!retraced.has(radar)) retraced.set(radar, radar.traced.retrace(site, transmitter));
      yield 0;
      const overflow = yield* overflowOf(limit, retraced.get(radar)!);
      if (overflow === undefined) continue;
      if (radar.traced.scene.sightings.length > 1) this.lastOverflow = { limit, position: overflow.position! };
      return false;
    }
    return true;
  }
}
