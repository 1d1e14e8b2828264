import { iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { type MissingLand, missingLandText, refusal } from "../missing-land.js";
import { latticeOf } from "../raster/grid.js";
import type { Platform } from "../stances/platform.js";
import { roundRadiusUpKm } from "./ladder.js";
import { channelAround, loadGround, planRaster, polarLimitKm, type Run } from "./plan.js";
import { rasterise } from "./rasterise.js";
import { clearReachKm, LONGEST_RADIUS_KM, sightKm } from "./reach.js";

export interface Radius {
  radiusKm: number;
  /** How far it may grow if the zone still reaches the rim. */
  limitKm: number;
  /** Where the limit is the terrain's edge: the refusal of a zone that reaches it. */
  beyondLimit?: Error;
  warnings: string[];
}

const PROBE_CELLS = 150;
/** The probe is coarse, so it takes in all that comes this near to the criterion. */
const PROBE_MARGIN_DB = 6;

/** A radius at which the zone closes, from a coarse look out to where it could not be. */
export async function findRadius(run: Run, platform: Platform, levelDb: number): Promise<Radius> {
  const { transmitter, terrain } = run.study;
  const clearKm = clearReachKm(platform.radar, transmitter, channelAround(run, platform, 0), levelDb);
  // The margin leaves room for the cells that the raster adds on the radar's side.
  const limitKm = Math.min(
    roundRadiusUpKm(1.03 * clearKm + 0.1),
    LONGEST_RADIUS_KM,
    Math.floor(polarLimitKm(platform)),
  );
  let probeKm = Math.min(limitKm, roundRadiusUpKm(sightKm(platform, transmitter.altitudeM)));
  let seen = await probe(run, platform, probeKm, levelDb);
  while (seen.nearlyKm > 0.9 * probeKm && probeKm < limitKm) {
    probeKm = Math.min(limitKm, roundRadiusUpKm(1.5 * probeKm));
    seen = await probe(run, platform, probeKm, levelDb);
  }

  const radiusKm = Math.min(limitKm, roundRadiusUpKm(seen.nearlyKm + probeKm / PROBE_CELLS));
  const { missingLand, gapKm } = seen;
  if (missingLand === undefined || terrain.gaps === "sea-level") return { radiusKm, limitKm, warnings: [] };
  const { name } = platform.radar;
  const warnings = [
    `${name}: A site in clear view could exceed the limit out to ${Math.ceil(clearKm)} km, and high ground there may lie in ${missingLandText(missingLand)}, which was not examined.`,
  ];
  const edgeKm = Number((0.98 * gapKm - probeKm / PROBE_CELLS).toPrecision(3));
  if (terrain.gaps === "stop" || edgeKm >= limitKm) return { radiusKm, limitKm, warnings };
  const beyondLimit = refusal(
    `the zone of ${name} runs past the terrain's edge, ${Math.floor(gapKm)} km away, toward ${missingLandText(missingLand)}`,
    `set terrain.gaps to "stop" or area.radiusKm to ${Math.max(0.1, edgeKm)} for a zone that is cut short`,
  );
  if (edgeKm < 0.1 || seen.overKm > gapKm) throw beyondLimit;
  return { radiusKm: Math.min(radiusKm, edgeKm), limitKm: edgeKm, beyondLimit, warnings };
}

interface Seen {
  /** How far I/N is over the level, and how far it comes near to it. */
  overKm: number;
  nearlyKm: number;
  gapKm: number;
  missingLand?: MissingLand;
}

async function probe(run: Run, platform: Platform, radiusKm: number, levelDb: number): Promise<Seen> {
  const { centre, bounds, radar } = platform;
  // A long route is looked at more coarsely, lest the probe outweigh the map.
  const spanKm = 111 * Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const cellM = 1000 * Math.max(radiusKm / PROBE_CELLS, spanKm / 2000);
  const plan = await planRaster(run, platform, {
    radiusKm,
    cellM,
    lattice: latticeOf(centre, cellM, centre[1]),
    rough: true,
  });
  const ground = await loadGround(run, plan);
  const { byRange, gapKm } = await rasterise(run, plan, ground, {
    radar: radar.pointing.mode === "scan" ? { ...radar, pointing: { mode: "worst" } } : radar,
    layers: ["coupling"],
    onFraction: (fraction) => run.options.onProgress?.({ stage: "radius", fraction, subject: radar.name }),
  });
  const couplingDb = levelDb - iOverNDb(linkTerms(radar, run.study.transmitter), 0);
  const { stepKm, stride } = plan.fan;
  // From the position that receives it, which for a moving radar need not be the nearest.
  const rangeKm = (thresholdDb: number): number =>
    (byRange.coupling!.findLastIndex((value) => value > thresholdDb) + 1) * stride * stepKm;
  return {
    overKm: rangeKm(couplingDb) - (2 * plan.workCellM) / 1000,
    nearlyKm: rangeKm(couplingDb - PROBE_MARGIN_DB) + plan.stances.slackKm,
    gapKm,
    missingLand: ground.missingLand,
  };
}
