import fs, { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkWritable, writeFolder } from "../../../server/export/write-folder.js";
import { scratchFolder } from "../../support/scratch.js";

const NEW = { a: () => "new", b: () => "new", c: () => "new" };
const OLD = { a: "old", b: "old", mine: "mine" };

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), "utf8")]));

function oldFolder() {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(OLD)) writeFileSync(path.join(folder, name), text);
  return folder;
}

function replace(module, name, implementation) {
  const spy = vi.spyOn(module, name).mockImplementation(implementation);
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
}

const fault = (code, more = {}) => Object.assign(new Error(code), { code, ...more });

test("the named files are replaced, and others are left", async () => {
  const folder = oldFolder();
  await writeFolder(folder, NEW);
  expect(contentsOf(folder)).toEqual({ a: "new", b: "new", c: "new", mine: "mine" });
});

test.each([1, 2, 3, 4, 5])("if move %i meets a locked file, the folder stays as it was", async (failing) => {
  const folder = oldFolder();
  const { renameSync } = fs;
  let moves = 0;
  replace(fs, "renameSync", (from, to) => {
    if (++moves === failing) throw fault("EBUSY", { syscall: "rename", path: from });
    renameSync(from, to);
  });
  await expect(writeFolder(folder, NEW)).rejects.toThrow(
    `${path.join(folder, "ababc"[failing - 1])}: it is open in another program`,
  );
  expect(contentsOf(folder)).toEqual(OLD);
});

test("a failure leaves no folder that was made for it", async () => {
  const top = scratchFolder();
  const files = { a: () => "new", b: () => Promise.reject(new Error("no b")) };
  await expect(writeFolder(path.join(top, "new/deeper"), files)).rejects.toThrow("no b");
  expect(readdirSync(top)).toEqual([]);
});

test("a drive that is missing, or a link to one, is refused", async () => {
  const top = scratchFolder();
  symlinkSync(path.join(top, "unmounted"), path.join(top, "share"));
  await expect(checkWritable(path.join(top, "share/out"))).rejects.toThrow("drive or network share is not there");
  mkdirSync(path.join(top, "unmounted"));
  await checkWritable(path.join(top, "share/out"));

  // As on Windows, where even the root of Z:\out may be missing.
  replace(fs.promises, "stat", () => Promise.reject(fault("ENOENT")));
  replace(fs.promises, "lstat", () => Promise.reject(fault("ENOENT")));
  await expect(checkWritable(path.join(top, "out"))).rejects.toThrow("drive or network share is not there");
});
