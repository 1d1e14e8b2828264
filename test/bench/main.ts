// npm run bench [-- PART…], the parts being everyday, zones, separation, terrain, crowded, review, simulation, page, service and scenes. See docs/performance.md.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import path from "node:path";
import { REFERENCE_DATA } from "../support/outside.js";
import { sriLankaStudy } from "../support/studies.js";
import { everydayJobs, timed } from "./everyday.js";
import { pageTimings } from "./page.js";
import { isInstalled, run } from "./process.js";
import { crowdedReview, review } from "./review.js";
import { viewshed } from "./rivals.js";
import { benchScenes } from "./scenes.js";
import { benchService } from "./service.js";
import { networkStudy, simulate } from "./simulation.js";
import { onDamagedDems, onSparseDem } from "./terrain.js";
import { airborneStudy, route, separation, SHIP_ROUTE, tenfoldStudy, zones } from "./zones.js";

const TERRAIN = path.join(REFERENCE_DATA, "terrain/sri-lanka");
const cwd = mkdtempSync(path.join(tmpdir(), "radarzone-bench-"));

function row(label: string, { seconds, cpuSeconds, megabytes }, note = "") {
  const memory = megabytes === undefined ? "" : `${megabytes.toFixed(0)} MB`;
  const cores =
    cpuSeconds === undefined ? "" : `${((100 * cpuSeconds) / seconds / availableParallelism()).toFixed(0)} %`;
  const figures = `${seconds.toFixed(2).padStart(8)} s${cores.padStart(7)}${memory.padStart(10)}`;
  console.log(`${label.padEnd(46)}${figures}  ${note}`.trimEnd());
}

let referenceRun;
const reference = () => (referenceRun ??= zones(sriLankaStudy(TERRAIN), cwd));
const ratio = ({ seconds }) => `${(seconds / reference().seconds).toFixed(2)} × the reference study`;

function lacksTerrain() {
  if (!existsSync(TERRAIN)) console.log(`Skipped: ${TERRAIN} is absent. See docs/validation.md.`);
  else if (!existsSync("/usr/bin/time")) console.log("Skipped: GNU time is absent. On Debian: apt-get install time");
  else return false;
  return true;
}

const PARTS = {
  everyday() {
    if (lacksTerrain()) return;
    const { splat, jobs } = everydayJobs(TERRAIN, cwd);
    referenceRun = jobs[0];
    if (splat) row("SPLAT! on the reference study", splat);
    else console.log("SPLAT! is absent. On Debian: apt-get install splat gdal-bin");
    for (const job of jobs) {
      row(job.label, job, splat ? `${(splat.seconds / job.seconds).toFixed(1)} times as fast as SPLAT!` : "");
      for (const [stage, figures] of job.stages) row(`  ${stage}`, figures);
    }
  },
  separation() {
    if (lacksTerrain()) return;
    const { one, table } = separation(cwd);
    row("A link in the land example's hills", one);
    row("  a table of 36 rows", table, `${(table.seconds / one.seconds).toFixed(1)} times as long`);
  },
  zones() {
    if (lacksTerrain()) return;
    row("Reference study: 100 km, 100 m cells", reference());
    const visibility = viewshed(TERRAIN, cwd);
    if (visibility) row("gdal_viewshed", visibility, ratio(visibility));
    else console.log("gdal_viewshed is absent. On Debian: apt-get install gdal-bin");
    const tenfold = zones(tenfoldStudy(TERRAIN), cwd, 3);
    row("Ten times the cells: 316 km", tenfold, ratio(tenfold));
    const airborne = zones(airborneStudy(TERRAIN), cwd);
    row("System 6 at 10 000 m: 556 km, 500 m cells", airborne, ratio(airborne));
    const track = route(TERRAIN, cwd);
    const oneByOne = `${(track.oneByOneSeconds / track.seconds).toFixed(0)} times less than its ${track.positions} positions one by one`;
    row("A ship's 100 km route", track, `${oneByOne}; drawn on ${track.cellM} m cells`);
  },
  terrain() {
    if (!isInstalled("gdal_create") || !existsSync("/usr/bin/time"))
      return console.log("Skipped: GDAL or GNU time is absent. On Debian: apt-get install gdal-bin time");
    row("5 km on a sparse DEM of 10¹⁰ cells", onSparseDem(cwd));
    row("Slowest refusal of a damaged DEM", onDamagedDems(cwd));
  },
  crowded() {
    if (lacksTerrain()) return;
    const [base, tenfold] = [10_000, 100_000].map((sites) => timed(crowdedReview(TERRAIN, cwd, sites), cwd));
    row("Review of 10 000 crowded sites", base);
    row("  ten times the sites", tenfold, `${(tenfold.seconds / base.seconds).toFixed(1)} times as long`);
  },
  review() {
    if (lacksTerrain()) return;
    for (const sites of [1000, 10_000, 100_000]) {
      const result = review(TERRAIN, cwd, sites);
      row(`Review of ${sites} sites`, result, ratio(result));
    }
    const ship = { system: 3, route: { type: "LineString", coordinates: SHIP_ROUTE } };
    row("Review of 100 sites against the ship's route", review(TERRAIN, cwd, 100, ship));
  },
  simulation() {
    if (lacksTerrain()) return;
    const base = simulate(networkStudy(TERRAIN), cwd);
    row("10 000 snapshots of 3000 three-sector sites", base, ratio(base));
    for (const [label, more] of [
      ["  ten times the sites", { times: 10 }],
      ["  ten times the snapshots", { snapshots: 100_000 }],
    ] as const) {
      const result = simulate(networkStudy(TERRAIN, more), cwd);
      row(label, result, `${(result.seconds / base.seconds).toFixed(1)} times as long`);
    }
  },
  async page() {
    if (!isInstalled("chromium"))
      return console.log("Skipped: Chromium is absent. On Debian: apt-get install chromium");
    const timings = await pageTimings(run("sh", ["-c", "command -v chromium"], cwd).stdout.trim());
    row("Page: first zone after a drop", { seconds: timings.firstZoneAfterDropMs / 1000 });
    row("Page: a change of power redrawn", { seconds: timings.powerChangeRedrawnMs / 1000 });
    row("  painting a frame, beyond either", { seconds: timings.paintMs / 1000 });
  },
  async scenes() {
    if (lacksTerrain()) return;
    await benchScenes(TERRAIN, cwd);
  },
  async service() {
    const load = await benchService({ rounds: 4 });
    const peaks = `peak after each round: ${load.peakMemoryByRoundMb.join(", ")} MB`;
    row("Service: 4 rounds of 20 studies at once", { seconds: load.seconds, megabytes: load.peakMemoryMb }, peaks);
    row(`  slowest of ${load.healthChecks} health checks`, { seconds: load.slowestHealthMs / 1000 });
    row("  a draft meanwhile, median", { seconds: load.medianDraftMs / 1000 });
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = asked.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}"; there are ${Object.keys(PARTS).join(", ")}`);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}\nEach row has the time, the share of all cores that was used, and the peak memory.\n`,
);
try {
  for (const name of asked) await PARTS[name]();
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
