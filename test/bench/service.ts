import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { startServer } from "../support/serve.js";

const LAND = JSON.parse(readFileSync(path.resolve(import.meta.dirname, "../../examples/land.json"), "utf8"));

/** The land example with its radar moved, so that no study can use another's terrain or path losses. */
function movedStudy(step: number) {
  const [longitude, latitude] = LAND.radars[0].position;
  const position = [longitude + 0.002 * (1 + (step % 100)), latitude - 0.002 * Math.floor(step / 100) - 0.001];
  return JSON.stringify({ ...LAND, radars: [{ ...LAND.radars[0], position }] });
}

async function answerTo(url: string, body?: string) {
  const response = await fetch(url, { method: body === undefined ? "GET" : "POST", body });
  // Not parsed, which would hold up this process's own health checks.
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${bytes}`);
  return bytes;
}

/** How long `work` took each time, done again and again until `load` ends. */
async function timesDuring(load: Promise<unknown>, everyMs: number, work: (turn: number) => Promise<unknown>) {
  let loaded = true;
  void Promise.allSettled([load]).then(() => (loaded = false));
  const timesMs = [];
  while (loaded) {
    const began = performance.now();
    await work(timesMs.length);
    timesMs.push(Math.round(performance.now() - began));
    await pause(everyMs);
  }
  return timesMs.sort((a, b) => a - b);
}

/** Only Linux tells another process's peak. */
function peakMemoryMb(pid: number) {
  if (process.platform !== "linux") return undefined;
  return Math.round((1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1])) / 1e6);
}

/** Posts `studies` at once, `rounds` times over. Memory is bounded if its peak stops rising from round to round. */
export async function benchService({ studies = 20, rounds = 1 } = {}) {
  const { url, pid, stop } = await startServer();
  try {
    await answerTo(`${url}/api/zones`, JSON.stringify(LAND));
    const peaksMb = [];
    const began = performance.now();
    const load = (async () => {
      for (let round = 0; round < rounds; round++) {
        const steps = Array.from({ length: studies }, (_, index) => round * studies + index);
        await Promise.all(steps.map((step) => answerTo(`${url}/api/zones`, movedStudy(step))));
        peaksMb.push(peakMemoryMb(pid));
      }
      return Math.round((performance.now() - began) / 100) / 10;
    })();
    const [seconds, healthMs, draftMs] = await Promise.all([
      load,
      timesDuring(load, 25, () => answerTo(`${url}/api/health`)),
      timesDuring(load, 1000, async (turn) => {
        const { id } = JSON.parse(String(await answerTo(`${url}/api/jobs/zones?draft=true`, movedStudy(turn))));
        const events = String(await answerTo(`${url}/api/jobs/${id}/events`));
        if (!events.includes('"state":"done"')) throw new Error(`A draft failed: ${events}`);
      }),
    ]);
    return {
      ...{ studies, rounds, seconds },
      healthChecks: healthMs.length,
      slowestHealthMs: healthMs.at(-1),
      medianDraftMs: draftMs[draftMs.length >> 1],
      peakMemoryMb: peaksMb.at(-1),
      peakMemoryByRoundMb: peaksMb,
    };
  } finally {
    await stop();
  }
}
