import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { destination } from "../../../../terrain/geodesy.js";
import { writeDem } from "../../../support/dem.js";
import { seededRandom } from "../../../support/random.js";
import { scratchFolder } from "../../../support/scratch.js";
import { HOME, radarOf, reviewOf, siteAt, studyOf } from "./sea.js";

const study = studyOf();

describe("which sites count", () => {
  test("an unnamed application at an unnamed licence's place is a second site", async () => {
    const site = await siteAt(study, "Site 1", 0, -9);
    const json = await reviewOf(studyOf({}, { sites: [site] }), [site]);
    expect(json.radars[0].aggregateIOverNDb).toBeCloseTo(-5.99, 2);
  });

  test("the study's existing sites count in the sum, and only once", async () => {
    const [old, added] = [await siteAt(study, "Old", 0, -9), await siteAt(study, "New", 0, -9, { km: 25 })];
    const loaded = studyOf({}, { sites: [old, { ...added, name: "Withdrawn", status: "applied-for" }] });
    for (const list of [[added], [added, { ...old, status: "existing" }]]) {
      const json = await reviewOf(loaded, list);
      expect(json.radars[0].aggregateIOverNDb).toBeCloseTo(-5.99, 2);
      expect(json.sites.map(({ name, status }) => `${name} ${status}`)).toEqual(["New applied-for", "Old existing"]);
      expect(json.warnings.join()).toMatch(/left out.*Withdrawn/);
      expect((await reviewOf(json.study, json.sites)).radars).toEqual(json.radars);
    }
  });

  test("sites of one name are all counted, and told apart", async () => {
    const site = await siteAt(study, "A", 0, -9);
    const json = await reviewOf(study, [site, site, { ...site, name: "A (2)" }]);
    expect(json.radars[0].sites.map(({ name }) => name)).toEqual(["A", "A (3)", "A (2)"]);
    expect(json.radars[0].aggregateIOverNDb).toBeCloseTo(-9 + 4.77, 2);
  });

  test("a site with swapped coordinates is refused, with the mended ones", async () => {
    const land = studyOf({ position: [-105, 37.6] }, { terrain: { sources: ["sample"] } });
    await expect(reviewOf(land, [{ name: "A", position: [104.8, 37.5] }])).rejects.toThrow(
      /site 1.*wrong sign.*\[-104.8, 37.5\]/,
    );
  });

  test("paths over land without heights are refused by name, unless the study accepts sea level", async () => {
    const sites = [
      { name: "Inside", position: [-104.8, 37.5] },
      { name: "Outside", position: [-103.5, 37.5] },
    ];
    const on = (gaps: string) =>
      reviewOf(studyOf({ position: [-105, 37.6] }, { terrain: { sources: ["sample"], gaps } }), sites);
    for (const gaps of ["refuse", "stop"])
      await expect(on(gaps)).rejects.toThrow(/path from R to "Outside" meets land without heights/);
    const json = await on("sea-level");
    expect(json.warnings.join()).toMatch(/flat at sea level. Sites: "Outside"\./);
    expect(json.terrain.files[0].sha256).toMatch(/^[0-9a-f]{64}$/);
  });

  test("a long list gives each site what a short one does", async () => {
    const land = studyOf({ position: [-105, 37.6] }, { terrain: { sources: ["sample"] } });
    const random = seededRandom(3);
    const sites = Array.from({ length: 2100 }, (_, i) => ({
      name: `S${i}`,
      position: destination([-105, 37.6], 360 * random(), 35 * random()),
    }));
    const [long, short] = [await radarOf(land, sites), await radarOf(land, sites.slice(0, 50))];
    expect(long.sites.slice(0, 50).map(({ iOverNDb }) => iOverNDb)).toEqual(
      short.sites.map(({ iOverNDb }) => iOverNDb),
    );
  });
});

describe("caveats", () => {
  test("those that may understate come first, and the warnings are their messages", async () => {
    const { caveats, warnings } = await reviewOf(study, [await siteAt(study, "A", 0, -20, { frequencyGhz: 15.6 })]);
    expect(caveats.slice(0, 2)).toMatchObject([
      { code: "site-values-assumed", effect: "may-understate" },
      { code: "selectivity-assumed", effect: "may-understate" },
    ]);
    expect(caveats.at(-1).effect).toBe("note");
    expect(warnings).toEqual(caveats.map(({ message }) => message));
  });

  test("no site is dropped from caveats that differ only in their figures", async () => {
    const sites = Array.from({ length: 12 }, (_, i) => ({
      name: `Mast ${i}`,
      position: destination(HOME, 30 * i, 20),
      heightM: 30 + i,
      clutter: { model: "p2108", locationPercent: 50 },
    }));
    const alike = (await reviewOf(study, sites)).caveats.filter(({ code }) => code === "clutter-above-roofs");
    expect(alike).toHaveLength(11);
    expect(alike[10]).toMatchObject({
      effect: "may-understate",
      message: expect.stringMatching(/"Mast 10".*"Mast 11"/),
    });
  });

  test.each([
    ["belt_DSM.tif", undefined, ["surface-model"]],
    ["belt.tif", true, ["surface-model"]],
    ["belt.tif", undefined, ["surface-model-unknown"]],
    ["belt.tif", false, []],
    ["belt_DTM.tif", undefined, []],
  ])("terrain in %s, stated to be a surface model: %s, gives %j", async (name, surfaceModel, codes) => {
    const file = join(scratchFolder(), name);
    writeDem(file, { bounds: [19.9, 51.9, 20.2, 52.1], cellDeg: 0.002, heightAt: () => 100 });
    const land = studyOf({ position: [20, 52] }, { terrain: { sources: [{ path: file, surfaceModel }] } });
    const { caveats } = await reviewOf(land, [{ name: "A", position: [20.1, 52] }]);
    expect(caveats.filter(({ code }) => code.startsWith("surface-model"))).toMatchObject(
      codes.map((code) => ({ code, effect: "may-understate" })),
    );
  });
});
