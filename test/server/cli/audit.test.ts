import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runAudit } from "../../../server/index.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch.js";
import { TRANSMITTER } from "../../support/studies.js";

const STUDY = {
  terrain: { sources: ["sample"] },
  radars: [{ name: "North", system: 5, position: [-104.8, 37.5], heightM: 100 }],
  transmitter: { ...TRANSMITTER, powerDbm: -15 },
  area: { radiusKm: 8, cellM: 200 },
};

test("audit gives the library's JSON, at the depth and with the seed asked for", async () => {
  const file = writeStudy(scratchFolder(), STUDY);
  const { status, stdout } = await radarzone(["audit", file, "--places", "300", "--seed", "7", "--json"]);
  const report = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(report).toMatchObject({ places: 300, seed: 7, fallsShort: false, zone: { complete: true } });
  expect(report.interfering).toBeGreaterThan(0);
  expect(await runAudit(STUDY, { places: 300, seed: 7, threads: 1 })).toEqual(report);
});

test("audit traces 10 000 places unless it is told otherwise", async () => {
  const { stdout } = await radarzone(["audit", writeStudy(scratchFolder(), STUDY), "--threads", "1"]);
  expect(stdout).toMatch(/^Exclusion zone .*\nAudit: Of 10\s000 places/);
});

test.each([
  ["--places", "99"],
  ["--places", "1000001"],
  ["--seed", "-1"],
])("audit refuses %s %s", async (option, value) => {
  expect(await radarzone(["audit", writeStudy(scratchFolder(), STUDY), option, value])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(option),
  });
});

test("zones states its audit, and each caveat with its effect and its key, in order", async () => {
  const out = scratchFolder();
  const file = writeStudy(scratchFolder(), { ...STUDY, criterionDb: -3 });
  const { stdout, stderr } = await radarzone(["zones", file, "--out", out]);
  const { audit, caveats } = JSON.parse(readFileSync(path.join(out, "summary.json"), "utf8"));
  expect(stdout).toContain(`Audit: Of ${audit.places} places`);
  const lines = stderr.trim().split("\n");
  expect(lines).toEqual(caveats.map(({ message }) => expect.stringContaining(message)));
  expect(lines).toContainEqual(expect.stringMatching(/^warning: \[MAY UNDERSTATE\] The criterion .* \(criterionDb\)$/));
  expect(lines.at(-1)).toMatch(/^warning: \[note\] /);
});
