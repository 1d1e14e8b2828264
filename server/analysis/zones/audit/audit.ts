// The map checks itself: random places are traced on their own profiles, as `radarzone path` traces them.
import { type Caveat, caveat } from "../../../../terrain/caveat.js";
import type { LonLat } from "../../../../terrain/geodesy.js";
import { InputError } from "../../../../terrain/input-error.js";
import { rounded } from "../../../../terrain/numbers.js";
import { inWorkspace } from "../../../../terrain/workspace.js";
import type { Raster } from "../../raster/grid.js";
import { seededRandom } from "../../scene/random.js";
import { turnTaker } from "../../scene/run-options.js";
import { placeText, wrapped } from "../../scene/wording.js";
import { edgeShare } from "../doubt.js";
import type { Run } from "../plan.js";
import type { RadarZone } from "../radar-zone.js";
import { READ_MARGIN } from "../radius/radius.js";
import { strataOf, type Stratum } from "./places.js";
import { type PlaceJudge, placeJudges } from "./truth.js";

export interface AuditOptions {
  places?: number;
  seed?: number;
}

export interface AuditFigures {
  places: number;
  /** How many of the places are over the criterion. */
  interfering: number;
  /** The share of the interfering area that is inside the zone. */
  heldPercent: number;
  /** How far over the criterion the worst place outside the zone is; 0 if none is. */
  worstMissDb: number;
  /** How much larger the zone is than the interfering area. Null if there is a zone, but no place interfered. */
  excessPercent: number | null;
  seed: number;
  fallsShort: boolean;
}

export interface Audit extends AuditFigures {
  /** The share of the zone that is in cells at its edge, which may be only partly over the criterion. */
  edgeCellsPercent: number;
  /** Places outside the zone that are over the criterion, the worst first. */
  misses: { at: LonLat; iOverNDb: number }[];
}

const LEAST_HELD_PERCENT = 99.5;
const DEFAULT_PLACES = { fixed: 1000, moving: 250 };
/** One unlucky place can make a small sample fall short. The sample is then enlarged by this factor. */
const SECOND_LOOK = 4;
const PLACES_RANGE = [100, 1_000_000];
const MOST_MISSES = 20;
/** A stratum is given up if it takes this many tries to trace one place, as where land has no heights. */
const TRIES_PER_PLACE = 20;
/** The places of one batch share a copy of the ground. A cancellation waits for the batch's end. */
const BATCH_MS = 400;

/** `prefix` goes before an option's name in an error, such as "--" on the command line. */
export function checkAuditOptions({ places, seed }: AuditOptions = {}, prefix: string = ""): void {
  const [fewest, most] = PLACES_RANGE;
  if (places !== undefined && !(Number.isInteger(places) && places >= fewest && places <= most))
    throw new InputError(`must be a whole number from ${fewest} to ${most}, not ${places}`, `${prefix}places`);
  if (seed !== undefined && !(Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32))
    throw new InputError(`must be a whole number from 0 to ${2 ** 32 - 1}, not ${seed}`, `${prefix}seed`);
}

interface Tally {
  stratum: Stratum;
  tries: number;
  traced: number;
  over: Audit["misses"];
}

/** `withSites` is the raster from which the zone was drawn. */
export async function auditOf(
  run: Run,
  radars: RadarZone[],
  withSites: Raster,
  options: AuditOptions = {},
): Promise<Audit> {
  const { criterionDb } = run.study;
  const { places, seed = 1 } = options;
  const random = seededRandom(seed);
  // The map claims nothing beyond the radius of an incomplete zone, so no places are drawn there.
  const beyondKm = Math.max(
    ...radars.map(({ exclusion, plan, survey }) =>
      exclusion.complete ? READ_MARGIN * Math.max(survey.radiusKm, plan.radiusKm) - plan.radiusKm : 0,
    ),
  );
  const tallies = strataOf(withSites, criterionDb, beyondKm, random).map((stratum): Tally => ({
    stratum,
    tries: 0,
    traced: 0,
    over: [],
  }));
  const makers = radars.map((zone) => placeJudges(run, zone, random));
  const judges = (): PlaceJudge[] => makers.map((make) => make());
  const wanted = places ?? DEFAULT_PLACES[radars.some(({ plan }) => plan.platform.moving) ? "moving" : "fixed"];
  await traceUpTo(run, tallies, judges, wanted);
  if (places === undefined && auditFrom(tallies, criterionDb, seed).fallsShort)
    await traceUpTo(run, tallies, judges, SECOND_LOOK * wanted);
  return {
    ...auditFrom(tallies, criterionDb, seed),
    edgeCellsPercent: rounded(100 * edgeShare(withSites, criterionDb), 1),
  };
}

