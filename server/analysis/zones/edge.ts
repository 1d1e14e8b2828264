// Whether a zone is complete or may go on beyond the map, and the caveats that say so.
import { about, type Caveat, caveat } from "../../../terrain/caveat.js";
import { courseBetween, destination, wrapDeg } from "../../../terrain/geodesy.js";
import { heightRangeM } from "../../../terrain/profile.js";
import { surfaceModelCaveats } from "../../study/surface-model-caveats.js";
import { rangesByAzimuthKm } from "../contours/ranges.js";
import { sideDeg } from "../motion/leeway.js";
import { missingLandText } from "../scene/missing-land.js";
import type { Run } from "./plan.js";
import type { RadarMap, RadarZone } from "./radar-zone.js";
import type { Corridor } from "./radius/corridor.js";
import { isOpen, type Survey } from "./radius/radius.js";

export function withEdge(map: RadarMap, survey: Survey): RadarZone {
  const { plan, exclusion, worstCase, load } = map;
  const open = survey.corridors.filter((corridor) => isOpen(corridor, plan.radiusKm));
  const openAzimuths = rangesByAzimuthKm(exclusion.cutEdges, plan.platform.centre).map(
    (km) => km > 0 || load?.broken === true,
  );
  for (const corridor of open) {
    const [leftDeg, rightDeg] = azimuthsOf(corridor, map);
    for (let degree = Math.round(leftDeg); degree <= Math.round(rightDeg); degree++)
      openAzimuths[(degree + 720) % 360] = true;
  }
  return {
    ...map,
    survey,
    openAzimuths,
    exclusion: { ...exclusion, complete: open.length === 0 && !exclusion.truncated },
    worstCase: worstCase && { ...worstCase, complete: open.length === 0 && !worstCase.truncated },
  };
}

/** The range of azimuths, from the platform's centre, that holds the part of a corridor which the map leaves out. */
function azimuthsOf({ segment, azimuthDeg, spreadDeg, unexamined }: Corridor, { plan }: RadarMap): [number, number] {
  const { centre, moving } = plan.platform;
  if (!moving) return [azimuthDeg - spreadDeg, azimuthDeg + spreadDeg];
  const from = courseBetween(
    centre,
    destination(segment.radarState.position, azimuthDeg, unexamined ? 0 : plan.radiusKm),
  );
  const turnDeg = wrapDeg(from.azimuthDeg - azimuthDeg);
  const padDeg = spreadDeg + sideDeg({ slackKm: segment.slackKm, upM: 0, downM: 0 }, from.distanceKm);
  return [azimuthDeg + Math.min(0, turnDeg) - padDeg, azimuthDeg + Math.max(0, turnDeg) + padDeg];
}

export function edgeCaveats({ study }: Run, zone: RadarZone): Caveat[] {
  const { plan, ground, exclusion, survey, load } = zone;
  const { radiusKm, stopAtGaps } = plan;
  const said = (code: string, message: string, field: string): Caveat[] =>
    about(plan.platform.radar.name, [caveat(code, "may-understate", message, field)]);
  if (exclusion.complete) return [];
  if (load?.broken)
    return said(
      "truncated",
      "With the limit broken already, the exclusion zone is the whole map and goes on beyond it.",
      "sites",
    );
  const endsAtGaps = stopAtGaps && ground.missingLand !== undefined;
  if (exclusion.truncated) {
    const atRim = zone.rim.withSitesDb > study.criterionDb || !endsAtGaps;
    const edges = [atRim && `the radius of ${radiusKm} km`, endsAtGaps && "the terrain's edge"]
      .filter(Boolean)
      .join(" or ");
    const message = `The zone is truncated: it reaches ${edges} and goes on beyond, so its true area and range are greater.`;
    return said("truncated", message, atRim ? "area.radiusKm" : "terrain.sources");
  }
  const open = survey.corridors.filter((corridor) => isOpen(corridor, radiusKm));
  const farthestKm = (key: "reachKm" | "possibleKm"): number =>
    Math.ceil(open.reduce((far, one) => Math.max(far, one[key]), 0));
  const lacksLand = stopAtGaps && survey.ground.missingLand !== undefined;
  if (farthestKm("reachKm") > radiusKm || !lacksLand) {
    const advice = study.area.radiusKm === undefined ? "" : " Widen the radius, or let it be chosen for you.";
    const message = `The zone is not complete: beyond the radius of ${radiusKm} km, places out to ${farthestKm("possibleKm")} km could be over the limit.${advice}`;
    return said("incomplete", message, "area.radiusKm");
  }
  const message = `The zone is not complete: on land without heights, or behind it, places out to ${farthestKm("possibleKm")} km could be over the limit. Add terrain to have them examined.`;
  return said("incomplete", message, "terrain.sources");
}

/** Caveats about one radar's terrain, and about overload of its receiver. */
export function mapCaveats({ study }: Run, { plan, ground, terms, survey }: RadarZone): Caveat[] {
  const { radar, field } = plan.platform;
  const { altitudeM = Infinity } = study.transmitter;
  const own: Caveat[] = [];
  if (ground.missingLand !== undefined) {
    const effect = plan.stopAtGaps
      ? "The map ends there, and says nothing of the places in it or behind it"
      : "It is taken as flat at sea level, so its hills neither shield sites nor expose them";
    const message = `Within ${plan.radiusKm} km there is ${missingLandText(ground.missingLand)}. ${effect}.`;
    own.push(caveat("terrain-gap", plan.stopAtGaps ? "note" : "may-understate", message, "terrain.gaps"));
  } else if (!plan.stopAtGaps && survey.ground.missingLand !== undefined) {
    const message = `Beyond the map there is ${missingLandText(survey.ground.missingLand)}. It is taken as flat at sea level, so its hills were not examined.`;
    own.push(caveat("terrain-gap", "may-understate", message, "terrain.gaps"));
  }
  if ((radar.overloadThresholdDbm ?? Infinity) < terms.noiseDbm + study.criterionDb + terms.fdrDb) {
    const message =
      "This transmitter overloads the front end before it reaches the criterion, so places outside the zone may fail too. A review of sites checks both.";
    own.push(caveat("overload", "may-understate", message, `${field}.overloadThresholdDbm`));
  }
  if (ground.filledVoids > 0) {
    const message = `${ground.filledVoids} cells of the terrain had no height, and were filled from those around them.`;
    own.push(caveat("voids-filled", "note", message, "terrain.sources"));
  }
  const caveats = [...about(radar.name, own), ...ground.caveats, ...surfaceModelCaveats(study, ground)];
  if (altitudeM > heightRangeM(ground.window)[1]) return caveats;
  const message = `Where the ground rises above the transmitter's ${altitudeM} m, it is taken to fly just clear of it.`;
  return [...caveats, caveat("ground-above-transmitter", "note", message, "transmitter.altitudeM")];
}
