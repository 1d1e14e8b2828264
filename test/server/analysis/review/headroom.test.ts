import { describe, expect, test } from "vitest";
import { headroomPenalty } from "../../../../server/analysis/aggregate/headroom.js";
import { placeRadars } from "../../../../server/analysis/motion/platform.js";
import { computePaths } from "../../../../server/analysis/path/paths.js";
import { within } from "../../../../server/analysis/scene/setting.js";
import { existingLoad } from "../../../../server/analysis/sites/existing-load.js";
import { destination } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { HOME, radarOf, siteAt, studyOf } from "./sea.js";

const SEEDS = Number(process.env.SEEDS ?? 8);

async function loadingOf(study) {
  return within(study, {}, async (setting) =>
    existingLoad(setting, (await placeRadars(study, setting.surroundings))[0]),
  );
}

async function loadOf(study) {
  const { load } = await loadingOf(study);
  return load && JSON.parse(JSON.stringify(load));
}

async function penaltyBeside(levelDb: number, values = {}) {
  const study = studyOf({}, { sites: [await siteAt(studyOf(), "Old", 70, levelDb, values)] });
  return headroomPenalty(study.radars[0], await loadOf(study));
}

test("a study with no existing site has no load", async () => {
  expect(await loadOf(studyOf())).toBeUndefined();
  expect(await loadOf(studyOf({}, { sites: [{ name: "A", position: HOME, status: "applied-for" }] }))).toBeUndefined();
});

test("existing sites that are over the limit are said to be", async () => {
  const { load, caveats } = await loadingOf(studyOf({}, { sites: [await siteAt(studyOf(), "Old", 70, -5)] }));
  expect(load).toMatchObject({ broken: true, sites: 1, aggregateIOverNDb: expect.closeTo(-5, 3) });
  expect(caveats[0].message).toMatch(/already break the limit/);
});

test("in a nearly spent beam one more pays for what is left, and opposite it almost nothing", async () => {
  const penalty = await penaltyBeside(-6.5);
  expect(penalty(70, -0.27, 0, 0)).toBeCloseTo(-10 * Math.log10(1 - 10 ** -0.05), 1);
  expect(penalty(250, -0.27, 0, 0)).toBeLessThan(0.05);
  expect(penalty(72, -0.27, 0, 0)).toBeLessThan(0.05);
  // A patch pays for the worst direction in it.
  expect(penalty(72, -0.27, 2.5, 0.1)).toBeCloseTo(penalty(70, -0.27, 0, 0), 1);
  expect(penalty(70 - 720, -0.27, 0, 0)).toBeCloseTo(penalty(70, -0.27, 0, 0), 6);
});

test("a site on a far channel costs almost nothing, even in the same beam", async () => {
  expect((await penaltyBeside(-6.5, { frequencyGhz: 15.75 }))(70, -0.27, 0, 0)).toBeLessThan(0.05);
});

test("a site that only the wide IF mode meets still costs one more transmitter", async () => {
  const system2 = { system: 2, altitudeM: 5000 };
  const transmitter = { frequencyGhz: 17.21, powerDbm: 0, bandwidthMhz: 1, heightM: 30 };
  const bare = studyOf(system2, { transmitter });
  const old = await siteAt(bare, "Old", 70, -6.5, { frequencyGhz: 17.222 });
  const study = studyOf(system2, { transmitter, sites: [old] });
  const [path] = (await computePaths(study, old.position)).paths;
  const penalty = headroomPenalty(study.radars[0], await loadOf(study));
  // The new carrier's map is for the narrow mode, which has less noise.
  const expectedDb = -10 * Math.log10(1 - 10 ** -0.05) - 10 * Math.log10(26.7 / 7.2);
  expect(penalty(path.azimuthDeg, path.radarElevationDeg, 0, 0)).toBeCloseTo(expectedDb, 1);
});

describe("a transmitter that the penalty allows passes a review, and one a little stronger fails", () => {
  const route = { type: "LineString", coordinates: [destination(HOME, 340, 1), destination(HOME, 160, 1)] };
  // Each is a radar, how widely its sites are spread, and how much too high the penalty may be.
  test.each([
    ["System 5", { system: 5 }, 0.8, 1.5],
    ["System 3, at its sector's edge", { system: 3, headingDeg: 30 }, 3, 1.5],
    ["System 6, looking down", { system: 6, altitudeM: 6000 }, 10, 1.5],
    ["System 1", { system: 1, altitudeM: 6000, tuningRangeGhz: [15.7, 17] }, 20, 1.5],
    ["System 2, in either IF mode", { system: 2, altitudeM: 6000, tuningRangeGhz: [15.7, 17] }, 6, 1.5],
    ["a fixed beam", { system: 5, pointing: { mode: "fixed", azimuthDeg: 70, elevationDeg: 0 } }, 0.8, 0.1],
    ["a ship under way", { system: 3, route, scan: { sectorDeg: 360 }, spacingKm: 0.5 }, 4, Infinity],
  ])("%s", async (_, radar, spreadDeg, excessDb) => {
    const random = seededRandom(11);
    const bare = studyOf(radar);
    const around = () => 70 + spreadDeg * (random() - 0.5);
    const sites = [];
    for (const [i, frequencyGhz] of [16, 16.02, 15.96].entries())
      sites.push(await siteAt(bare, `Old ${i}`, around(), -9, { km: 15 + 10 * random(), frequencyGhz }));
    const overDb = (await radarOf(bare, sites)).aggregateIOverNDb + 6.4;
    const study = studyOf(radar, { sites: sites.map((site) => ({ ...site, powerDbm: site.powerDbm - overDb })) });
    const penalty = headroomPenalty(study.radars[0], await loadOf(study));
    for (let i = 0; i < SEEDS; i++) {
      const position = destination(HOME, around() + (i % 4 === 3 ? spreadDeg : 0), 8 + 25 * random());
      const [path] = (await computePaths(study, position)).paths;
      const spread = "route" in radar ? 6 : 0;
      const powerDbm = path.maxPowerDbm - penalty(path.azimuthDeg, path.radarElevationDeg, spread, 0);
      const verdictAt = async (moreDb: number) =>
        (await radarOf(study, [{ name: "New", position, powerDbm: powerDbm + moreDb }])).verdict;
      expect(await verdictAt(-0.01), `place ${i}`).toBe("pass");
      if (excessDb < Infinity) expect(await verdictAt(excessDb), `place ${i}`).toBe("fail");
    }
  });
});
