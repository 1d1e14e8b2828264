import { about, type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import { linkTerms } from "../../radio/link-budget.js";
import { transmitterGain } from "../../radio/pointing/transmitter-gain.js";
import { position } from "../../study/quantities.js";
import type { Study } from "../../study/schema.js";
import { studyCaveats } from "../../study/study-caveats.js";
import { surfaceModelCaveats } from "../../study/surface-model-caveats.js";
import { unwrapped } from "../motion/checkpoint.js";
import { placeRadars, type Platform } from "../motion/platform.js";
import { likelySlip } from "../motion/siting.js";
import { channelOf, type PropagationChannel } from "../scene/channel.js";
import { refusal } from "../scene/missing-land.js";
import type { EngineOptions } from "../scene/run-options.js";
import { type Setting, within } from "../scene/setting.js";
import { placeText } from "../scene/wording.js";
import type { PathBudget } from "./budget.js";
import { type DrawnProfile, drawnProfile } from "./drawn-profile.js";
import { filterFloorCaveats } from "./filter-floor.js";
import { closeStates, PositionSearch, searchWidthKm, startsOf, worstBudget, worstPathOf } from "./position-search.js";
import { airPathCaveats, type PathProfile, readProfile, tracePath } from "./trace-path.js";

export interface PathOptions extends EngineOptions {
  /** Whether each path comes with its terrain profile. */
  profile?: boolean;
}

/** For how much of the time a path is over the criterion, with the weather, the scan and the hops together. */
export interface TimeShare {
  overLimitPercent: number;
  /** For 95 % confidence. */
  overLimitIntervalPercent: [number, number];
}

export interface PathReport {
  at: LonLat;
  criterionDb: number;
  /** One for each radar. */
  paths: (PathBudget & { profile?: DrawnProfile; timeShare?: TimeShare })[];
  caveats: Caveat[];
  warnings: string[];
}

/** The whole link budget from one place to each radar, on its own profile. */
export async function computePaths(study: Study, at: LonLat, options: PathOptions = {}): Promise<PathReport> {
  const { error } = position.safeParse(at);
  if (error !== undefined) throw new InputError(error.issues[0].message, "at");
  return within(study, options, async (setting) => {
    const paths: PathReport["paths"] = [];
    const all: Caveat[] = [];
    for (const platform of await placeRadars(study, setting.surroundings)) {
      const { budget, drawn, caveats } = await worstPath(setting, platform, at);
      paths.push(options.profile ? { ...budget, profile: drawn() } : budget);
      all.push(...caveats, ...platform.caveats);
    }
    return { at, criterionDb: study.criterionDb, paths, ...stated([...all, ...studyCaveats(study)]) };
  });
}

interface WorstPath {
  budget: PathBudget;
  drawn: () => DrawnProfile;
  caveats: Caveat[];
}

async function worstPath(
  { study, surroundings, climateAt }: Setting,
  platform: Platform,
  at: LonLat,
): Promise<WorstPath> {
  const { transmitter, criterionDb } = study;
  const { radar, centre } = platform;
  const site = unwrapped(at, centre[0]);
  const radarStates = closeStates(platform);
  const inRange = radarStates.list.filter(
    (radarState) => courseBetween(radarState.position, site).distanceKm <= LONGEST_PATH_KM,
  );
  if (inRange.length === 0) {
    const cause = likelySlip(at, surroundings.extents) ?? "positions are longitude, then latitude";
    const distanceKm = rounded(courseBetween(centre, site).distanceKm, 0);
    throw new InputError(
      `${placeText(at)} is ${distanceKm} km from ${radar.name}, and paths end at ${LONGEST_PATH_KM} km; ${cause}`,
      "at",
    );
  }
  const widthKm = searchWidthKm(radarStates);
  const reaches = [...new Set(inRange.map((radarState) => radarState.position))].map((from) => ({
    from,
    to: site,
    widthKm,
  }));
  const ground = await surroundings.load(reaches);
  const channelOver = ({ middle }: PathProfile): PropagationChannel => channelOf(study, transmitter, climateAt(middle));
  const [terms, txGain] = [linkTerms(radar, transmitter), transmitterGain(transmitter, radar)];

  let gapAt: LonLat | undefined;
  const starts = startsOf(platform.motion, radarStates);
  const found = new PositionSearch(radar, starts, ground).finder(site)(txGain, (radarState, profile) => {
    gapAt ??= profile.gapAt;
    if (gapAt !== undefined && study.terrain.gaps !== "sea-level") {
      throw refusal(
        `the path from ${radar.name} to ${placeText(at)} meets land without heights at ${placeText(gapAt)}`,
        "choose another place",
      );
    }
    const channel = channelOver(profile);
    checkAboveGround(channel, profile, at);
    return tracePath(channel, radarState, profile);
  });
  const path = worstPathOf(found);
  const budget = worstBudget(found, { radar, terms, txGain, transmitter, criterionDb });
  const caveats = [...airPathCaveats(path), ...filterFloorCaveats(radar, transmitter, budget, platform.field)];
  if (budget.frontEndPowerDbm > (radar.overloadThresholdDbm ?? Infinity)) {
    const message = `${rounded(budget.frontEndPowerDbm, 1)} dBm at its input overloads the front end, whose threshold is ${radar.overloadThresholdDbm} dBm.`;
    caveats.push(caveat("overload", "may-understate", message, `${platform.field}.overloadThresholdDbm`));
  }
  if (gapAt !== undefined) {
    const message = `The path meets land without heights at ${placeText(gapAt)}, which is taken as flat at sea level.`;
    caveats.push(caveat("terrain-gap", "may-understate", message, "terrain.gaps"));
  }
  const drawn = (): DrawnProfile => {
    const profile = readProfile(ground, path.radarState.position, site);
    return drawnProfile(channelOver(profile), profile, path);
  };
  return {
    budget,
    drawn,
    caveats: [...about(radar.name, caveats), ...ground.caveats, ...surfaceModelCaveats(study, ground)],
  };
}

function checkAboveGround({ transmitter }: PropagationChannel, { heightsM }: PathProfile, at: LonLat): void {
  const groundM = heightsM[heightsM.length - 1];
  if (!("altitudeM" in transmitter) || transmitter.altitudeM > groundM) return;
  throw new InputError(
    `${transmitter.altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level at ${placeText(at)}`,
    "transmitter.altitudeM",
  );
}
