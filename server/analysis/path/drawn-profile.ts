import { rounded } from "../../../terrain/numbers.js";
import { SEA } from "../../../terrain/surface.js";
import { bullingtonPoint, CLEAR_NU, withClutter } from "../../propagation/bullington.js";
import type { PropagationChannel } from "../scene/channel.js";
import { mediumOf, type PathProfile, type TracedPath } from "./trace-path.js";

/** What a chart of a path needs. The points are `stepKm` apart, from the radar to the transmitter. */
export interface DrawnProfile {
  stepKm: number;
  /** The surface above sea level. */
  heightsM: number[];
  /** Above the surface, where the study has land cover. */
  clutterM?: number[];
  sea: boolean[];
  /** On an Earth of this effective radius the ray is straight, from the radar's altitude to the site's. */
  earthRadiusKm: number;
  sightAltitudesM: [number, number];
  wavelengthM: number;
  /** The point that cuts most deeply into the first Fresnel zone, if it causes any loss. */
  obstacleIndex?: number;
}

export function drawnProfile(channel: PropagationChannel, profile: PathProfile, path: TracedPath): DrawnProfile {
  const { wavelengthM, medianRadiusKm } = mediumOf(channel);
  const { stepKm, heightsM, clutterM, zones } = profile;
  const toDecimetres = (values: Float64Array): number[] => Array.from(values, (metres) => rounded(metres, 1));
  const ground = {
    stepKm,
    heightsM: toDecimetres(heightsM),
    clutterM: clutterM && toDecimetres(clutterM),
    sea: Array.from(zones, (zone) => zone === SEA),
    wavelengthM,
  };
  if (path.p528 !== undefined) {
    const { earthRadiusKm, sightAltitudesM, obstacleIndex } = path.p528;
    return { ...ground, earthRadiusKm, sightAltitudesM, obstacleIndex };
  }
  const distancesKm = heightsM.map((_, index) => index * stepKm);
  const { nu, worstIndex } = bullingtonPoint(distancesKm, withClutter(distancesKm, heightsM, clutterM), {
    startAltitudeM: path.radarAltitudeM,
    endAltitudeM: path.txAltitudeM,
    earthRadiusKm: medianRadiusKm,
    wavelengthM,
  });
  return {
    ...ground,
    earthRadiusKm: medianRadiusKm,
    sightAltitudesM: [path.radarAltitudeM, path.txAltitudeM],
    obstacleIndex: nu > CLEAR_NU ? worstIndex : undefined,
  };
}
