import { heightRangeM } from "../../../terrain/profile.js";
import { iOverNDb, type LinkTerms, linkTerms } from "../../radio/link-budget.js";
import { type Contour, contourOf } from "../contours/contour.js";
import { farthestRangeKm, rangesByAzimuthKm } from "../contours/ranges.js";
import { missingLandText, refusal } from "../missing-land.js";
import { type Raster, rescaled } from "../raster/grid.js";
import type { LayerName } from "../raster/sector.js";
import { gainTowardRadar } from "../raster/steady-gain.js";
import type { Load } from "../review/headroom.js";
import type { Ground } from "../surroundings.js";
import { rounded } from "../wording.js";
import { loadGround, type Plan, type Run } from "./plan.js";
import { rasterise } from "./rasterise.js";
import { clearReachKm, sightKm } from "./reach.js";
import { blankBehindGaps, type RimEirp } from "./unexamined.js";

/** A contour, and how far it reaches from its radar. */
export interface Zone extends Contour {
  maxRangeKm: number;
}

/** One radar's part of a study. */
export interface RadarZone {
  plan: Plan;
  ground: Ground;
  terms: LinkTerms;
  /** What the study's existing sites have spent of the limit. */
  load?: Load;
  /** Of the transmitter alone. */
  iOverN: Raster;
  /** Over the criterion where the transmitter and the existing sites together are. Without any, it is `iOverN`. */
  charged: Raster;
  exclusion: Zone;
  /** The worst of `iOverN`, `charged` and `maxEirp` at the end of any ray or beyond it. */
  rim: RimEirp & { iOverNDb: number; chargedDb: number };
  /** From the platform's centre, for each whole degree. */
  separationKm: number[];
  /** Beside a zone drawn for a share of the scan. */
  worstCase?: Zone;
  /** Over 0 behind a gap at which its rays ended, where other rays may have given a value. */
  cut?: Raster;
  /** Over 0.5 where the radar is in sight. */
  sight?: Raster;
  /** The highest EIRP toward the radar, in dBm, in a new raster. */
  maxEirp(): Raster;
  warnings: string[];
}

export interface Wanted {
  load: Load | undefined;
  sight: boolean;
  onFraction: (fraction: number) => void;
}

/** An envelope that is widened by more than this share of its range is worth a warning. */
const NOTABLE_SLACK = 0.08;

/** Added to I/N where the limit is broken already, so that every place is over it. */
const NO_ROOM_DB = 5000;

export async function radarZone(run: Run, plan: Plan, { load, sight, onFraction }: Wanted): Promise<RadarZone> {
  const { transmitter, criterionDb } = run.study;
  const { radar, centre, moving } = plan.platform;
  const ground = await loadGround(run, plan);
  const warnings = [...checkGaps(run, plan, ground), ...groundWarnings(run, plan, ground)];

  const txGain = gainTowardRadar(transmitter);
  const steady = typeof txGain === "number" && load === undefined;
  const layers: LayerName[] = ["coupling"];
  if (load !== undefined) layers.push("charged");
  if (!steady) layers.push("reception");
  if (sight) layers.push("sight");
  if (plan.stopAtGaps && ground.missingLand !== undefined && (moving || run.study.radars.length > 1))
    layers.push("cut");
  const { rasters, byRange, beyond } = await rasterise(run, plan, ground, { radar, layers, load, onFraction });
  const coupling = rasters.coupling!;
  const terms = linkTerms(radar, transmitter);
  const offsetDb = iOverNDb(terms, 0);
  // Without a cache nothing else holds the coupling, and fresh memory is slow to touch.
  const iOverN = rescaled(coupling, 1, offsetDb, run.options.cache ? undefined : coupling.values);
  const chargedOffsetDb = offsetDb + (load?.broken ? NO_ROOM_DB : 0);
  const charged = rasters.charged === undefined ? iOverN : rescaled(rasters.charged, 1, chargedOffsetDb);
  const { cut } = rasters;
  if (cut !== undefined && moving) {
    for (const raster of new Set([iOverN, charged]))
      blankBehindGaps(raster, cut, { raster: charged, overDb: criterionDb });
  }

  const places = plan.stances.list.map(({ position }) => position);
  const contour = await contourOf(charged, criterionDb);
  const rimDb = (layer: LayerName): number => (byRange[layer] ?? byRange.coupling!).at(-1)!;
  const allowedDbm = terms.powerDbm - terms.txFeederLossDb + criterionDb;
  const costDb = load?.mostCostDb ?? 0;
  const rimReceptionDb = steady ? rimDb("coupling") - txGain : rimDb("reception");
  const allowedAt = (beyondDb: number): number =>
    allowedDbm - chargedOffsetDb - Math.max(rimReceptionDb, beyondDb + costDb);
  const rim = {
    iOverNDb: Math.max(rimDb("coupling"), beyond.couplingDb) + offsetDb,
    chargedDb: Math.max(rimDb("charged"), beyond.couplingDb + costDb) + chargedOffsetDb,
    maxEirpDbm: allowedAt(beyond.receptionDb),
    easingEirpDbm: allowedAt(beyond.halfSpreadDb),
  };
  // One position's rays may end over the limit in the midst of another's, where the contour shows no edge.
  contour.truncated ||= moving && rim.chargedDb > criterionDb;
  const separationKm = rangesByAzimuthKm(contour.outline, centre);
  const maxRangeKm = moving ? farthestRangeKm(contour.outline, places) : Math.max(...separationKm);

  if ((radar.overloadThresholdDbm ?? Infinity) < terms.noiseDbm + criterionDb + terms.fdrDb) {
    warnings.push(
      `${radar.name}: This transmitter overloads the front end before it reaches the criterion, so places outside the zone may fail too; radarzone review checks both.`,
    );
  }
  const { slackKm, spacingKm } = plan.stances;
  if (contour.areaKm2 > 0 && slackKm > NOTABLE_SLACK * maxRangeKm) {
    warnings.push(
      `${radar.name}: Its positions are ${rounded(spacingKm, 2)} km apart, so the zone is widened by ${rounded(slackKm, 2)} km all round; a smaller spacingKm draws it tighter, and takes longer.`,
    );
  }

  let worstCase: Zone | undefined;
  if (radar.pointing.mode === "scan") {
    const worst = await rasterise(run, plan, ground, {
      radar: { ...radar, pointing: { mode: "worst" } },
      layers: ["charged"],
      load,
    });
    const widest = await contourOf(rescaled(worst.rasters.charged!, 1, chargedOffsetDb), criterionDb);
    widest.truncated ||= moving && worst.byRange.charged!.at(-1)! + chargedOffsetDb > criterionDb;
    worstCase = { ...widest, maxRangeKm: farthestRangeKm(widest.outline, places) };
  }

  return {
    plan,
    ground,
    load,
    terms,
    iOverN,
    charged,
    rim,
    separationKm,
    worstCase,
    cut,
    sight: rasters.sight,
    warnings,
    exclusion: { ...contour, maxRangeKm },
    maxEirp: () =>
      steady
        ? rescaled(iOverN, -1, allowedDbm + txGain)
        : rescaled(rasters.reception!, -1, allowedDbm - chargedOffsetDb),
  };
}

