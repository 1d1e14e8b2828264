// Finds the rows of a long list that cannot matter. A site's bound is its I/N in free space, strengthened as far as
// the models allow, with its beam and the radar's aimed at each other.
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { type LonLat, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { leastLossAt1KmDb, LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import { frontEndPowerDbm, iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { radarPattern } from "../../radio/pointing/radar-gain.js";
import type { Radar } from "../../radio/stations.js";
import type { Study } from "../schema.js";
import { siteTransmitter } from "./site-transmitter.js";
import type { Site } from "./site.js";

/** A site may go if its bound is this far under the limit. Off tune less is asked, since a real filter has no floor. */
const MARGIN_DB = { distance: 40, frequency: 10 };
/** Off tune means that the radar's filter takes off at least this much. */
const OFF_TUNE_DB = 40;
/** The bounds' sum is negligible up to this share of the limit, which is 0.04 dB. */
const NEGLIGIBLE = 0.01;
/** The Earth's least radius of curvature, so that no distance is overstated. */
const LEAST_RADIUS_KM = 6335;

export interface Screened {
  /** Why the site may be left out, if it may. */
  reason?: "too-far" | "frequency" | "distance";
  /** Its bound, as a share of the limit. */
  share: number;
  /** What keeps it from being reviewed, if anything does. */
  fault?: string;
}

export type Screen = (site: Site) => Screened;

function kmBetween([lon, lat]: LonLat, [otherLon, otherLat]: LonLat): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS_PER_DEGREE) / 2) ** 2;
  const across =
    Math.cos(lat * RADIANS_PER_DEGREE) * Math.cos(otherLat * RADIANS_PER_DEGREE) * haversine(lon - otherLon);
  return 2 * LEAST_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine(lat - otherLat) + across)));
}

/** A lower bound on the distance to wherever a radar can be. */
function distanceTo({ position, route, operatingArea }: Radar): (place: LonLat) => number {
  const points = position
    ? [position]
    : (route?.coordinates ?? operatingArea!.coordinates[0]).map(([lon, lat]): LonLat => [lon, lat]);
  const middle = points[points.length >> 1];
  // A tenth more allows for edges that bulge between their corners.
  const roamKm = 1.1 * points.reduce((far, point) => Math.max(far, kmBetween(middle, point)), 0);
  return (place) => Math.max(0.01, kmBetween(middle, place) - roamKm);
}

export function screenFor(study: Study): Screen {
  const radars = study.radars.map((radar) => ({
    radar,
    kmTo: distanceTo(radar),
    peakDbi: radarPattern(radar).peakDbi,
  }));
  const lossesDb = new Map<number, number>();
  /** At the next lower of some round frequencies. */
  const lossAt1KmDb = (frequencyGhz: number): number => {
    const step = Math.floor(20 * Math.log10(frequencyGhz));
    const conditions = {
      ...study.propagation,
      polarisation: "vertical" as const,
      frequencyGhz: Math.max(0.1, 10 ** (step / 20)),
    };
    return lossesDb.get(step) ?? lossesDb.set(step, leastLossAt1KmDb(conditions)).get(step)!;
  };
  return (site) => {
    const distancesKm = radars.map(({ kmTo }) => kmTo(site.position));
    if (Math.min(...distancesKm) > LONGEST_PATH_KM) return { reason: "too-far", share: 0 };
    // The gain in a pattern file is not known yet.
    if (site.antenna?.file !== undefined) return { share: 0 };
    let fault: string | undefined;
    const transmitter = siteTransmitter(
      site,
      study,
      (key, message) => (fault ??= `${key} ${message}`),
      () => undefined,
    );
    let [share, byDistance, byEither] = [0, true, true];
    radars.forEach(({ radar, peakDbi }, index) => {
      const terms = linkTerms(radar, transmitter);
      const couplingDb =
        transmitter.antenna.gainDbi +
        peakDbi -
        lossAt1KmDb(transmitter.frequencyGhz) -
        20 * Math.log10(distancesKm[index]);
      const overDb = iOverNDb(terms, couplingDb) + terms.peakUncertaintyDb - study.criterionDb;
      // No filter comes before the front end.
      const overloadDb = frontEndPowerDbm(terms, couplingDb) - (radar.overloadThresholdDbm ?? Infinity);
      const isFar = overDb < -MARGIN_DB.distance;
      const isOffTune = terms.ofrDb >= OFF_TUNE_DB && overDb < -MARGIN_DB.frequency;
      byEither &&= (isFar || isOffTune) && overloadDb < -MARGIN_DB.distance;
      byDistance &&= !isOffTune;
      share = Math.max(share, 10 ** (Math.max(overDb, overloadDb) / 10));
    });
    return { reason: byEither ? (byDistance ? "distance" : "frequency") : undefined, share, fault };
  };
}

/** Says what the sites that were left out by their bounds could add together. */
export function screenCaveats(share: number): Caveat[] {
  if (share === 0) return [];
  const each = `Each site left out by frequency or distance is at least ${MARGIN_DB.frequency} dB under the limit, even in free space with both beams aligned.`;
  return [
    share <= NEGLIGIBLE
      ? caveat("list-screened", "note", `${each} Together they could add at most 0.04 dB at the limit.`)
      : caveat("list-screened", "may-understate", `${each} No bound shows that their sum is negligible too.`),
  ];
}
