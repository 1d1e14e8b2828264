import { spawnSync } from "node:child_process";

export const isInstalled = (tool: string) => spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;

export function run(command: string, args: string[], cwd: string, wantedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1e9 });
  if (status !== wantedStatus) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return { stdout, stderr };
}

/** Wall time and peak memory of a whole process: the run with the median time. */
export function measure(command: string, args: string[], cwd: string, runs: number, wantedStatus = 0) {
  const results = Array.from({ length: runs }, () => {
    const began = performance.now();
    const { stderr } = run("/usr/bin/time", ["-f", "\n%M", command, ...args], cwd, wantedStatus);
    return { seconds: (performance.now() - began) / 1000, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
  });
  return results.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}
