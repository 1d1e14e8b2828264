// Reviews on the open ocean, which needs no terrain.
import { computePaths } from "../../../../server/analysis/path/paths.js";
import { computeReview } from "../../../../server/analysis/review/review.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { inlineSites } from "../../../../server/study/sites/inline-sites.js";
import { destination } from "../../../../terrain/geodesy.js";

export const HOME = [-40, 30] as const;
export const TRANSMITTER = { frequencyGhz: 16, powerDbm: 0, bandwidthMhz: 20, heightM: 30 };

export function studyOf(radar = {}, rest = {}) {
  const place = "route" in radar ? {} : { position: HOME };
  return parseStudy({ radars: [{ name: "R", system: 5, ...place, ...radar }], transmitter: TRANSMITTER, ...rest });
}

/** A site whose power gives it this I/N alone, by `radarzone path`. */
export async function siteAt(
  study,
  name: string,
  azimuthDeg: number,
  levelDb: number,
  { km = 20, status, ...values } = {} as never,
) {
  const position = destination(HOME, azimuthDeg, km);
  const { paths } = await computePaths({ ...study, transmitter: { ...study.transmitter, ...values } }, position);
  return {
    name,
    position,
    ...(status && { status }),
    ...values,
    powerDbm: paths[0].powerDbm + levelDb - paths[0].iOverNDb,
  };
}

export async function reviewOf(study, sites, options = {}) {
  return (await computeReview(study, inlineSites(sites), options)).json;
}

export async function radarOf(study, sites) {
  return (await reviewOf(study, sites)).radars[0];
}
