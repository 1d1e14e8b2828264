// Runs a study through the built library in a fresh process, and prints the seconds that each stage took.
import console from "node:console";
import { performance } from "node:perf_hooks";
import process from "node:process";

const [file, out] = process.argv.slice(2);
const { readStudyFile, runZones } = await import("../../dist/server/index.js");
const { study, baseDir } = await readStudyFile(file);
const starts = new Map([["start-up", 0]]);
const onProgress = ({ stage }) => starts.has(stage) || starts.set(stage, performance.now());
const result = await runZones(study, { baseDir, onProgress });
starts.set("writing", performance.now());
await result.write(out);
const times = [...starts.values(), performance.now()];
console.log(JSON.stringify([...starts.keys()].map((stage, i) => [stage, (times[i + 1] - times[i]) / 1000])));
