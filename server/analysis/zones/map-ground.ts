import { missingLandText, refusal } from "../scene/missing-land.js";
import { type Ground, withGapsIn } from "../scene/surroundings.js";
import { discsAround, type Plan, type Run } from "./plan.js";
import type { Survey } from "./radius/radius.js";

export interface MapGround {
  ground: Ground;
  /** Whether any ray may meet land without heights. A moving radar's rays run past the map, where gaps are not reported. */
  hasGaps: boolean;
}

/** The ground under all of a plan's rays. `read` is ground that has been read already. */
export async function groundOf(run: Run, plan: Plan, read?: Survey): Promise<MapGround> {
  const { platform, radarStates, cover, radiusKm } = plan;
  const discs = discsAround(radarStates, radiusKm + cover.slackKm + 2 * radarStates.slackKm);
  const isRead = read !== undefined && !platform.moving && read.readKm >= radiusKm;
  const whole = isRead ? withGapsIn(read.ground, discs) : await run.surroundings.load(discs);
  const ground = platform.moving ? withGapsIn(whole, discsAround(cover, radiusKm)) : whole;
  const { area, terrain } = run.study;
  if (ground.missingLand !== undefined && terrain.gaps === "refuse" && area.radiusKm !== undefined) {
    throw refusal(
      `within ${radiusKm} km of ${platform.radar.name} there is ${missingLandText(ground.missingLand)}`,
      'shrink area.radiusKm, end the map there with terrain.gaps "stop"',
    );
  }
  // The result will list the files' digests, which are kept. Begun now, they are worked out between sectors.
  if (!run.draft) ground.files().catch(() => undefined);
  return { ground, hasGaps: whole.missingLand !== undefined };
}
