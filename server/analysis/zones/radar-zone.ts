import { iOverNDb, type LinkTerms, linkTerms } from "../../radio/link-budget.js";
import { gainTowardRadar } from "../../radio/pointing/transmitter-gain.js";
import type { Load } from "../aggregate/headroom.js";
import { type Contour, contourOf } from "../contours/contour.js";
import { farthestRangeKm, rangesByAzimuthKm } from "../contours/ranges.js";
import { atWorstPointing } from "../motion/state-gain.js";
import { NO_DATA, type Raster, rescaled } from "../raster/grid.js";
import type { LayerName } from "../raster/sector-task.js";
import { missingLandText, refusal } from "../scene/missing-land.js";
import { type Ground, narrowed } from "../scene/surroundings.js";
import { type Envelope, envelopeOf } from "./envelope.js";
import { discsAround, placesOf, type Plan, type Run } from "./plan.js";
import type { Survey } from "./radius/radius.js";
import type { Drawing } from "./rasterise.js";

/** A contour, and how far it reaches from its radar. */
export interface DrawnZone extends Contour {
  maxRangeKm: number;
}

export interface Zone extends DrawnZone {
  /** Whether no place outside what was computed can be over the threshold. */
  complete: boolean;
}

/** One radar's map, before anything is known of what lies beyond it. */
export interface RadarMap {
  plan: Plan;
  ground: Ground;
  terms: LinkTerms;
  /** What the study's existing sites have spent of the limit. */
  load?: Load;
  /** Of the transmitter alone. */
  iOverN: Raster;
  /** Over the criterion where the transmitter and the existing sites together are. Without any, it is `iOverN`. */
  charged: Raster;
  exclusion: DrawnZone;
  /** The highest of `iOverN` and of `charged` at the end of any ray. */
  rim: { iOverNDb: number; chargedDb: number };
  /** From the platform's centre, for each whole degree. */
  separationKm: number[];
  /** How many positions were traced, and the widest gap between them. */
  envelope: Omit<Envelope, "rasters" | "rimsDb">;
  /** Beside a zone drawn for a share of the scan. */
  worstCase?: DrawnZone;
  /** Over 0 behind a gap at which its rays ended, where other rays may have given a value. */
  cut?: Raster;
  /** Over 0.5 where the radar is in sight. */
  sight?: Raster;
  /** The EIRP toward the radar that reaches the criterion, less the path's Gr − L. */
  eirpAtNoLossDbm: number;
  /** The highest EIRP toward the radar, in dBm, in a new raster. */
  maxEirp(): Raster;
}

/** One radar's part of a study. */
export interface RadarZone extends RadarMap {
  exclusion: Zone;
  worstCase?: Zone;
  survey: Survey;
  /** For each whole degree, whether the separation may be greater than was drawn. */
  openAzimuths: boolean[];
}

interface Asked {
  load?: Load;
  sight: boolean;
  /** Ground that has been read already, and how far from the radar it reaches. */
  read?: Pick<Survey, "ground" | "readKm">;
  onFraction?: (fraction: number) => void;
}

/** Added to I/N where the limit is broken already, so that every place is over it. */
const NO_ROOM_DB = 5000;

