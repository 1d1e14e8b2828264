import { execFile } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { cleanEnvironment } from "../support/serve.js";

/** For a test that installs and builds, perhaps with an empty cache. */
export const BUILDING = { timeout: 900_000 };

/** A user's shell, with nothing from `npm test` or the checkout's tools in it but npm's registry and cache. */
export function userEnvironment(extra = {}) {
  const ours = /^(npm_(?!config_(registry|cache|userconfig|.*proxy|cafile)$)|GIT_|VITEST|NODE_(ENV|PATH)$|INIT_CWD$)/;
  const kept = Object.entries(cleanEnvironment()).filter(([name]) => !ours.test(name));
  const folders = process.env.PATH.split(path.delimiter).filter((folder) => !/node_modules[\\/]\.bin$/.test(folder));
  return {
    ...Object.fromEntries(kept),
    PATH: folders.join(path.delimiter),
    ...{ npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" },
    npm_config_update_notifier: "false",
    ...extra,
  };
}

export function attempt([program, ...args]: string[], cwd: string, env = userEnvironment()) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((resolve) => {
    execFile(program, args, { cwd, env, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** Its standard output, if it succeeds. */
export async function run(command: string[], cwd: string, env = userEnvironment()) {
  const { status, stdout, stderr } = await attempt(command, cwd, env);
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The tracked files as they are now, so that nothing is installed or built in the checkout. */
export async function copyProject(to: string, wanted: (name: string) => boolean = () => true) {
  const names = (await run(["git", "ls-files", "-z"], PACKAGE_ROOT)).split("\0");
  for (const name of names.filter((name) => name && wanted(name) && existsSync(path.join(PACKAGE_ROOT, name))))
    cpSync(path.join(PACKAGE_ROOT, name), path.join(to, name));
  return to;
}

export const readJson = (...parts: string[]) => JSON.parse(readFileSync(path.join(...parts), "utf8"));

/** Checks the page, and gives the summary and the raster that the server makes of a study. */
export async function useServer(url: string, study: object, headers = {}) {
  const get = async (address: string, options = {}) => {
    const response = await fetch(new URL(address, url), { headers, ...options });
    expect(response.status, `${address}: ${response.ok || (await response.text())}`).toBe(200);
    return response;
  };
  const page = await (await get("/")).text();
  const assets = [...page.matchAll(/(?:src|href)="(\.\/[^"]+)"/g)].map(([, address]) => address);
  expect(assets.map((address) => path.extname(address))).toEqual(expect.arrayContaining([".js", ".css"]));
  for (const address of assets) await (await get(address)).bytes();

  const { id, summary } = await (await get("/api/zones", { method: "POST", body: JSON.stringify(study) })).json();
  expect(summary.areaKm2).toBeGreaterThan(0);
  return { summary, raster: Buffer.from(await (await get(`/api/results/${id}/i-over-n.tif`)).bytes()) };
}
