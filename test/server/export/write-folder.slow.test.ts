import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeFolder } from "../../../server/export/write-folder.js";
import { scratchFolder } from "../../support/scratch.js";

const MODULE = new URL("../../../server/export/write-folder.ts", import.meta.url).href;

/** Writes the files a and b over old ones, in another process. */
function interrupted(setUp, makeB = '"new"') {
  const folder = scratchFolder();
  for (const name of ["a", "b"]) writeFileSync(path.join(folder, name), "old");
  const script = `import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
    import { writeFolder } from "${MODULE}";
    const send = (signal) => (process.kill(process.pid, signal), new Promise((go) => setTimeout(go, 500, "new")));
    ${setUp};
    await writeFolder(process.argv[1], { a: () => "new", b: () => ${makeB} });`;
  const { signal, status } = spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script, folder]);
  const texts = () =>
    readdirSync(folder).flatMap((name) => (name[0] === "." ? [] : readFileSync(path.join(folder, name), "utf8")));
  return { folder, end: signal ?? status, texts };
}

test.each([
  ["Ctrl-C", "", "SIGINT", "old"],
  ["Ctrl-C, in a program that then exits,", 'process.on("SIGINT", () => process.exit(7))', 7, "old"],
  ["Ctrl-C, in a program that goes on,", 'process.once("SIGINT", () => {})', 0, "new"],
])("%s leaves no hidden folder", (_, setUp, wantedEnd, text) => {
  const { folder, end, texts } = interrupted(setUp, 'send("SIGINT")');
  expect([end, readdirSync(folder), texts()]).toEqual([wantedEnd, ["a", "b"], [text, text]]);
});

test.each([
  [2, ["old"]],
  [4, ["new"]],
])("kill -9 before move %i mixes nothing, and the next run finishes the swap", async (move, left) => {
  const { folder, texts } = interrupted(`const { renameSync } = fs; let moves = 0;
    fs.renameSync = (from, to) => (++moves === ${move} && send("SIGKILL"), renameSync(from, to));
    syncBuiltinESMExports()`);
  expect(texts()).toEqual(left);
  await writeFolder(folder, {});
  expect([readdirSync(folder), texts()]).toEqual([
    ["a", "b"],
    ["new", "new"],
  ]);
});