export async function radarMap(run: Run, plan: Plan, { load, sight, read, onFraction }: Asked): Promise<RadarMap> {
  const { transmitter, criterionDb, radars } = run.study;
  const { platform, channel, cellM, grid, stopAtGaps } = plan;
  const { radar, moving } = platform;
  const { ground, hasGaps } = await groundOf(run, plan, read);
  const terms = linkTerms(radar, transmitter);
  const offsetDb = iOverNDb(terms, 0);
  const chargedOffsetDb = offsetDb + (load?.broken ? NO_ROOM_DB : 0);
  const levelDb = criterionDb - chargedOffsetDb;
  const txGain = gainTowardRadar(transmitter);
  const isSteady = typeof txGain === "number" && load === undefined;

  const layers: LayerName[] = load === undefined ? ["coupling"] : ["charged", "coupling"];
  if (!isSteady) layers.push("reception");
  if (sight) layers.push("sight");
  if (stopAtGaps && hasGaps && (moving || radars.length > 1)) layers.push("cut");
  const drawing: Drawing = { radar, ground, channel, cellM, grid, stopAtGaps, load };
  const { rasters, rimsDb, ...envelope } = await envelopeOf(run, plan, drawing, { layers, levelDb, onFraction });
  const rasterOf = (layer: LayerName): Raster | undefined => rasters[layers.indexOf(layer)];
  const [coupling, reception, cut] = [rasterOf("coupling"), rasterOf("reception"), rasterOf("cut")];
  // Without a cache nothing else holds the coupling, and fresh memory is slow to touch.
  const iOverN = rescaled(coupling!, 1, offsetDb, run.options.cache ? undefined : coupling!.values);
  const charged = load === undefined ? iOverN : rescaled(rasters[0], 1, chargedOffsetDb);
  if (moving) blankBehindGaps([iOverN, charged], cut, { raster: charged, overDb: criterionDb });

  const rim = { iOverNDb: rimsDb[layers.indexOf("coupling")] + offsetDb, chargedDb: rimsDb[0] + chargedOffsetDb };
  const exclusion = await zoneOf(plan, charged, criterionDb, rim.chargedDb);
  let worstCase: DrawnZone | undefined;
  if (radar.pointing.mode === "scan") {
    const worst = await envelopeOf(
      run,
      plan,
      { ...drawing, radar: atWorstPointing(radar) },
      { layers: ["charged"], levelDb },
    );
    const raster = rescaled(worst.rasters[0], 1, chargedOffsetDb);
    if (moving) blankBehindGaps([raster], cut, { raster, overDb: criterionDb });
    worstCase = await zoneOf(plan, raster, criterionDb, worst.rimsDb[0] + chargedOffsetDb);
  }
  const eirpDbm = terms.powerDbm - terms.txFeederLossDb;
  const eirpAtNoLossDbm = eirpDbm + levelDb;
  return {
    ...{ plan, ground, load, terms, iOverN, charged, rim, exclusion, worstCase, envelope, cut, eirpAtNoLossDbm },
    separationKm: rangesByAzimuthKm(exclusion.outline, platform.centre),
    sight: rasterOf("sight"),
    maxEirp: () =>
      isSteady ? rescaled(iOverN, -1, eirpDbm + txGain + criterionDb) : rescaled(reception!, -1, eirpAtNoLossDbm),
  };
}

/** The ground under all of a plan's rays. It reports on the map alone, which a moving radar's rays run past. */
async function groundOf(run: Run, plan: Plan, read: Asked["read"]): Promise<{ ground: Ground; hasGaps: boolean }> {
  const { platform, stances, cover, radiusKm } = plan;
  const discs = discsAround(stances, radiusKm + cover.slackKm + 2 * stances.slackKm);
  const isRead = read !== undefined && !platform.moving && read.readKm >= radiusKm;
  const whole = isRead ? narrowed(read.ground, discs) : await run.surroundings.load(discs);
  const ground = platform.moving ? narrowed(whole, discsAround(cover, radiusKm)) : whole;
  const { area, terrain } = run.study;
  if (ground.missingLand !== undefined && terrain.gaps === "refuse" && area.radiusKm !== undefined) {
    throw refusal(
      `within ${radiusKm} km of ${platform.radar.name} there is ${missingLandText(ground.missingLand)}`,
      'shrink area.radiusKm, end the map there with terrain.gaps "stop"',
    );
  }
  return { ground, hasGaps: whole.missingLand !== undefined };
}

async function zoneOf({ platform, cover }: Plan, raster: Raster, levelDb: number, rimDb: number): Promise<DrawnZone> {
  const contour = await contourOf(raster, levelDb);
  return {
    ...contour,
    // One position's rays may end over the limit in the midst of another's, where the contour shows no edge.
    truncated: contour.truncated || (platform.moving && rimDb > levelDb),
    maxRangeKm: farthestRangeKm(contour.outline, placesOf(cover)),
  };
}

/** Empties, in place, the cells that `cut` marks on the same grid; but not those that `known` has over a level. */
export function blankBehindGaps(rasters: Raster[], cut?: Raster, known?: { raster: Raster; overDb: number }): void {
  for (let i = 0; cut !== undefined && i < cut.values.length; i++) {
    if (cut.values[i] > 0 && !(known !== undefined && known.raster.values[i] > known.overDb))
      for (const { values } of rasters) values[i] = NO_DATA;
  }
}
