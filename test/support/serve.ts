import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";

export const MAIN = path.resolve(import.meta.dirname, "../../dist/server/cli/main.js");

/** The environment, without whatever the developer has set for a server of their own. */
export function cleanEnvironment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(RADARZONE_|PORT$)/.test(name)));
}

/**
 * Starts the built server on a free port, with a scratch data folder unless `dataDir` is given. Its Copernicus mirror
 * is a local one that has nothing and notes each request, unless `env` names another.
 */
export async function startServer({ args = [] as string[], env = {}, dataDir = "" } = {}) {
  const scratch = mkdtempSync(path.join(tmpdir(), "radarzone-serve-"));
  dataDir ||= path.join(scratch, "data");
  const mirrorRequests: string[] = [];
  const mirror = createServer((request, response) => {
    mirrorRequests.push(request.url);
    response.writeHead(404).end();
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  const mirrorUrl = `http://127.0.0.1:${mirror.address().port}`;

  const child = spawn(process.execPath, [MAIN, "serve", "--port", "0", "--data", dataDir, ...args], {
    env: {
      ...cleanEnvironment(),
      RADARZONE_CACHE_DIR: path.join(scratch, "cache"),
      RADARZONE_COPERNICUS_MIRROR: mirrorUrl,
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [output, log] = ["", ""];
  child.stderr.on("data", (text) => (log += text));
  const ended = once(child, "close").then(([status]) => {
    mirror.close();
    rmSync(scratch, { recursive: true, force: true });
    return status;
  });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (text) => {
      const address = /(http:\/\/\S+)\s/.exec((output += text));
      if (address) resolve(address[1]);
    });
    void ended.then((status) => reject(new Error(`The server ended with status ${status}: ${log}`)));
  });
  /** Resolves to the exit status. */
  const stop = (signal: NodeJS.Signals = "SIGTERM") => (child.kill(signal), ended);
  return { url, dataDir, pid: child.pid, stop, log: () => log, mirrorUrl, mirrorRequests };
}
