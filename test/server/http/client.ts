import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer, request as httpRequest } from "node:http";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { cleanEnvironment, MAIN, startServer } from "../../support/serve.js";

/** Small enough to take a moment. */
export function smallStudy(changes = {}, radar = {}) {
  return {
    name: "Small",
    terrain: { sources: ["sample"] },
    radars: [{ name: "North", system: 5, position: [-104.8, 37.5], heightM: 100, ...radar }],
    transmitter: { frequencyGhz: 16, powerDbm: -15, bandwidthMhz: 50, heightM: 30 },
    area: { radiusKm: 8, cellM: 200 },
    ...changes,
  };
}

function withCalls(server) {
  const call = async (method, route, body?, headers = {}) => {
    const plain = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(server.url + route, { method, headers, body: plain ? body : JSON.stringify(body) });
    const bytes = Buffer.from(await response.arrayBuffer());
    const json = /json/.test(response.headers.get("content-type") ?? "") ? JSON.parse(bytes.toString()) : undefined;
    return { status: response.status, headers: response.headers, bytes, json, error: json?.error };
  };
  const get = (route, headers?) => call("GET", route, undefined, headers);
  return {
    ...server,
    call,
    get,
    post: (route, body, headers?) => call("POST", route, body, headers),
    /** All of a job's events, once the stream has ended. */
    async events(id) {
      const { bytes } = await get(`/api/jobs/${id}/events`);
      return [...bytes.toString().matchAll(/^data: (.*)\n\n/gm)].map(([, data]) => JSON.parse(data));
    },
    /** fetch would not send another Host. */
    async statusWith(headers, route = "/api/health") {
      const [response] = await once(httpRequest(server.url + route, { headers }).end(), "response");
      return response.resume().statusCode;
    },
    put(name, content) {
      const file = path.join(server.dataDir, name);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(
        file,
        typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
      );
      return file;
    },
  };
}

const start = async ({ env = {}, ...options }) =>
  withCalls(await startServer({ ...options, env: { RADARZONE_THREADS: "1", RADARZONE_WARM_UP: "false", ...env } }));

/** A server for the current test. */
export async function ownServer(options = {}) {
  const server = await start(options);
  onTestFinished(() => server.stop());
  return server;
}

/** A server for all the tests of a file. */
export function sharedServer(options = {}) {
  const server = {} as ReturnType<typeof withCalls>;
  beforeAll(async () => void Object.assign(server, await start(options)));
  afterAll(() => server.stop());
  return server;
}

export function runCommand(args, env = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) =>
    execFile(
      process.execPath,
      [MAIN, ...args],
      { env: { ...cleanEnvironment(), ...env }, maxBuffer: 1e8, timeout: 120_000 },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

export const eventually = (read) => expect.poll(read, { timeout: 25_000, interval: 20 });

/** A server on which `endless` runs until it is cancelled, as its terrain comes from a mirror that never answers. */
export async function stallingServer(env = {}) {
  const waiting = new Set();
  const mirror = createServer((_, response) => {
    waiting.add(response);
    response.on("close", () => waiting.delete(response));
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void mirror.close().closeAllConnections());
  const server = await ownServer({
    env: { ...env, RADARZONE_COPERNICUS_MIRROR: `http://127.0.0.1:${mirror.address().port}` },
  });
  return { server, endless: smallStudy({ terrain: { sources: ["copernicus-90"] } }), downloads: () => waiting.size };
}
