import type { Caveat } from "../../terrain/caveat.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { rounded } from "../../terrain/numbers.js";
import { type Grid, NO_DATA } from "../analysis/raster/grid.js";
import { isAirPath } from "../analysis/scene/channel.js";
import { type Provenance, provenanceOf } from "../analysis/scene/provenance.js";
import { wrapped } from "../analysis/scene/wording.js";
import type { AuditFigures } from "../analysis/zones/audit/audit.js";
import type { Cover } from "../analysis/zones/cover.js";
import type { RadarZone, Zone } from "../analysis/zones/radar-zone.js";
import type { Zones } from "../analysis/zones/zones.js";
import { channelOverlapPercent } from "../radio/receivers/receiver.js";
import { flies } from "../radio/stations.js";
import type { Study } from "../study/schema.js";
import type { Boundary, BoundaryFigures } from "./boundary.js";
import { transmitterText } from "./report/parts/station-text.js";

export interface ZoneFigures {
  thresholdDb: number;
  areaKm2: number;
  /** From the radar; from the nearest of its positions, if it moves. */
  maxRangeKm: number;
  /** Whether the zone reaches the edge of what was computed, and so goes on beyond it. */
  truncated: boolean;
  /** True only if no place outside what was computed can be over the criterion. */
  complete: boolean;
}

export type ContourFigures = Pick<ZoneFigures, "thresholdDb" | "areaKm2" | "truncated">;

export interface RadarSummary extends ZoneFigures {
  name: string;
  model: "P.452-18" | "P.528-5";
  /** The radar's position, or the middle of its route or area. Separations by azimuth are measured from here. */
  centre: LonLat;
  /** The antenna at its highest, above sea level. */
  altitudeM: number;
  radiusKm: number;
  profileStepM: number;
  deltaN: number;
  n0: number;
  noiseDbm: number;
  /** The interference at which I/N reaches the criterion. */
  thresholdDbm: number;
  fdrDb: number;
  /**
   * For a moving radar: how many positions were traced, and the widest gap between them. `widenedByKm` is always 0. The
   * zone is drawn on cells of `cellM`; away from the zone, cells share the highest value in a square of `outerCellM`.
   */
  envelope?: { positions: number; spacingKm: number; widenedByKm: number; cellM: number; outerCellM: number };
  /** The existing sites that the zone allows for. If they already break the limit, the zone is the whole map. */
  existingSites?: { count: number; aggregateIOverNDb: number; limitBroken: boolean };
  /** The zone at the radar's worst pointing. Present when the main zone is for a share of the scan. */
  worstCase?: ZoneFigures;
  /** For a hopping radar. For information only: the zone assumes that the radar is on the transmitter's channel. */
  channelOverlapPercent?: number;
}

export interface ZonesSummary extends ZoneFigures, Cover, Provenance {
  /** The transmitter that the zone is for, in words. */
  transmitter: string;
  /** Present on a quick look at coarser cells than the study's. */
  draft?: true;
  /** Present if the zone is kept to land or to polygons. The radars' own figures and the contours stay whole. */
  clip?: { to: "land" | "polygons"; wholeAreaKm2: number };
  /** Present if a boundary was asked for. */
  boundary?: BoundaryFigures;
  /** The check of the map against places traced on their own profiles. A draft has none. */
  audit?: AuditFigures;
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
  radars: RadarSummary[];
  contours: ContourFigures[];
  raster: Grid & { cellM: number; noData: number };
  /** With every default, and the radius and cell that were chosen. */
  study: Study;
}

export function figuresOf({ thresholdDb, areaKm2, maxRangeKm, truncated, complete }: Zone): ZoneFigures {
  return { thresholdDb, areaKm2: rounded(areaKm2, 4), maxRangeKm: rounded(maxRangeKm, 3), truncated, complete };
}

export function auditFiguresOf(audit: AuditFigures): AuditFigures {
  const { places, interfering, heldPercent, worstMissDb, excessPercent, seed, fallsShort } = audit;
  return { places, interfering, heldPercent, worstMissDb, excessPercent, seed, fallsShort };
}

export async function summaryOf(zones: Zones, boundary?: Boundary): Promise<ZonesSummary> {
  const { study, radars, cellM, audit, clip, caveats, warnings } = zones;
  const radii = new Set(radars.map(({ plan }) => plan.radiusKm));
  // The returned study must run again. With `gaps: "refuse"`, a stated radius that covers missing land would not.
  const statesRadius =
    radii.size === 1 && !(study.terrain.gaps === "refuse" && radars.some(({ ground }) => ground.missingLand));
  return {
    ...(zones.draft && { draft: true }),
    transmitter: transmitterText(study.transmitter),
    ...figuresOf(zones.exclusion),
    ...(clip && { clip: { to: clip.to, wholeAreaKm2: rounded(clip.whole.areaKm2, 4) } }),
    ...(boundary && { boundary: boundary.figures }),
    ...(audit && { audit: auditFiguresOf(audit) }),
    caveats,
    warnings,
    ...zones.cover,
    radars: radars.map((zone) => radarSummary(study, zone)),
    contours: zones.contours.map(({ thresholdDb, areaKm2, truncated }) => ({
      thresholdDb,
      areaKm2: rounded(areaKm2, 4),
      truncated,
    })),
    raster: { ...zones.iOverN.grid, cellM, noData: NO_DATA },
    ...(await provenanceOf(study, [study.transmitter], zones.grounds)),
    study: { ...study, area: { ...(statesRadius && { radiusKm: [...radii][0] }), cellM } },
  };
}

function radarSummary(study: Study, zone: RadarZone): RadarSummary {
  const { plan, ground, terms, exclusion, worstCase, load } = zone;
  const { platform, channel, cellM } = plan;
  const { radar } = platform;
  const overlapPercent = channelOverlapPercent(radar, study.transmitter);
  const envelope = {
    positions: zone.envelope.positions,
    spacingKm: rounded(zone.envelope.spacingKm, 3),
    widenedByKm: 0,
    cellM,
    outerCellM: zone.envelope.outerCellM,
  };
  return {
    name: radar.name,
    ...figuresOf(exclusion),
    model: isAirPath(channel, flies(radar)) ? "P.528-5" : "P.452-18",
    centre: wrapped(platform.centre),
    altitudeM: rounded(platform.topAltitudeM, 1),
    radiusKm: plan.radiusKm,
    profileStepM: rounded(ground.recipe.stepM, 1),
    deltaN: channel.conditions.deltaN,
    n0: channel.conditions.n0,
    noiseDbm: rounded(terms.noiseDbm, 3),
    thresholdDbm: rounded(terms.noiseDbm + study.criterionDb, 3),
    fdrDb: rounded(terms.fdrDb, 3),
    ...(platform.moving && { envelope }),
    ...(load && {
      existingSites: {
        count: load.sites,
        aggregateIOverNDb: rounded(load.aggregateIOverNDb, 3),
        limitBroken: load.broken,
      },
    }),
    ...(worstCase && { worstCase: figuresOf(worstCase) }),
    ...(overlapPercent !== undefined && { channelOverlapPercent: rounded(overlapPercent, 2) }),
  };
}
