import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { linkTerms } from "../../radio/link-budget.js";
import { transmitterGain } from "../../radio/transmitter-gain.js";
import { position } from "../../study/quantities.js";
import type { Study } from "../../study/schema.js";
import { studyWarnings } from "../../study/study-warnings.js";
import { type Channel, channelOf, isAirPath, type Refractivity } from "../channel.js";
import { openClimate } from "../climate.js";
import { refusal } from "../missing-land.js";
import type { EngineOptions } from "../run-options.js";
import { type Platform, placeRadars } from "../stances/platform.js";
import { likelySlip } from "../stances/siting.js";
import { unwrapped } from "../stances/spot.js";
import type { Stances } from "../stances/stance.js";
import { type Surroundings, within } from "../surroundings.js";
import { placeText, rounded } from "../wording.js";
import { budgetOf, type Link, type PathBudget } from "./budget.js";
import { type DrawnProfile, drawnProfile } from "./drawn-profile.js";
import { type PathProfile, readProfile, type TracedPath, tracePath } from "./trace-path.js";

export interface PathOptions extends EngineOptions {
  /** Whether each path comes with its terrain profile. */
  profile?: boolean;
}

export interface PathReport {
  at: LonLat;
  criterionDb: number;
  /** One for each radar. */
  paths: (PathBudget & { profile?: DrawnProfile })[];
  warnings: string[];
}

/** The longest paths for which P.452 and our P.528 hold, as far as this product goes. */
export const LONGEST_PATH_KM = 1300;

const MOST_PLACES = 300;

/** The stances at which a single site is tried against a radar: as close together as a few hundred places allow. */
export function closeStances({ motion, radar }: Platform): Stances {
  let spacingKm = radar.spacingKm ?? 0.1;
  while (motion.placesAt(spacingKm) > (radar.spacingKm === undefined ? 1 : 10) * MOST_PLACES) spacingKm *= 1.25;
  return motion.stancesAt(spacingKm);
}

/** The whole link budget from one place to each radar, on its own profile. */
export async function computePaths(study: Study, at: LonLat, options: PathOptions = {}): Promise<PathReport> {
  const { error } = position.safeParse(at);
  if (error !== undefined) throw new InputError(error.issues[0].message, "at");
  const climateAt = await openClimate(study, options);
  return within(study, options, async (surroundings) => {
    const report: PathReport = { at, criterionDb: study.criterionDb, paths: [], warnings: [] };
    for (const platform of await placeRadars(study, surroundings)) {
      const { budget, drawn, warnings } = await worstPath({ study, surroundings, climateAt }, platform, at);
      report.paths.push(options.profile ? { ...budget, profile: drawn() } : budget);
      report.warnings.push(...warnings, ...platform.warnings);
    }
    return { ...report, warnings: [...new Set([...report.warnings, ...studyWarnings(study)])] };
  });
}

interface Setting {
  study: Study;
  surroundings: Surroundings;
  climateAt: (at: LonLat) => Refractivity;
}

interface WorstPath {
  budget: PathBudget;
  drawn: () => DrawnProfile;
  warnings: string[];
}

async function worstPath(
  { study, surroundings, climateAt }: Setting,
  platform: Platform,
  at: LonLat,
): Promise<WorstPath> {
  const { transmitter, criterionDb } = study;
  const { radar, centre } = platform;
  const site = unwrapped(at, centre[0]);
  const { list, slackKm } = closeStances(platform);
  const inRange = list.filter((stance) => courseBetween(stance.position, site).distanceKm <= LONGEST_PATH_KM);
  if (inRange.length === 0) {
    const cause = likelySlip(at, surroundings.extents) ?? "positions are longitude, then latitude";
    const distanceKm = rounded(courseBetween(centre, site).distanceKm, 0);
    throw new InputError(
      `${placeText(at)} is ${distanceKm} km from ${radar.name}, and paths end at ${LONGEST_PATH_KM} km; ${cause}`,
      "at",
    );
  }
  const reaches = [...new Set(inRange.map((stance) => stance.position))].map((from) => ({ from, to: site }));
  const ground = await surroundings.load(reaches, await surroundings.profileStepM(reaches));
  const link: Link = {
    radar,
    terms: linkTerms(radar, transmitter),
    txGain: transmitterGain(transmitter),
    criterionDb,
    slackKm,
  };
  const worstPointing: Link = { ...link, radar: { ...radar, pointing: { mode: "worst" } } };

  const warnings = [...ground.warnings];
  let worst: { budget: PathBudget; channel: Channel; profile: PathProfile; path: TracedPath } | undefined;
  let worstCaseDb = -Infinity;
  let gapAt: LonLat | undefined;
  for (const stance of inRange) {
    const profile = readProfile(ground, stance.position, site);
    gapAt ??= profile.gapAt;
    if (gapAt !== undefined && study.terrain.gaps !== "sea-level") {
      throw refusal(
        `the path from ${radar.name} to ${placeText(at)} meets land without heights at ${placeText(gapAt)}`,
        "choose another place",
      );
    }
    const channel = channelOf(study, transmitter, climateAt(profile.middle));
    checkAboveGround(channel, profile, at);
    const path = tracePath(channel, stance, profile);
    const budget = budgetOf(path, link);
    if (worst === undefined || budget.iOverNDb > worst.budget.iOverNDb) worst = { budget, channel, profile, path };
    if (radar.pointing.mode === "scan") worstCaseDb = Math.max(worstCaseDb, budgetOf(path, worstPointing).iOverNDb);
  }
  const { budget, channel, profile, path } = worst!;
  if (radar.pointing.mode === "scan") budget.worstCaseIOverNDb = worstCaseDb;
  if (budget.frontEndPowerDbm > (radar.overloadThresholdDbm ?? Infinity)) {
    warnings.push(
      `${radar.name}: ${rounded(budget.frontEndPowerDbm, 1)} dBm at its input overloads the front end, whose threshold is ${radar.overloadThresholdDbm} dBm.`,
    );
  }
  if (gapAt !== undefined)
    warnings.push(
      `${radar.name}: The path meets land without heights at ${placeText(gapAt)}, which is taken as flat at sea level.`,
    );
  if (isAirPath(channel, path.stance.flies))
    warnings.push(...path.p528!.warnings.map((warning) => `${radar.name}: ${warning}`));
  return { budget, drawn: () => drawnProfile(channel, profile, path), warnings };
}

function checkAboveGround({ transmitter }: Channel, { heightsM }: PathProfile, at: LonLat): void {
  const groundM = heightsM[heightsM.length - 1];
  if (!("altitudeM" in transmitter) || transmitter.altitudeM > groundM) return;
  throw new InputError(
    `${transmitter.altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level at ${placeText(at)}`,
    "transmitter.altitudeM",
  );
}
