import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Lane } from "../../../server/jobs/engine/lane.js";
import { heldBytes, Results } from "../../../server/jobs/engine/results.js";
import { EngineThread } from "../../../server/jobs/engine/thread.js";
import { scratchFolder } from "../../support/scratch.js";

const FRAGILE_WORKER = `
import { parentPort } from "node:worker_threads";
parentPort.on("message", ({ call, operation, input }) => {
  if (operation === "crash") throw new Error("out of luck");
  if (operation !== "hang") parentPort.postMessage({ call, output: input });
});`;

test("when a thread dies all its calls fail clearly, and the next call gets a new one", async () => {
  const file = path.join(scratchFolder(), "worker.mjs");
  writeFileSync(file, FRAGILE_WORKER);
  const deaths = [];
  const thread = new EngineThread({}, (trace) => deaths.push(trace), file);
  onTestFinished(() => thread.close());
  const outcomes = await Promise.allSettled([thread.call("hang", 1), thread.call("crash", 2)]);
  const told = { code: "unavailable", message: expect.stringContaining("The engine stopped") };
  expect(outcomes.map(({ reason }) => reason.told)).toEqual([told, told]);
  expect(deaths).toEqual([expect.stringContaining("out of luck")]);
  expect(await thread.call("echo", 3)).toBe(3);
});

test("a lane keeps its order, and a failure frees its place", async () => {
  const lane = new Lane(1, 5);
  const started = [];
  const runs = [1, 2, 3].map((number) =>
    lane.run(() => {
      started.push(number);
      if (number === 1) throw new Error("first");
      return Promise.resolve(number);
    }),
  );
  expect(lane.load).toEqual({ running: 1, queued: 2 });
  expect((await Promise.allSettled(runs)).map(({ value }) => value)).toEqual([undefined, 2, 3]);
  expect([started, lane.load]).toEqual([[1, 2, 3], { running: 0, queued: 0 }]);
});

test("a lane starts the lowest rank first, and tells each task its place", async () => {
  const lane = new Lane(1, 5);
  const [started, places] = [[], []];
  const run = (rank) =>
    lane.run(async () => started.push(rank), { rank, onWait: (place) => rank === 7 && places.push(place) });
  await Promise.all([9, 7, 3, 8].map(run));
  expect([started, places]).toEqual([
    [9, 3, 7, 8],
    [1, 2, 1],
  ]);
});

test("a lane is full when the bodies that wait in it are too large together", () => {
  const lane = new Lane(1, 100);
  const enter = () => void lane.run(() => new Promise(() => undefined), { bytes: 100e6 });
  for (let count = 0; count < 4; count++) enter();
  expect(enter).toThrow(/busy/);
});

test("results are bounded by memory, but the newest is kept whatever its size", () => {
  const results = new Results(10, 1000);
  for (const id of ["a", "b", "c"]) results.set(id, { bytes: 400 });
  expect([...results.keys()]).toEqual(["c", "b"]);
  results.set("huge", { bytes: 5000 });
  expect([...results.keys()]).toEqual(["huge"]);
});

test("memory that two parts of a result share is counted once", () => {
  const values = new Float32Array(new SharedArrayBuffer(4e6));
  const result = { rasters: new Map([["a", { values }]]), part: values.subarray(5), other: [new Uint8Array(1e6)] };
  result.itself = result;
  expect(heldBytes(result) / 1e6).toBeCloseTo(5, 2);
});
