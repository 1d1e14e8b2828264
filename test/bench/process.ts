import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";

export const isInstalled = (tool: string) => spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;

export function run(command: string, args: string[], cwd: string, wantedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1e9 });
  if (status !== wantedStatus) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return { stdout, stderr };
}

export function median(results) {
  return results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];
}

/** Wall time, processor time and peak memory of a whole process: the run with the median time. */
export function measure(command: string, args: string[], cwd: string, runs: number, wantedStatus = 0) {
  const results = Array.from({ length: runs }, () => {
    run("/usr/bin/time", ["-o", "time.txt", "-f", "%e %U %S %M", command, ...args], cwd, wantedStatus);
    const figures = readFileSync(path.join(cwd, "time.txt"), "utf8").trim().split("\n").at(-1);
    const [seconds, user, system, kilobytes] = figures.split(" ").map(Number);
    return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
  });
  return median(results);
}
