// The jobs that people run most, each against SPLAT! on the reference study.
import { mkdirSync } from "node:fs";
import path from "node:path";
import { COMMAND } from "../support/command.js";
import { sriLankaStudy } from "../support/studies.js";
import { measure, median, run } from "./process.js";
import { crowdedReview, patrolReview } from "./review.js";
import { splat } from "./rivals.js";
import { dishStudy, zonesArguments } from "./zones.js";

const JOBS = {
  "Reference study: 100 km, 100 m cells": (terrain, cwd) => zonesArguments(sriLankaStudy(terrain), cwd),
  "A 40 dBi dish, radius and cells automatic": (terrain, cwd) => zonesArguments(dishStudy(terrain), cwd),
  "Review of 10 000 crowded sites": crowdedReview,
  "Review of 300 sites against a patrol": patrolReview,
};
const ROUNDS = 3;

/** A review here fails, which is exit status 3. */
export const timed = (args: string[], cwd: string, runs = 1) =>
  measure(process.execPath, [COMMAND, ...args], cwd, runs, args[0] === "review" ? 3 : 0);

/** A shared machine's speed drifts, so each round runs SPLAT! and then every job. The figures are medians. */
export function everydayJobs(terrain: string, cwd: string) {
  const jobs = Object.entries(JOBS).map(([label, write], index) => {
    const folder = path.join(cwd, `job-${index}`);
    mkdirSync(folder, { recursive: true });
    return { label, folder, args: write(terrain, folder), results: [] };
  });
  const runSplat = splat(terrain, cwd);
  const splats = [];
  for (let round = 0; round < ROUNDS; round++) {
    splats.push(runSplat?.());
    for (const { args, folder, results } of jobs) results.push(timed(args, folder));
  }
  return {
    splat: runSplat && median(splats),
    jobs: jobs.map(({ label, folder, args, results }) => ({
      label,
      ...median(results),
      stages: JSON.parse(run(process.execPath, [path.join(import.meta.dirname, "stages.js"), ...args], folder).stdout),
    })),
  };
}
