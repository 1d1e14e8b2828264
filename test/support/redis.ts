import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import type { TestContext } from "vitest";
import { outsideTool } from "./outside.js";
import { scratchFolder } from "./scratch.js";
import { cleanEnvironment, MAIN } from "./serve.js";

export const REDIS_PASSWORD = "s3cret/with@signs";

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a program, waits until it prints `ready`, and kills it when the test ends. */
export async function startProcess(context: TestContext, [program, ...args]: string[], ready: RegExp, options = {}) {
  const child = spawn(program, args, { env: cleanEnvironment(), ...options, stdio: ["ignore", "pipe", "pipe"] });
  const ended = once(child, "close").then(([status]) => status);
  /** Resolves to the exit status. */
  const stop = (signal: NodeJS.Signals = "SIGTERM") => (child.kill(signal), ended);
  context.onTestFinished(() => stop("SIGKILL"));
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const found = ready.exec((log += text));
      if (found) resolve(found);
    });
    ended.then((status) => reject(new Error(`${program} ended with status ${status}: ${log}`)), reject);
  });
  return { match, stop, signal: (signal: NodeJS.Signals) => child.kill(signal), log: () => log };
}

/** A Redis of this test's own, on a free port, which saves nothing. */
export async function startRedis(context: TestContext, folder = scratchFolder()) {
  const program = outsideTool(context, "redis-server");
  const port = await freePort();
  const settings = { port, bind: "127.0.0.1", requirepass: REDIS_PASSWORD, save: "", dir: folder };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const launch = () => startProcess(context, [program, ...args], /Ready to accept connections/);
  let server = await launch();
  return {
    port,
    url: `redis://:${encodeURIComponent(REDIS_PASSWORD)}@127.0.0.1:${port}`,
    kill: () => server.stop("SIGKILL"),
    freeze: () => server.signal("SIGSTOP"),
    start: async () => void (server = await launch()),
    /** Asks something on a connection of its own. */
    async ask(question) {
      const client = new Redis({ host: "127.0.0.1", port, password: REDIS_PASSWORD });
      try {
        return await question(client);
      } finally {
        client.disconnect();
      }
    },
  };
}

export function startWorker(context: TestContext, url: string, dataDir: string, { main = MAIN, env = {} } = {}) {
  const command = [process.execPath, main, "worker", "--redis", url, "--data", dataDir, "--threads", "1"];
  return startProcess(context, command, /is taking sectors/, { env: { ...cleanEnvironment(), ...env } });
}
