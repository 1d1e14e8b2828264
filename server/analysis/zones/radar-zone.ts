import { iOverNDb, type LinkTerms, linkTerms } from "../../radio/link-budget.js";
import { gainTowardRadar } from "../../radio/pointing/transmitter-gain.js";
import type { Transmitter } from "../../radio/stations.js";
import type { Load } from "../aggregate/headroom.js";
import { type Contour, contourOf } from "../contours/contour.js";
import { farthestRangeKm, rangesByAzimuthKm } from "../contours/ranges.js";
import { atWorstPointing } from "../motion/state-gain.js";
import { NO_DATA, type Raster, rescaled } from "../raster/grid.js";
import type { LayerName } from "../raster/sector-task.js";
import type { Ground } from "../scene/surroundings.js";
import { type Envelope, envelopeOf } from "./envelope.js";
import type { MapGround } from "./map-ground.js";
import { placesOf, type Plan, type Run } from "./plan.js";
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
  /** How much of the radar's limit the study's existing sites use. */
  load?: Load;
  /** Of the transmitter alone. */
  iOverN: Raster;
  /** `iOverN` plus the penalty for existing sites: over the criterion where the sum of both would be. */
  withSites: Raster;
  exclusion: DrawnZone;
  /** The highest of `iOverN` and of `withSites` at the end of any ray. */
  rim: { iOverNDb: number; withSitesDb: number };
  /** The zone's range from the platform's centre, for each whole degree of azimuth. A row of a table has none. */
  separationKm: number[];
  /** How many positions were traced, and the widest gap between them. */
  envelope: Omit<Envelope, "rasters" | "rimsDb">;
  /** If the zone is for a share of the scan, the larger one for the worst pointing. */
  worstCase?: DrawnZone;
  /** Over 0 where a ray did not arrive, because it ended at land without heights. Other rays may give a value there. */
  cut?: Raster;
  /** Over 0.5 where the radar is in sight. */
  sight?: Raster;
  /** The EIRP toward the radar that would reach the criterion if Gr − L were 0 dB. */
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

interface MapRequest {
  load?: Load;
  sight: boolean;
  onFraction?: (fraction: number) => void;
}

/** Added to I/N where the limit is broken already, so that every place is over it. */
const NO_ROOM_DB = 5000;

export async function radarMap(
  run: Run,
  plan: Plan,
  { ground, hasGaps }: MapGround,
  request: MapRequest,
): Promise<RadarMap> {
  const { transmitter, criterionDb } = run.study;
  const { platform, channel, cellM, grid, stopAtGaps } = plan;
  const { radar } = platform;
  const { load, onFraction } = request;
  const drawing: Drawing = { radar, ground, channel, cellM, grid, stopAtGaps, load };

  // The rays give coupling, Gt + Gr − L. The rest of the budget is one offset for all cells.
  const terms = linkTerms(radar, transmitter);
  const offsetDb = iOverNDb(terms, 0);
  const noRoomDb = load?.broken ? NO_ROOM_DB : 0;
  const withSitesOffsetDb = offsetDb + noRoomDb;
  const levelFor = (one: Transmitter): number => criterionDb - (iOverNDb(linkTerms(radar, one), 0) + noRoomDb);
  const levelDb = levelFor(transmitter);
  const layers = layersFor(run, plan, request, hasGaps);
  const { rasters, rimsDb, ...envelope } = await envelopeOf(run, plan, drawing, {
    layers,
    levelDb,
    levelFor,
    onFraction,
  });
  const rasterOf = (layer: LayerName): Raster | undefined => rasters[layers.indexOf(layer)];
  const [coupling, rxCoupling, cut] = [rasterOf("coupling")!, rasterOf("rxCoupling"), rasterOf("cut")];
  // Without a cache nothing else needs the coupling raster, so I/N overwrites it.
  const iOverN = rescaled(coupling, 1, offsetDb, run.options.cache ? undefined : coupling.values);
  const withSites = load === undefined ? iOverN : rescaled(rasters[0], 1, withSitesOffsetDb);
  if (platform.moving) blankBehindGaps([iOverN, withSites], cut, { raster: withSites, overDb: criterionDb });

  const rim = { iOverNDb: rimsDb[layers.indexOf("coupling")] + offsetDb, withSitesDb: rimsDb[0] + withSitesOffsetDb };
  const exclusion = await zoneOf(plan, withSites, criterionDb, rim.withSitesDb);
  const scans = radar.pointing.mode === "scan" && !run.rows;
  const eirpDbm = terms.powerDbm - terms.txFeederLossDb;
  const eirpAtNoLossDbm = eirpDbm + levelDb;
  return {
    ...{ plan, ground, load, terms, iOverN, withSites, rim, exclusion, envelope, cut, eirpAtNoLossDbm },
    worstCase: scans ? await worstCaseZone(run, plan, drawing, withSitesOffsetDb, cut) : undefined,
    separationKm: run.rows ? [] : rangesByAzimuthKm(exclusion.outline, platform.centre),
    sight: rasterOf("sight"),
    maxEirp: () =>
      rxCoupling === undefined
        ? rescaled(iOverN, -1, eirpDbm + Number(gainTowardRadar(transmitter)) + criterionDb)
        : rescaled(rxCoupling, -1, eirpAtNoLossDbm),
  };
}

