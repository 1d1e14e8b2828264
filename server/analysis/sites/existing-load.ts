import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { ifModes } from "../../radio/receivers/receiver.js";
import type { Transmitter } from "../../radio/stations.js";
import { sourceOf } from "../../study/sites/study-sites.js";
import { type Measure, type Scene, sumOf, worstSum } from "../aggregate/aggregate.js";
import { sweepOf } from "../aggregate/beam.js";
import type { BeamSum } from "../aggregate/beam-sum.js";
import { bandOf } from "../aggregate/channels.js";
import { costDb, costPatches, costStrips, type Spent } from "../aggregate/cost-patches.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import type { Load } from "../aggregate/headroom.js";
import { type Measures, measuresByMode } from "../aggregate/measures.js";
import type { Platform } from "../motion/platform.js";
import type { Setting } from "../scene/setting.js";
import type { Ground } from "../scene/surroundings.js";
import { gatherStations } from "./gather-sites.js";
import { Notes } from "./notes.js";
import { noteDoubts } from "./site-caveats.js";
import { checkInRange } from "./site-reaches.js";
import { withSettledTilts } from "./site-tilts.js";
import { groundUsed, traceSites } from "./trace-sites.js";

export interface ExistingLoad {
  /** Absent if no existing site is within range. */
  load?: Load;
  /** The terrain that was read for the sites' paths. */
  grounds: Ground[];
  caveats: Caveat[];
}

/** What the study's existing sites leave of one radar's limit. */
export async function existingLoad(setting: Setting, platform: Platform): Promise<ExistingLoad> {
  const { study } = setting;
  const { radar } = platform;
  const notes = new Notes();
  const stations = await withSettledTilts(setting, await gatherStations(setting, { sites: [] }, notes), notes);
  const listCaveats = sourceOf(study.sites).caveats;
  if (stations.length === 0) return { grounds: [], caveats: [...listCaveats, ...notes.caveats] };
  checkInRange(stations, study, setting.surroundings);
  const traced = await traceSites(setting, platform, stations, notes);
  const { scene } = traced;
  const transmitters = stations.map(({ transmitter }) => transmitter);
  const modes = measuresByMode(radar, transmitters);
  const totalOf = (measure: Measure): number => worstSum(scene, measure)?.total ?? 0;
  const limit = ratioOf(study.criterionDb);
  const spent = modes.map(({ cautious }): Spent => ({ most: totalOf(cautious), limit }));
  if (spent[0].most === 0) return { grounds: [], caveats: [...listCaveats, ...notes.caveats] };
  noteDoubts(study, traced, stations, notes);

  const peaks = modes.map(({ peak, cautious }, mode) => (peak === cautious ? spent[mode].most : totalOf(peak)));
  const aggregateIOverNDb = decibelsOf(Math.max(...peaks));
  const broken = spent.some(({ most }) => most >= limit);
  const caveats = [...listCaveats, ...traced.ground.caveats, ...notes.caveats];
  if (broken) {
    const how = modes[0].pulsed.includes(true)
      ? ", counting pulses at their peaks and the error of their formulas"
      : "";
    const message = `${radar.name}: The existing sites already break the limit${how}, with an I/N of ${aggregateIOverNDb.toFixed(2)} dB, so one more passes nowhere. A review of the sites shows what would restore it.`;
    caveats.unshift(caveat("limit-already-broken", "may-understate", message, "sites"));
  }
  const load: Load = {
    aggregateIOverNDb,
    broken,
    sites: traced.paths.filter(Boolean).length,
    ...(broken ? level(0) : costsOverModes(scene, modes, [...transmitters, study.transmitter], spent)),
    txGainDbi: study.transmitter.antenna.gainDbi,
  };
  return { load, grounds: [groundUsed(traced)], caveats };
}

type Costs = Pick<Load, "leastCostDb" | "mostCostDb" | "patches">;

function level(levelDb: number): Costs {
  return { leastCostDb: levelDb, mostCostDb: levelDb, patches: [] };
}

/**
 * The last of `transmitters` is the new one. Its map is drawn for the IF mode in which its I/N is highest, so another
 * mode's costs are lowered by as much as its I/N is lower in that mode.
 */
function costsOverModes(scene: Scene, modes: Measures[], transmitters: Transmitter[], spent: Spent[]): Costs {
  const radars = ifModes(scene.radar);
  const ownDb = radars.map((radar) => iOverNDb(linkTerms(radar, transmitters.at(-1)!), 0));
  const byMode = radars.map((radar, mode) =>
    lessened(
      costsOf({ ...scene, radar }, modes[mode].cautious, transmitters, spent[mode]),
      Math.max(...ownDb) - ownDb[mode],
    ),
  );
  const leastCostDb = Math.max(...byMode.map((costs) => costs.leastCostDb));
  return {
    leastCostDb,
    mostCostDb: Math.max(...byMode.map((costs) => costs.mostCostDb)),
    patches: byMode
      .flatMap(({ patches }) => patches.filter((patch) => patch[4] > leastCostDb))
      .sort((one, other) => one[0] - other[0]),
  };
}

function lessened({ leastCostDb, mostCostDb, patches }: Costs, byDb: number): Costs {
  return {
    leastCostDb: leastCostDb - byDb,
    mostCostDb: mostCostDb - byDb,
    patches: patches.map(([azimuthDeg, elevationDeg, sideDeg, upDeg, levelDb]) => [
      azimuthDeg,
      elevationDeg,
      sideDeg,
      upDeg,
      levelDb - byDb,
    ]),
  };
}

/** The costs in one IF mode. */
function costsOf(scene: Scene, { levelsDb }: Measure, transmitters: Transmitter[], spent: Spent): Costs {
  const { radar, sightings } = scene;
  const topDb = costDb(Infinity, spent);
  // A scan sector that turns with a route has no fixed gain in any direction, so all get the highest cost.
  if (sightings.some(({ radarState }) => sweepOf(radar, radarState.course).spanDeg !== sweepOf(radar).spanDeg))
    return level(topDb);
  const band = bandOf(radar, transmitters);
  function* sums(): Generator<BeamSum> {
    for (const seen of sightings) yield sumOf(scene, seen, { band, levelsDb }, spent.limit - spent.most);
  }
  const wanted = band.channels[band.channelOf.at(-1)!];
  const fine = sightings.length === 1 ? costPatches([...sums()][0], wanted, spent) : undefined;
  const { leastCostDb, patches } = fine ?? costStrips(sums(), spent);
  const mostCostDb = Math.min(
    topDb,
    patches.reduce((most, patch) => Math.max(most, patch[4]), leastCostDb),
  );
  if (leastCostDb >= mostCostDb) return level(mostCostDb);
  return { leastCostDb, mostCostDb, patches };
}
