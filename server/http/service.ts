import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { InputError } from "../../terrain/input-error.js";
import { Engine } from "../jobs/engine/engine.js";
import { JobBoard } from "../jobs/engine/job-board.js";
import { KeptResults } from "../jobs/engine/kept/kept-results.js";
import { sweepLeftovers } from "../jobs/engine/staging.js";
import { createApp } from "./app.js";
import { isLoopback } from "./guards.js";
import { openLog } from "./log.js";
import type { ServiceSettings } from "./settings.js";
import { SavedStudies } from "./store/saved-studies.js";

export interface RunningService {
  url: string;
  /** Fails the jobs under way, and lets other requests finish for a few seconds. */
  close(): Promise<void>;
}

/** Long enough for the largest DEM on a slow line. */
const REQUEST_TIMEOUT_MS = 6 * 3600_000;
/** Longer than a proxy's usual 60 s, so that the proxy is the one to close an idle connection. */
const KEEP_ALIVE_MS = 65_000;
const CLOSING_MS = 5000;

async function addressOf({ host, token }: ServiceSettings): Promise<string> {
  const { address } = await lookup(host).catch(() => {
    throw new InputError(`${JSON.stringify(host)} is no address; give one such as 127.0.0.1 or 0.0.0.0`, "--host");
  });
  if (isLoopback(address) || token !== undefined) return address;
  throw new InputError(
    `other machines can reach ${host}, so the server needs a token; set RADARZONE_TOKEN or give --token`,
    "--host",
  );
}

async function listen(server: Server, address: string, port: number): Promise<void> {
  await once(server.listen(port, address), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    if (code === "EADDRINUSE")
      throw new InputError(
        `Port ${port} is in use on ${address}; stop what is using it, or choose another with --port`,
      );
    if (code === "EACCES")
      throw new InputError(`you have no permission to use port ${port}; choose one over 1023`, "--port");
    throw new InputError(`${address} cannot be listened on (${code}); give one of this machine's addresses`, "--host");
  });
}

export async function startService(settings: ServiceSettings): Promise<RunningService> {
  const address = await addressOf(settings);
  const log = openLog(settings.logLevel);
  const engine = new Engine(settings, (thread, trace) => log.error({ thread, trace }, "engine thread died"));
  const kept = new KeptResults(settings.dataDir, settings.limits.keptBytes);
  const jobs = new JobBoard(engine, kept, ({ id, kind, state, failure }, ms) =>
    log[failure?.trace === undefined ? "info" : "error"]({ id, kind, state, ms, trace: failure?.trace }, "job ended"),
  );
  const studies = new SavedStudies(settings.dataDir, (body) => engine.run("checks", "nameOf", { body }));
  const app = createApp({ settings, engine, jobs, kept, studies }, log, isLoopback(address));
  const server = createServer(
    { requestTimeout: REQUEST_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS },
    (request, response) => void app(request, response),
  );
  await listen(server, address, settings.port);
  if (settings.warmUp) engine.warmUp();
  sweepLeftovers(settings.dataDir).catch((error: unknown) => log.warn({ err: error }, "unfinished files not removed"));

  const { port } = server.address() as AddressInfo;
  const url = `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
  log.info({ url, dataDir: settings.dataDir, threads: settings.threads }, "listening");
  if (settings.publicUrl !== undefined && settings.token === undefined)
    log.warn("there is a public address and no token, so the proxy alone decides who may use this server");
  return {
    url,
    async close() {
      log.info("shutting down");
      const closed = new Promise((resolve) => server.close(resolve));
      jobs.close();
      const reaping = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSING_MS);
      await closed;
      clearInterval(reaping);
      clearTimeout(deadline);
      await engine.close();
    },
  };
}