/** The rasters that a map needs from its rays. The zone is drawn from the first. */
function layersFor({ study, rows }: Run, plan: Plan, { load, sight }: MapRequest, hasGaps: boolean): LayerName[] {
  const layers: LayerName[] = load === undefined ? ["coupling"] : ["withSites", "coupling"];
  // With one gain on every path and no existing sites, the allowed EIRP follows from I/N alone.
  if (!rows && (typeof gainTowardRadar(study.transmitter) !== "number" || load !== undefined))
    layers.push("rxCoupling");
  if (sight) layers.push("sight");
  if (plan.stopAtGaps && hasGaps && (plan.platform.moving || study.radars.length > 1)) layers.push("cut");
  return layers;
}

/** For a radar that is judged over a share of its scan: the zone at its worst pointing. */
async function worstCaseZone(
  run: Run,
  plan: Plan,
  drawing: Drawing,
  offsetDb: number,
  cut?: Raster,
): Promise<DrawnZone> {
  const { criterionDb } = run.study;
  const aimed = { ...drawing, radar: atWorstPointing(drawing.radar) };
  const { rasters, rimsDb } = await envelopeOf(run, plan, aimed, {
    layers: ["withSites"],
    levelDb: criterionDb - offsetDb,
  });
  const raster = rescaled(rasters[0], 1, offsetDb);
  if (plan.platform.moving) blankBehindGaps([raster], cut, { raster, overDb: criterionDb });
  return zoneOf(plan, raster, criterionDb, rimsDb[0] + offsetDb);
}

async function zoneOf({ platform, cover }: Plan, raster: Raster, levelDb: number, rimDb: number): Promise<DrawnZone> {
  const contour = await contourOf(raster, levelDb);
  return {
    ...contour,
    // One position's rays may end over the limit inside the map, where the contour cannot show that they were cut.
    truncated: contour.truncated || (platform.moving && rimDb > levelDb),
    maxRangeKm: farthestRangeKm(contour.outline, placesOf(cover)),
  };
}

/** Empties, in place, the cells that `cut` marks, except where `known.raster` is over `known.overDb`. */
export function blankBehindGaps(rasters: Raster[], cut?: Raster, known?: { raster: Raster; overDb: number }): void {
  for (let i = 0; cut !== undefined && i < cut.values.length; i++) {
    if (cut.values[i] > 0 && !(known !== undefined && known.raster.values[i] > known.overDb))
      for (const { values } of rasters) values[i] = NO_DATA;
  }
}
