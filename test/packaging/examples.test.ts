import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { radarzone } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const ROOT = path.resolve(import.meta.dirname, "../..");

test.each(readdirSync(path.join(ROOT, "examples")).filter((name) => name.endsWith(".json")))(
  "the example %s runs, and its zone closes",
  async (name) => {
    const out = scratchFolder();
    expect((await radarzone(["zones", path.join(ROOT, "examples", name), "--out", out])).status).toBe(0);
    const { areaKm2, truncated } = JSON.parse(readFileSync(path.join(out, "summary.json"), "utf8"));
    expect(areaKm2).toBeGreaterThan(100);
    expect(truncated).toBe(false);
  },
);
