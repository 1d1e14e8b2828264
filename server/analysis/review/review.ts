import { type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import type { Study } from "../../study/schema.js";
import type { CaseDetails } from "../../study/sites/case-details.js";
import type { SiteList } from "../../study/sites/site.js";
import { standInsOf } from "../../study/sites/stand-ins.js";
import { sourceOf } from "../../study/sites/study-sites.js";
import { caveatsForAnyTransmitter } from "../../study/study-caveats.js";
import { surfaceModelCaveats } from "../../study/surface-model-caveats.js";
import type { Steps } from "../aggregate/steps.js";
import { placeRadars } from "../motion/platform.js";
import { provenanceOf } from "../scene/provenance.js";
import { type EngineOptions, type Progress, turnTaker } from "../scene/run-options.js";
import { within } from "../scene/setting.js";
import type { Ground } from "../scene/surroundings.js";
import { gatherStations, type Station } from "../sites/gather-sites.js";
import { namesText, Notes } from "../sites/notes.js";
import { noteDoubts } from "../sites/site-caveats.js";
import { checkInRange } from "../sites/site-reaches.js";
import { withSettledTilts } from "../sites/site-tilts.js";
import { groundUsed, type Traced, traceSites, type TracingOptions } from "../sites/trace-sites.js";
import type { Application } from "./applications/application.js";
import { decideApplications } from "./applications/applications.js";
import { lowestOfferedGhz } from "./applications/free-ranges.js";
import { backdropOf } from "./backdrop.js";
import { type JudgedRadar, judgeRadar, remediesOf } from "./review-radar.js";
import type { RadarReview, Review, SiteProfile } from "./review-types.js";
import { gravest } from "./verdicts.js";

const MOST_PROFILES = 20;
const STINT_MS = 5;

/** Judges a list of sites against each of a study's radars, singly and summed with the study's existing sites. */
export async function computeReview(
  study: Study,
  list: SiteList,
  options: EngineOptions & TracingOptions = {},
  details: CaseDetails = {},
): Promise<Review> {
  const notes = new Notes();
  return within(study, options, async (setting) => {
    const { surroundings } = setting;
    const given = await gatherStations(setting, list, notes);
    if (given.length === 0) throw new InputError("there are none to review; give at least one", "sites");
    const platforms = await placeRadars(study, surroundings);
    checkInRange(given, study, surroundings);
    const stations = await withSettledTilts(setting, given, notes);
    const sites = stations.map(({ site }) => site);
    const judged: JudgedRadar[] = [];
    const profiles: SiteProfile[] = [];
    const grounds: Ground[] = [];
    const caveats = [...list.caveats, ...sourceOf(study.sites).caveats];
    for (const platform of platforms) {
      const traced = await traceSites(setting, platform, stations, notes, lowestOfferedGhz);
      if (traced.paths.every((path) => path === undefined)) {
        const message = `${platform.radar.name}: No site is within ${LONGEST_PATH_KM} km of it, so it is left out.`;
        caveats.push(caveat("radar-left-out", "note", message, platform.field));
        continue;
      }
      noteDoubts(study, traced, stations, notes);
      const subject = platform.radar.name;
      const radar = await paced(judgeRadar(traced, stations, study.criterionDb), { stage: "sum", subject }, options);
      if (radar.review.verdict !== "pass")
        radar.review.remedies = await paced(remediesOf(radar, stations), { stage: "remedies", subject }, options);
      profiles.push(...profilesOf(traced, radar.review, judged.length));
      judged.push(radar);
      grounds.push(groundUsed(traced));
      caveats.push(...platform.caveats, ...traced.ground.caveats, ...surfaceModelCaveats(study, traced.ground));
    }
    if (judged.length === 0) throw new InputError(`none is within ${LONGEST_PATH_KM} km of a radar`, "sites");
    const deciding = decideApplications(judged, stations);
    const { applications, grantedMarginsDb } = await paced(deciding, { stage: "applications" }, options);
    caveats.push(...lessThorough(applications));
    const radars = judged.map(({ review: { sites: results, ...figures } }, index) => ({
      ...figures,
      ...(applications.length > 0 && { grantedMarginDb: grantedMarginsDb[index] }),
      sites: results,
    }));
    const { product, models, terrain } = await provenanceOf(
      study,
      stations.map(({ transmitter }) => transmitter),
      grounds,
    );
    const json = {
      product,
      ...details,
      verdict: gravest(radars.map(({ verdict }) => verdict)),
      applications,
      fromStudy: standInsOf(sites, study.transmitter).map(({ quantity, value, sites: count }) => ({
        quantity,
        value,
        sites: count,
      })),
      leftOut: list.leftOut ?? [],
      criterionDb: study.criterionDb,
      radars,
      assumptions: assumptionsOf(study, stations),
      ...stated([...caveats, ...notes.caveats, ...caveatsForAnyTransmitter(study)]),
      models,
      terrain,
      study: withoutSites(study),
      sites,
    };
    const transmitters = stations.filter(({ site }) => site.status !== "existing").map((each) => each.transmitter);
    const backdrop = await backdropOf(surroundings, [
      ...judged.flatMap(({ traced }) => traced.radarStates.list.map(({ position }) => position)),
      ...sites.map(({ position }) => position),
    ]);
    return { json, profiles, transmitters, backdrop, windows: grounds.map(({ window }) => window) };
  });
}

/** Runs long work to its end. Between its steps, progress is reported and a cancellation can arrive. */
async function paced<Result>(
  steps: Steps<Result>,
  about: Omit<Progress, "fraction">,
  options: EngineOptions,
): Promise<Result> {
  const takeTurn = turnTaker(options);
  const progress = { ...about, fraction: 0 };
  for (;;) {
    await takeTurn({ ...progress });
    // Most steps are far shorter than an `await`.
    const start = performance.now();
    do {
      const step = steps.next();
      if (step.done) return step.value;
      progress.fraction = Math.min(1, Math.max(progress.fraction, step.value));
    } while (performance.now() - start < STINT_MS);
  }
}

function lessThorough(applications: Application[]): Caveat[] {
  const names = applications.filter(({ thorough }) => !thorough).map(({ name }) => name);
  const message = `The list is long, so for its later applications no turn or lowering is sought, and the free ranges and the power to spare may be smaller than they could be. Their decisions are not affected. Sites: ${namesText(names)}.`;
  return names.length === 0 ? [] : [caveat("applications-not-thorough", "note", message)];
}

function withoutSites(study: Study): Study {
  const copy: Study = { ...study };
  delete copy.sites;
  return copy;
}

/** Sites with at least 5 % of the worst sum come first, then those with the least margin. */
function profilesOf(traced: Traced, { sites }: RadarReview, radarIndex: number): SiteProfile[] {
  const stationIndices = traced.paths.flatMap((path, index) => (path ? [index] : []));
  const weightOf = (index: number): number => (sites[index].sharePercent >= 5 ? sites[index].sharePercent : 0);
  return [...sites.keys()]
    .sort((one, other) => weightOf(other) - weightOf(one) || sites[one].marginDb - sites[other].marginDb)
    .slice(0, MOST_PROFILES)
    .map((siteIndex) => ({ radarIndex, siteIndex, profile: traced.draw(stationIndices[siteIndex]) }));
}

/** What every review rests on, in words. */
function assumptionsOf({ propagation, radars }: Study, stations: Station[]): string[] {
  const period = propagation.timeBasis === "annual" ? "an average year" : "the worst month";
  const pulsed = stations.some(({ transmitter }) => transmitter.pulseWidthUs !== undefined);
  return [
    "Every site transmits at once, at its full power, and the powers add.",
    "The sum is taken for one pointing and one tuning of the radar at a time, through its main beam and side lobes; the highest that the radar can meet is judged.",
    `The paths are taken to fade together: each has the loss not exceeded for ${propagation.timePercent} % of ${period}, all at the same moment. That is cautious for a few strong sites, but the sum of many whose paths fade apart is not bounded by it.`,
    "What a site does not state is taken from the study's transmitter. Where neither gives an azimuth or a tilt, the site is aimed at the radar in that plane.",
    "A site's own verdict and highest power are for that site alone; the radar's verdict is for them all.",
    stations.some(({ site }) => site.status !== "existing") &&
      "Applications are decided in the list's order. Each is summed with the existing sites and with those before it, at the power granted to them. One that is left to the officer counts at the power at which it would plainly pass.",
    pulsed &&
      "Pulses enter the sum at their peaks, all at once. A pass needs the peaks to stay under the limit even if the rejection formulas are out by their known error; the mean never earns a pass.",
    pulsed &&
      "Pulses of 5 % duty cycle or more are held to the limit as continuous signals are. Rarer ones over it are judged case by case.",
    radars.some(({ wideIfMode }) => wideIfMode) &&
      "A radar with two IF modes is judged in each, and the worse counts. A site's own figures are for the mode that is worse for it.",
    radars.some(({ position }) => position === undefined) &&
      "A moving radar's worst position is searched for each site. The sum is taken at evenly spaced positions, with each site at its strongest around there, so it errs high.",
    radars.some(({ pointing }) => pointing.mode === "scan") &&
      "A radar's share of the scan applies to each site's own I/N. The sum is still the highest; over the limit for no more than that share, it is judged case by case.",
    radars.some(({ overloadThresholdDbm }) => overloadThresholdDbm !== undefined) &&
      "The overload check credits no filter, whatever a site's frequency.",
  ].filter((text) => typeof text === "string");
}
