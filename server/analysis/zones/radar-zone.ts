import { heightRangeM } from "../../../terrain/profile.js";
import { iOverNDb, type LinkTerms, linkTerms } from "../../radio/link-budget.js";
import { type Contour, contourOf } from "../contours/contour.js";
import { farthestRangeKm, rangesByAzimuthKm } from "../contours/ranges.js";
import { missingLandText, refusal } from "../missing-land.js";
import { type Raster, rescaled } from "../raster/grid.js";
import type { LayerName } from "../raster/sector.js";
import { gainTowardRadar } from "../raster/steady-gain.js";
import type { Ground } from "../surroundings.js";
import { rounded } from "../wording.js";
import { loadGround, type Plan, type Run } from "./plan.js";
import { rasterise } from "./rasterise.js";
import { clearReachKm, horizonKm } from "./reach.js";

/** A contour, and how far it reaches from its radar. */
export interface Zone extends Contour {
  maxRangeKm: number;
}

/** One radar's part of a study. */
export interface RadarZone {
  plan: Plan;
  ground: Ground;
  terms: LinkTerms;
  iOverN: Raster;
  exclusion: Zone;
  /** From the platform's centre, for each whole degree. */
  separationKm: number[];
  /** Beside a zone drawn for a share of the scan. */
  worstCase?: Zone;
  /** Over 0.5 where the radar is in sight. */
  sight?: Raster;
  /** The highest EIRP toward the radar, in dBm, with its sign turned so that the strictest is the highest. */
  negatedEirp(): Raster;
  warnings: string[];
}

export async function radarZone(
  run: Run,
  plan: Plan,
  onFraction: (fraction: number) => void,
  withSight: boolean,
): Promise<RadarZone> {
  const { transmitter, criterionDb } = run.study;
  const { radar, centre, moving } = plan.platform;
  const ground = await loadGround(run, plan);
  const warnings = checkGaps(run, plan, ground);
  if ((transmitter.altitudeM ?? Infinity) <= heightRangeM(ground.window)[1]) {
    warnings.push(
      `Where the ground rises above the transmitter's ${transmitter.altitudeM} m, it is taken to fly just clear of it.`,
    );
  }

  const txGain = gainTowardRadar(transmitter);
  const layers: LayerName[] = ["coupling"];
  if (typeof txGain !== "number") layers.push("reception");
  if (withSight) layers.push("sight");
  const { rasters } = await rasterise(run, plan, ground, { radar, layers, onFraction });
  const terms = linkTerms(radar, transmitter);
  const offsetDb = iOverNDb(terms, 0);
  const iOverN = rescaled(rasters.coupling, 1, offsetDb);

  const places = plan.stances.list.map(({ position }) => position);
  const contour = await contourOf(iOverN, criterionDb);
  const separationKm = rangesByAzimuthKm(contour.geometry, centre);
  const exclusion = {
    ...contour,
    maxRangeKm: moving ? farthestRangeKm(contour.geometry, places) : Math.max(...separationKm),
  };

  let worstCase: Zone | undefined;
  if (radar.pointing.mode === "scan") {
    const worst = await rasterise(run, plan, ground, {
      radar: { ...radar, pointing: { mode: "worst" } },
      layers: ["coupling"],
    });
    const widest = await contourOf(rescaled(worst.rasters.coupling, 1, offsetDb), criterionDb);
    worstCase = { ...widest, maxRangeKm: farthestRangeKm(widest.geometry, places) };
  }

  const eirpOffsetDb = offsetDb - (terms.powerDbm - terms.txFeederLossDb) - criterionDb;
  return {
    ...{ plan, ground, terms, iOverN, exclusion, separationKm, worstCase, sight: rasters.sight, warnings },
    negatedEirp: () =>
      typeof txGain === "number"
        ? rescaled(rasters.coupling, 1, eirpOffsetDb - txGain)
        : rescaled(rasters.reception!, 1, eirpOffsetDb),
  };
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
export function edgeWarnings({ study }: Run, { plan, ground, exclusion }: RadarZone, searched: boolean): string[] {
  const { platform, radiusKm, channel } = plan;
  const { radar, topAltitudeM } = platform;
  if (exclusion.truncated) {
    const edge =
      ground.missingLand !== undefined && plan.stopAtGaps
        ? `the radius of ${radiusKm} km or the terrain's edge`
        : `the radius of ${radiusKm} km`;
    return [
      `${radar.name}: The zone is truncated: it reaches ${edge} and goes on beyond, so its true area and range are greater.`,
    ];
  }
  const clearKm = clearReachKm(radar, study.transmitter, channel, study.criterionDb);
  if (searched || clearKm <= radiusKm) return [];
  const { heightM = 0, altitudeM } = study.transmitter;
  const sightKm = horizonKm(topAltitudeM) + horizonKm(altitudeM ?? heightRangeM(ground.window)[1] + heightM);
  if (sightKm <= radiusKm) return [];
  return [
    `${radar.name}: The zone closes within ${radiusKm} km, but a site in clear view could exceed the limit out to ${rounded(clearKm, 0)} km. Leave area.radiusKm out to have high ground there examined.`,
  ];
}
