import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, openSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { lossyDestination } from "../../../server/http/log.js";
import { freePort, startRedis, startWorker } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { cleanEnvironment, MAIN } from "../../support/serve.js";
import { eventually, ownServer, runCommand, smallStudy } from "./client.js";

test("readiness follows Redis and its workers", async (context) => {
  const redis = await startRedis(context);
  const server = await ownServer({ args: ["--redis", redis.url, "--token", "t"] });
  const ready = async () => {
    const { status, json } = await server.get("/api/ready");
    return [status, json.faults, json.redis];
  };
  expect(await ready()).toEqual([503, ["No worker is running"], { reachable: true, workers: 0, threads: 0 }]);
  await startWorker(context, redis.url, scratchFolder());
  await eventually(ready).toEqual([200, [], { reachable: true, workers: 1, threads: 1 }]);
  await redis.kill();
  expect(await ready()).toEqual([503, ["Redis does not answer"], { reachable: false, workers: 0, threads: 0 }]);
  expect((await server.get("/api/health")).status).toBe(200);
});

test.runIf(existsSync("/dev/full"))("a server whose log's disk is full goes on answering", async () => {
  const [port, full] = [await freePort(), openSync("/dev/full", "w")];
  const child = spawn(process.execPath, [MAIN, "serve", "--port", String(port), "--data", scratchFolder()], {
    env: { ...cleanEnvironment(), RADARZONE_LOG_LEVEL: "debug", RADARZONE_WARM_UP: "false" },
    stdio: ["ignore", full, full],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const status = () => fetch(`http://127.0.0.1:${port}/api/health`).then(({ status }) => status, String);
  await eventually(status).toBe(200);
  for (let count = 0; count < 5; count++) expect(await status()).toBe(200);
  child.kill();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a log file says how many lines it lost, once it has room again", () => {
  let [file, full] = ["", true];
  const log = lossyDestination((text) => {
    if (full) throw new Error("ENOSPC");
    file += text;
    return text.length;
  });
  for (const line of ["1\n", "2\n"]) log.write(line);
  full = false;
  for (const line of ["3\n", "4\n"]) log.write(line);
  expect(
    file
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ lost: 2 }, 3, 4]);
});

test("with a public address, requests are served as a proxy passes them on, and other sites are still refused", async () => {
  const server = await ownServer({ args: ["--public-url", "https://maps.example:8443/tools/radar/"] });
  const origin = "https://maps.example:8443";
  for (const base of ["", "/tools/radar"]) {
    for (const host of [{}, { host: "maps.example" }, { host: "maps.example:8443" }])
      expect(await server.statusWith({ ...host, origin }, `${base}/api/health`)).toBe(200);
    expect(await server.statusWith({}, `${base}/`)).toBe(200);
    const job = await server.post(`${base}/api/jobs/zones?draft=true`, smallStudy(), { origin });
    expect(job.headers.get("location")).toBe(`/tools/radar/api/jobs/${job.json.id}`);
  }
  const bare = await fetch(`${server.url}/tools/radar?study=a`, { redirect: "manual" });
  expect([bare.status, bare.headers.get("location")]).toEqual([308, "/tools/radar/?study=a"]);
  expect((await server.get("/api/openapi.json")).json.servers).toEqual([{ url: `${origin}/tools/radar` }]);
  for (const headers of [
    { origin: "https://maps.example" },
    { origin: "https://other.example" },
    { host: "other.example" },
  ])
    expect(await server.statusWith(headers)).toBe(403);
  expect(server.log()).toContain("no token");
});

test.each(["maps.example/radar", "https://maps.example/?a=1", "https://maps.example/api"])(
  "%s is refused as a public address",
  async (address) => {
    const { status, stderr } = await runCommand(["serve", "--port", "0", "--public-url", address]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("--public-url")]);
  },
);
