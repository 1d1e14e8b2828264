import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { pino } from "pino";
import { InputError } from "../../terrain/input-error.js";
import { Engine } from "../jobs/engine/engine.js";
import { JobBoard } from "../jobs/engine/job-board.js";
import { createApp } from "./app.js";
import { isLoopback } from "./guards.js";
import type { ServiceSettings } from "./settings.js";
import { SavedStudies } from "./store/saved-studies.js";
import { sweepLeftovers } from "./store/staging.js";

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
  const log = pino(
    { level: settings.logLevel, base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
    process.stderr,
  );
  const engine = new Engine(settings, (thread, trace) => log.error({ thread, trace }, "engine thread died"));
  const jobs = new JobBoard(engine, ({ id, kind, state, failure }, ms) =>
    log[failure?.trace === undefined ? "info" : "error"]({ id, kind, state, ms, trace: failure?.trace }, "job ended"),
  );
  const studies = new SavedStudies(settings.dataDir, (body) => engine.run("checks", "nameOf", { body }));
  const app = createApp({ settings, engine, jobs, studies }, log, isLoopback(address));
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
