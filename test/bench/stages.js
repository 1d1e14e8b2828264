// Runs a zone or a review through the built library in a fresh process. For each stage it prints the seconds that it
// took, and the processor's seconds on all threads. It takes the command's own arguments.
import console from "node:console";
import { performance } from "node:perf_hooks";
import process from "node:process";

const [command, file, ...rest] = process.argv.slice(2);
const stages = new Map();
let [stage, began] = ["start-up", [0, 0]];

function enter(next) {
  if (next === stage) return;
  const { user, system } = process.cpuUsage();
  const now = [performance.now() / 1000, (user + system) / 1e6];
  stages.set(
    stage,
    now.map((seconds, i) => seconds - began[i] + (stages.get(stage)?.[i] ?? 0)),
  );
  [stage, began] = [next, now];
}

const { readStudyFile, runReview, runZones } = await import("../../dist/server/index.js");
const { study, baseDir } = await readStudyFile(file);
const options = { baseDir, onProgress: (progress) => enter(progress.stage) };
const result = await (command === "zones" ? runZones(study, options) : runReview(study, rest[0], options));
enter("writing");
await (command === "zones" ? result.write(rest[1]) : JSON.stringify(result.json));
enter(undefined);
console.log(JSON.stringify([...stages].map(([name, [seconds, cpuSeconds]]) => [name, { seconds, cpuSeconds }])));