/** Whether a separation may be cut short. Only round a fixed radar on whole terrain is the map's edge a circle. */
export function isCutShort({ plan, exclusion, ground }: RadarZone, separationKm: number): boolean {
  const isRound = !plan.platform.moving && !(plan.stopAtGaps && ground.missingLand);
  return exclusion.truncated && (!isRound || separationKm >= plan.radiusKm - plan.workCellM / 1000);
}

function groundWarnings({ study }: Run, { platform }: Plan, { window, filledVoids }: Ground): string[] {
  const { altitudeM = Infinity } = study.transmitter;
  return [
    altitudeM <= heightRangeM(window)[1] &&
      `Where the ground rises above the transmitter's ${altitudeM} m, it is taken to fly just clear of it.`,
    filledVoids > 0 &&
      `${platform.radar.name}: ${filledVoids} cells of the terrain had no height, and were filled from those around them.`,
  ].filter((warning) => warning !== false);
}

function checkGaps({ study }: Run, { platform, radiusKm }: Plan, { missingLand }: Ground): string[] {
  if (missingLand === undefined) return [];
  const { name } = platform.radar;
  const finding = `within ${radiusKm} km of ${name} there is ${missingLandText(missingLand)}`;
  if (study.terrain.gaps === "refuse")
    throw refusal(finding, 'shrink area.radiusKm, end the map there with terrain.gaps "stop"');
  const effect =
    study.terrain.gaps === "stop"
      ? "The map ends there, and says nothing of the places in it or behind it"
      : "It is taken as flat at sea level, so its hills neither shield sites nor expose them";
  return [`${name}: Within ${radiusKm} km there is ${missingLandText(missingLand)}. ${effect}.`];
}

/** What a reader must know of a zone's outer edge. `searched` is whether the ground beyond the radius was probed. */
export function edgeWarnings(
  { study }: Run,
  { plan, ground, exclusion, load }: RadarZone,
  searched: boolean,
): string[] {
  const { platform, radiusKm, channel } = plan;
  const { radar } = platform;
  if (load?.broken)
    return [`${radar.name}: With the limit broken already, the exclusion zone is the whole map and goes on beyond it.`];
  if (exclusion.truncated && exclusion.areaKm2 === 0)
    return [
      `${radar.name}: The zone is truncated: I/N is over the criterion beyond ${radiusKm} km from some of its positions, even on this map; widen area.radiusKm.`,
    ];
  if (exclusion.truncated) {
    const edge =
      ground.missingLand !== undefined && plan.stopAtGaps
        ? `the radius of ${radiusKm} km or the terrain's edge`
        : `the radius of ${radiusKm} km`;
    return [
      `${radar.name}: The zone is truncated: it reaches ${edge} and goes on beyond, so its true area and range are greater.`,
    ];
  }
  const clearKm = clearReachKm(radar, study.transmitter, channel, study.criterionDb - (load?.mostCostDb ?? 0));
  if (searched || clearKm <= radiusKm) return [];
  const { heightM = 0, altitudeM } = study.transmitter;
  if (sightKm(platform, altitudeM ?? heightRangeM(ground.window)[1] + heightM) <= radiusKm) return [];
  return [
    `${radar.name}: The zone closes within ${radiusKm} km, but a site in clear view could exceed the limit out to ${rounded(clearKm, 0)} km. Leave area.radiusKm out to have high ground there examined.`,
  ];
}