async function traceUpTo(
  { study, options }: Run,
  tallies: Tally[],
  newJudges: () => PlaceJudge[],
  places: number,
): Promise<void> {
  let traced = tallies.reduce((sum, tally) => sum + tally.traced, 0);
  /** Tries one more place, in the stratum that is furthest behind its share. False if none is left to try. */
  const tryOne = (judges: PlaceJudge[]): boolean => {
    const open = tallies.filter((tally) => tally.tries < TRIES_PER_PLACE * (tally.traced + 1));
    if (open.length === 0 || traced >= places) return false;
    const tally = open.reduce((a, b) => (b.traced / b.stratum.share < a.traced / a.stratum.share ? b : a));
    const at = tally.stratum.draw();
    // Inside the zone, one position over the limit is enough. Outside, the highest I/N is needed to size the miss.
    const enoughDb = tally.stratum.name === "inside" ? study.criterionDb : Infinity;
    const iOverNDb = judges.reduce(
      (highestDb, judge) => (highestDb > enoughDb ? highestDb : Math.max(highestDb, judge(at, enoughDb))),
      -Infinity,
    );
    tally.tries++;
    if (iOverNDb === -Infinity) return true;
    tally.traced++;
    traced++;
    if (iOverNDb > study.criterionDb) tally.over.push({ at: wrapped(at), iOverNDb });
    return true;
  };
  const takeTurn = turnTaker(options);
  for (let goesOn = true; goesOn;) {
    await takeTurn({ stage: "audit", fraction: traced / places });
    const endMs = performance.now() + BATCH_MS;
    inWorkspace(() => {
      const judges = newJudges();
      do goesOn = tryOne(judges);
      while (goesOn && performance.now() < endMs);
    });
  }
}

function auditFrom(tallies: Tally[], criterionDb: number, seed: number): Omit<Audit, "edgeCellsPercent"> {
  const overKm2 = (some: Tally[]): number =>
    some.reduce((sum, { stratum, tries, over }) => sum + (stratum.areaKm2 * over.length) / Math.max(1, tries), 0);
  const inside = tallies.filter(({ stratum }) => stratum.name === "inside");
  const misses = tallies
    .flatMap((tally) => (inside.includes(tally) ? [] : tally.over))
    .sort((a, b) => b.iOverNDb - a.iOverNDb);
  const [zoneKm2, interferingKm2] = [inside[0]?.stratum.areaKm2 ?? 0, overKm2(tallies)];
  const heldPercent = interferingKm2 === 0 ? 100 : Math.floor((10_000 * overKm2(inside)) / interferingKm2 + 1e-9) / 100;
  return {
    places: tallies.reduce((sum, { traced }) => sum + traced, 0),
    interfering: tallies.reduce((sum, { over }) => sum + over.length, 0),
    heldPercent,
    worstMissDb: misses.length === 0 ? 0 : rounded(misses[0].iOverNDb - criterionDb, 2),
    excessPercent: interferingKm2 > 0 ? rounded(100 * (zoneKm2 / interferingKm2 - 1), 1) : zoneKm2 > 0 ? null : 0,
    seed,
    fallsShort: heldPercent < LEAST_HELD_PERCENT,
    misses: misses.slice(0, MOST_MISSES).map(({ at: [lon, lat], iOverNDb }) => ({
      at: [rounded(lon, 7), rounded(lat, 7)],
      iOverNDb: rounded(iOverNDb, 2),
    })),
  };
}

export function auditCaveats({ fallsShort, heldPercent, worstMissDb, misses }: Audit): Caveat[] {
  if (!fallsShort) return [];
  const message = `The map falls short of its own check: the zone holds about ${heldPercent.toFixed(1)} % of the interfering area, where ${LEAST_HELD_PERCENT} % is the mark. The worst place outside it, at ${placeText(misses[0].at)}, is ${worstMissDb.toFixed(1)} dB over the limit. Judge a site near the zone on its own path, or draw the map on smaller cells.`;
  return [caveat("audit-short", "may-understate", message, "area.cellM")];
}
