// @ts-check
// Installs and builds, but skips each step whose files have not changed since it last ran.
// It is JavaScript because it runs before anything that could compile TypeScript is installed.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import process from "node:process";

const STAMPS = "node_modules/.cache/radarzone";
const INSTALLED = ["package.json", "package-lock.json", "node_modules/.package-lock.json"];
const BUILT = [...INSTALLED, "tsconfig.json", "build", "client", "server", "terrain", "dist"];

/** @type {(name: string) => string[]} Each file at or under a path, with its size and time of change. */
function listing(name) {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return [`${name} ${stats?.size} ${stats?.mtimeMs}`];
  return readdirSync(name).flatMap((entry) => listing(path.join(name, entry)));
}

/** @type {(command: string) => Promise<boolean>} Whether it succeeded. */
const run = (command) =>
  new Promise((resolve) =>
    spawn(command, { shell: true, stdio: "inherit" }).on("close", (status) => resolve(status === 0)),
  );

/** @type {(step: string, commands: string[], files: string[]) => Promise<void>} `files` are what it reads and writes. */
async function runIfChanged(step, commands, files) {
  const stamp = path.join(STAMPS, step);
  const state = () =>
    createHash("sha256")
      .update([process.version, ...files.flatMap(listing)].join("\n"))
      .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return;
  if ((await Promise.all(commands.map(run))).includes(false)) process.exit(1);
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, state());
}

process.chdir(path.join(import.meta.dirname, ".."));
await runIfChanged("install", ["npm install --include=dev --no-save --no-audit --no-fund --ignore-scripts"], INSTALLED);
// No part of the build needs another, so they run side by side.
await runIfChanged(
  "build",
  ["kernel", "atlas", "server", "client", "types"].map((part) => `npm run build:${part}`),
  BUILT,
);
