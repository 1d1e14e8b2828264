import { rounded } from "../../../terrain/numbers.js";
import type { Study } from "../../study/schema.js";
import type { SimulationSettings } from "../../study/simulation-schema.js";
import { areaKm2Of } from "../contours/area.js";
import { contourOf } from "../contours/contour.js";
import type { Outline } from "../contours/outline.js";
import { outlineOf } from "../contours/polygons-outline.js";
import { NO_DATA } from "../raster/grid.js";
import { drawAll } from "./draw.js";
import { shareOverLimit } from "./figures.js";
import { groundKm2, Place } from "./places.js";
import type { SimulationProgress, TerrainZone } from "./simulation-types.js";
import type { Job } from "./snapshot.js";
import type { SnapshotResults } from "./snapshot-task.js";
import type { SourcesMap } from "./sources.js";
import { exceeded } from "./statistics.js";
import type { Run, Tracer } from "./tracer.js";

/** What the steps for one radar share. */
interface RadarRun {
  run: Run;
  settings: SimulationSettings;
  tracer: Tracer;
  job: Job;
  status: Pick<SimulationProgress, "step">;
}

/**
 * Clears the strongest ground first. The threshold is the cautious end of its interval, and the zone is then tried on
 * places and snapshots that had no part in choosing it. Undefined if stations off the map break the limit by themselves.
 */
export async function zoneOf(
  { run, settings, tracer, job, status }: RadarRun,
  results: SnapshotResults,
  sources: SourcesMap,
): Promise<{ figures: TerrainZone; outline: Outline } | undefined> {
  const { exceedPercent, snapshots } = settings;
  const cautious = (values: Float64Array): number => {
    const rising = values.toSorted();
    return Math.min(exceeded(rising, exceedPercent).interval[1], rising[rising.length - 1]);
  };
  const clearedDb = -cautious(results.strengthsDb.map((strengthDb) => -strengthDb));
  if (clearedDb === NO_DATA) return undefined;
  const shareOf = ({ sums }: SnapshotResults): TerrainZone["check"] =>
    shareOverLimit(sums.filter((sum) => sum > job.limit).length, snapshots, exceedPercent);
  if (clearedDb === Infinity) {
    const figures = { thresholdDb: null, areaKm2: 0, clearedKm2: 0, circleClearedKm2: 0, check: shareOf(results) };
    return { figures, outline: [] };
  }

  status.step = "check-paths";
  const tables = await tracer.tables("check", job.percents);
  status.step = "check";
  const request = { job, purpose: "check" as const, count: snapshots, clearedDb };
  const check = shareOf(await drawAll({ ...run.options, runner: run.runner }, request, tables, sources.values));
  const inZone = sources.values.map((strengthDb) => (strengthDb >= clearedDb ? 1 : 0));
  const whole = await contourOf({ grid: sources.grid, values: inZone }, 0.5);
  const { clip } = run.study;
  const outline = clip ? await clipped(whole.outline, inZone, sources, clip) : whole.outline;
  const circleKm = cautious(results.distancesKm);
  const figures = {
    thresholdDb: rounded(clearedDb, 3),
    areaKm2: rounded(clip ? areaKm2Of(outline) : whole.areaKm2, 4),
    ...(clip && { wholeAreaKm2: rounded(whole.areaKm2, 4) }),
    clearedKm2: rounded(
      groundKm2(tables.places, (rows, at) => inZone[rows[at + Place.cell]] === 1),
      2,
    ),
    circleClearedKm2: rounded(
      groundKm2(tables.places, (rows, at) => rows[at + Place.distanceKm] <= circleKm),
      2,
    ),
    check,
  };
  return { figures, outline };
}

async function clipped(
  whole: Outline,
  inZone: Float32Array,
  { grid, hasLand }: SourcesMap,
  clip: NonNullable<Study["clip"]>,
): Promise<Outline> {
  if (clip !== "land") return (await import("../contours/intersection.js")).intersection(whole, outlineOf(clip));
  return (await contourOf({ grid, values: inZone.map((isIn, cell) => isIn * hasLand[cell]) }, 0.5)).outline;
}
