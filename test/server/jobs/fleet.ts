import { createHash } from "node:crypto";
import path from "node:path";
import { inlineRunner } from "../../../server/analysis/raster/runner.js";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { queueRunner } from "../../../server/jobs/queue/queue-runner.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { startRedis, startWorker } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { demAround, hills, TRANSMITTER } from "../../support/studies.js";

export const INLAND = [20, 15] as const;

export const SMALL = {
  terrain: { sources: ["dem/"] },
  radars: [{ system: 5, position: INLAND, heightM: 30 }],
  transmitter: { ...TRANSMITTER, powerDbm: 10 },
  area: { radiusKm: 6, cellM: 100 },
};

/** Some dozens of sectors. */
export const LONG = { ...SMALL, area: { radiusKm: 12, cellM: 12 } };

/** A folder with dem/hills.tif in it. */
export function terrainFolder(heightAt = hills) {
  const folder = scratchFolder();
  demAround(INLAND, 15, heightAt, { file: path.join(folder, "dem/hills.tif") });
  return folder;
}

export const digestOf = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** A digest of every cell's bits. */
export async function rasterDigest(study, baseDir: string, runner = inlineRunner, options = {}) {
  return digestOf((await computeZones(parseStudy(study), { baseDir, runner, ...options })).iOverN.values);
}

/** Redis, a runner, and a worker on each folder. */
export async function startFleet(context, folders: string[], patience = {}) {
  const redis = await startRedis(context);
  const workers = await Promise.all(folders.map((folder) => startWorker(context, redis.url, folder)));
  const runner = await queueRunner(redis.url, patience);
  context.onTestFinished(() => runner.close());
  return { redis, workers, runner };
}

/** Options for a run that do something once, when its first sector is back and most are not. */
export function midJob(act) {
  let acted = false;
  return {
    onProgress({ stage, fraction }) {
      if (acted || stage !== "rays" || fraction === 0 || fraction > 0.1) return;
      acted = true;
      act();
    },
  };
}

/** All in Redis but BullMQ's own few keys and the list of workers. */
export async function leftovers(redis) {
  const keys = await redis.ask((client) => client.keys("*"));
  return keys.filter((key) => !/^radarzone:(workers|sectors:(meta|id|events|marker|stalled-check))$/.test(key));
}

export const sectorsDoneBy = (worker) => Number(/"sectors":(\d+)/.exec(worker.log())[1]);
