import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runPath, runSeparation, runZones } from "../../../server/index.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch.js";
import { demAround, hills, line, near, OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";

const DISH = { ...TRANSMITTER, powerDbm: 10, antenna: { pattern: "f699", gainDbi: 40 } };
const atSea = (changes = {}) => ({
  radars: [{ ...PLAIN_RADAR, position: OPEN_OCEAN, heightM: 100, frequencyGhz: 16 }],
  transmitter: DISH,
  ...changes,
});

async function expectRowsAlone(study, axes) {
  const { rows } = await runSeparation(study, axes, { threads: 1 });
  expect(rows).toHaveLength(Object.values(axes).reduce((count, list) => count * list.length, 1));
  for (const { areaKm2, maxRangeKm, complete, ...values } of rows) {
    const alone = await runZones({ ...study, transmitter: { ...study.transmitter, ...values } }, { threads: 1 });
    expect(alone.summary, JSON.stringify(values)).toMatchObject({ areaKm2, maxRangeKm, complete });
  }
  expect(new Set(rows.map(({ areaKm2 }) => areaKm2)).size).toBeGreaterThanOrEqual(Math.max(2, rows.length / 2));
  return rows;
}

test("in hills each row equals the study run alone", async () => {
  const position = [20, 50];
  const study = atSea({
    terrain: { sources: [demAround(position, 10, hills)] },
    radars: [{ system: 5, position, heightM: 60 }],
    sites: [{ name: "Existing", position: near(position, 4, 3), powerDbm: -72 }],
    area: { radiusKm: 8, cellM: 100 },
  });
  const rows = await expectRowsAlone(study, { powerDbm: [-64, -19, -37], offAxisDeg: [0, 3, 20] });
  expect(new Set(rows.map(({ complete }) => complete)).size).toBe(2);
});

test("so does each with a chosen radius, other heights and frequencies, and a route", async () => {
  await expectRowsAlone(atSea(), { powerDbm: [-10, 0], heightM: [10, 40], frequencyGhz: [16.05] });
  const radars = [{ ...PLAIN_RADAR, route: line([OPEN_OCEAN, near(OPEN_OCEAN, 3, 0)]), heightM: 20 }];
  await expectRowsAlone(atSea({ radars, area: { radiusKm: 8, cellM: 400 } }), { powerDbm: [-8, -14] });
});

test("a dish that is kept off the radar has F.699's gain at that angle", async () => {
  const gainAt = async (offAxisDeg) =>
    (await runPath(atSea({ transmitter: { ...DISH, offAxisDeg } }), near(OPEN_OCEAN, 20, 0))).paths[0].txGainDbi;
  // F.699-8, for D/λ ≤ 100: 52 − 10 log(D/λ) − 25 log φ, with 20 log(D/λ) = 40 − 7.7.
  expect(await gainAt(10)).toBeCloseTo(52 - 32.3 / 2 - 25, 2);
  expect(await gainAt(90)).toBeCloseTo(10 - 32.3 / 2, 2);
  expect(await gainAt(0)).toBe(40);
  await expect(runZones(atSea({ transmitter: { ...DISH, offAxisDeg: 5, azimuthDeg: 9 } }))).rejects.toThrow("not both");
  await expect(runZones(atSea({ transmitter: { ...TRANSMITTER, offAxisDeg: 5 } }))).rejects.toThrow("does not apply");
});

test("the command prints the rows, writes the curve, and refuses bad lists by name", async () => {
  const folder = scratchFolder();
  const study = writeStudy(folder, atSea({ area: { radiusKm: 20, cellM: 500 } }));
  const lists = ["--power-dbm", "-10,20", "--frequency-ghz", "16,16.04,16.08"];
  const { stdout, stderr } = await radarzone(["separation", study, ...lists, "--json", "--out", folder]);
  const { rows } = JSON.parse(stdout);
  expect(rows[1]).toMatchObject({ powerDbm: 20, heightM: 30, frequencyGhz: 16, offAxisDeg: 0, complete: false });
  expect(stderr).toContain("rows are not complete");
  const report = readFileSync(path.join(folder, "separation-report.html"), "utf8");
  expect(report.match(/class="curve"/g)).toHaveLength(2);
  for (const [flags, cause] of [
    [["--power-dbm", "1;2"], "--power-dbm: must be numbers"],
    [["--frequency-ghz", "16000"], "if that is in MHz, write 16"],
  ])
    expect(await radarzone(["separation", study, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
});
