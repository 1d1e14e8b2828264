import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { computePaths } from "../../../../server/analysis/path/paths.js";
import { destination } from "../../../../terrain/geodesy.js";
import { writeDem } from "../../../support/dem.js";
import { seededRandom } from "../../../support/random.js";
import { scratchFolder } from "../../../support/scratch.js";
import { HOME, radarOf, reviewOf, siteAt, studyOf } from "./sea.js";

const study = studyOf();
const PULSES = { pulseWidthUs: 1, pulseRatePps: 1000 };

describe("the sum", () => {
  test("two sites at −9 dB in one beam give −5.99 dB and fail", async () => {
    const radar = await radarOf(study, [
      await siteAt(study, "A", 70, -9),
      await siteAt(study, "B", 70, -9, { km: 25 }),
    ]);
    expect(radar.aggregateIOverNDb).toBeCloseTo(-5.99, 2);
    expect(radar.verdict).toBe("fail");
    expect(radar.sites.map(({ verdict, sharePercent }) => [verdict, Math.round(sharePercent)])).toEqual([
      ["pass", 50],
      ["pass", 50],
    ]);
    expect(radar.worst).toMatchObject({ azimuthDeg: 70, elevationDeg: 0, frequencyGhz: 16 });
    expect(radar.scanOverLimitPercent).toBeGreaterThan(0);
    expect(radar.remedies.reduction.reductionDb).toBe(0.02);
  });

  test("on opposite sides of a pencil beam, or on channels far apart, they pass", async () => {
    const first = await siteAt(study, "A", 70, -9, { frequencyGhz: 15.8 });
    for (const second of [
      await siteAt(study, "B", 250, -9, { frequencyGhz: 15.8 }),
      await siteAt(study, "B", 70, -9),
    ]) {
      const radar = await radarOf(study, [first, second]);
      expect(radar.aggregateIOverNDb).toBeCloseTo(-9, 2);
      expect(radar).toMatchObject({ verdict: "pass", scanOverLimitPercent: 0 });
      expect(radar.remedies).toBeUndefined();
    }
  });

  test("a site 3 dB over the limit is over it for one beamwidth of the scan", async () => {
    const radar = await radarOf(study, [await siteAt(study, "A", 10.4, -2.93)]);
    expect(radar.scanOverLimitPercent).toBeCloseTo((100 * 0.25) / 360, 2);
    expect(radar.byAzimuth).toHaveLength(360);
    expect([radar.byAzimuth[10].iOverNDb, radar.byAzimuth[190].iOverNDb]).toEqual([-2.93, expect.closeTo(-52.9, 0)]);
  });

  test.each([
    ["a fixed beam", { pointing: { mode: "fixed", azimuthDeg: 70.2, elevationDeg: 0 } }],
    ["an isotropic radar", { antenna: { pattern: "isotropic", gainDbi: 10 } }],
    ["an omni", { antenna: { pattern: "f1336-omni", gainDbi: 10 } }],
    ["one frequency", { frequencyGhz: 16.04 }],
  ])("with %s, sites in line add their powers", async (_, given) => {
    const own = studyOf(given);
    const radar = await radarOf(own, [await siteAt(own, "A", 70, -10), await siteAt(own, "B", 70, -13, { km: 22 })]);
    expect(radar.aggregateIOverNDb).toBeCloseTo(10 * Math.log10(0.1 + 10 ** -1.3), 2);
  });

  test("a moving radar is judged at one position at a time", async () => {
    const ends = [destination(HOME, 270, 60), destination(HOME, 90, 60)];
    const ship = studyOf({
      system: 3,
      route: { type: "LineString", coordinates: ends },
      scan: { sectorDeg: 360 },
      spacingKm: 2,
    });
    const apart = [await siteAt(ship, "West", 275, -8, { km: 60 }), await siteAt(ship, "East", 85, -7, { km: 60 })];
    const radar = await radarOf(ship, apart);
    expect(radar.aggregateIOverNDb).toBeCloseTo(-7, 1);
    expect(radar.worst.position[0]).toBeCloseTo(ends[1][0], 1);
    const together = await radarOf(ship, [apart[1], { ...apart[1], name: "Twin" }]);
    expect(together.aggregateIOverNDb).toBeCloseTo(-3.99, 1);
    expect(together.remedies.removal.sites).toHaveLength(1);
  });

  test("a sum that is over for less of the scan than the study allows is case by case", async () => {
    const site = await siteAt(study, "A", 0, 0);
    const radar = await radarOf(studyOf({ pointing: { mode: "scan", percent: 1 } }), [site]);
    expect(radar.aggregateIOverNDb).toBeCloseTo(0, 3);
    expect([radar.verdict, radar.sites[0].verdict]).toEqual(["case-by-case", "pass"]);
  });
});

describe("a single site", () => {
  test.each([
    ["a ship", { system: 3 }],
    ["an aircraft", { system: 6, altitudeM: 3000 }],
  ])("has the budget that the path command gives, against %s", async (_, given) => {
    const values = {
      frequencyGhz: 16.3,
      heightM: 12,
      antenna: { pattern: "f699", gainDbi: 37 },
      azimuthDeg: 200,
      elevationDeg: 1,
    };
    const position = destination(HOME, 25, 90);
    const own = studyOf(given);
    const [path] = (await computePaths({ ...own, transmitter: { ...own.transmitter, ...values } }, position)).paths;
    const radar = await radarOf(own, [{ name: "A", position, ...values }]);
    for (const key of ["iOverNDb", "lossDb", "txGainDbi", "rxGainDbi"])
      expect(radar.sites[0].budget[key]).toBeCloseTo(path[key], 6);
    expect(radar.aggregateIOverNDb).toBeCloseTo(path.iOverNDb, 2);
  });

  test.each([{}, { ...PULSES, bandwidthMhz: 200 }])(
    "passes at its highest power, and not above it: %o",
    async (values) => {
      const site = await siteAt(study, "A", 0, 5, values);
      const { maxPowerDbm } = (await radarOf(study, [site])).sites[0];
      expect((await radarOf(study, [{ ...site, powerDbm: maxPowerDbm }])).verdict).toBe("pass");
      expect((await radarOf(study, [{ ...site, powerDbm: maxPowerDbm + 0.02 }])).verdict).not.toBe("pass");
    },
  );

  test("fails if it overloads the front end, even far off tune", async () => {
    const site = { name: "A", position: destination(HOME, 0, 5), frequencyGhz: 14.5, powerDbm: 20 };
    const { budget } = (await radarOf(study, [site])).sites[0];
    const guarded = studyOf({ overloadThresholdDbm: budget.frontEndPowerDbm - 2 });
    const radar = await radarOf(guarded, [site]);
    expect(radar.aggregateIOverNDb).toBeLessThan(-6);
    expect(radar.sites[0]).toMatchObject({
      verdict: "fail",
      maxPowerDbm: expect.closeTo(18, 1),
      overload: { overloaded: true },
    });
    expect(radar.remedies.reduction.reductionDb).toBeCloseTo(2, 1);
    const halves = [14.5, 18].map((frequencyGhz) => ({ ...site, name: `${frequencyGhz}`, frequencyGhz, powerDbm: 17 }));
    expect(await radarOf(guarded, halves)).toMatchObject({
      verdict: "fail",
      sites: [{ verdict: "pass" }, { verdict: "pass" }],
    });
  });
});

describe("two IF modes", () => {
  const system2 = (given = {}) => studyOf({ system: 2, altitudeM: 5000, ...given });
  const [both, narrow, wide] = [system2(), system2({ ifBandwidthMhz: 7.2 }), system2({ ifBandwidthMhz: 26.7 })];
  const carrier = (frequencyGhz: number) => ({ frequencyGhz, bandwidthMhz: 1 });

  test("a link just above the tuning range passes the narrow mode and fails the radar", async () => {
    const emissionMask = [
      [7, 0],
      [10, -40],
      [60, -60],
    ].map(([offsetMhz, levelDb]) => ({ offsetMhz, levelDb }));
    const link = { frequencyGhz: 17.235, powerDbm: 19, bandwidthMhz: 14, heightM: 20, emissionMask };
    const sites = [{ name: "Buoy", position: [66, 10], ...link, antenna: { pattern: "f699", gainDbi: 37 } }];
    const judged = (given) => radarOf(system2({ position: [65, 10], ...given }), sites);
    expect(await judged({})).toMatchObject({
      verdict: "fail",
      aggregateIOverNDb: expect.closeTo(18.6, 1),
      noiseDbm: expect.closeTo(-97.01, 2),
      worst: { ifBandwidthMhz: 26.7 },
    });
    // Eq. (6) plus the off-tune rejection gives −6.93 dB, and the integral rejects 2.89 − 2.51 dB less.
    expect(await judged({ ifBandwidthMhz: 7.2 })).toMatchObject({
      verdict: "pass",
      aggregateIOverNDb: expect.closeTo(-6.55, 1),
    });
  });

  test("a sum never mixes the modes", async () => {
    const sites = [
      await siteAt(narrow, "Inside", 70, -8, carrier(17.21)),
      await siteAt(wide, "Outside", 70, -8, carrier(17.222)),
    ];
    const radar = await radarOf(both, sites);
    expect(radar.sites.map(({ iOverNDb }) => iOverNDb)).toEqual([expect.closeTo(-8, 2), expect.closeTo(-8, 2)]);
    expect(radar.aggregateIOverNDb).toBeCloseTo(-8 + 10 * Math.log10(1 + 7.2 / 26.7), 1);
    expect(radar.verdict).toBe("pass");
  });

  test("the remedies mend both modes", async () => {
    const sites = [
      await siteAt(narrow, "Inside", 70, -4, carrier(16.5)),
      await siteAt(wide, "Outside", 250, -2, carrier(17.222)),
    ];
    const { remedies, byAzimuth } = await radarOf(both, sites);
    expect(remedies.removal.sites).toEqual(["Outside", "Inside"]);
    expect(remedies.reduction.reductionDb).toBeCloseTo(4, 1);
    expect([byAzimuth[70].iOverNDb, byAzimuth[250].iOverNDb]).toEqual([expect.closeTo(-4, 1), expect.closeTo(-2, 1)]);
  });
});

describe("pulses of high duty cycle", () => {
  const atDuty = (percent: number) => ({ pulseWidthUs: 10 * percent, pulseRatePps: 1000 });

  test.each([
    [4.9, "case-by-case"],
    [5, "fail"],
    [100, "fail"],
  ])("over the limit for %d percent of the time is %s", async (percent, verdict) => {
    const radar = await radarOf(study, [await siteAt(study, "A", 0, -5, atDuty(percent))]);
    expect(radar).toMatchObject({ verdict, sites: [{ verdict }] });
  });

  test("they add to the continuous sites", async () => {
    const radar = await radarOf(study, [await siteAt(study, "P", 0, -8, atDuty(50)), await siteAt(study, "C", 0, -8)]);
    expect(radar).toMatchObject({ verdict: "fail", pulsed: { highDutyIOverNDb: expect.closeTo(-4.99, 2) } });
  });

  test("rare pulses of several sites in one beam add up to a high duty cycle", async () => {
    const sitesAt = (azimuthDeg: number) =>
      Promise.all([siteAt(study, "A", 0, 4, atDuty(3)), siteAt(study, "B", azimuthDeg, 4, { ...atDuty(3), km: 22 })]);
    expect(await radarOf(study, await sitesAt(0))).toMatchObject({
      verdict: "fail",
      reason: expect.stringContaining("5.91 % of the time"),
    });
    expect((await radarOf(study, await sitesAt(90))).verdict).toBe("case-by-case");
  });

  test("short pulses count for as long as they ring in a narrow IF", async () => {
    const narrow = studyOf({ ifBandwidthMhz: 1 });
    const site = await siteAt(narrow, "A", 0, 4, { pulseWidthUs: 0.1, pulseRatePps: 100_000 });
    expect((await radarOf(narrow, [site])).sites[0]).toMatchObject({
      verdict: "fail",
      reason: expect.stringContaining("1 % (10 % after the IF filter)"),
    });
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

describe("pulses", () => {
  test("under the limit at peak pass; over it they are case by case, however low the mean", async () => {
    expect((await radarOf(study, [await siteAt(study, "A", 0, -6.5, PULSES)])).verdict).toBe("pass");
    const radar = await radarOf(study, [await siteAt(study, "A", 0, 4, PULSES)]);
    expect(radar).toMatchObject({ verdict: "case-by-case", sites: [{ verdict: "case-by-case" }] });
    expect(radar.pulsed).toEqual({
      sites: 1,
      continuousIOverNDb: null,
      highDutyIOverNDb: null,
      meanIOverNDb: expect.closeTo(-26, 2),
    });
    expect(radar.sites[0].reason).toMatch(/peak I\/N of 4.00 dB.*-26.00 dB.*0.1 %/);
  });

  test("a peak within the formulas' error of the limit is not a plain pass", async () => {
    const short = { pulseWidthUs: 0.005, pulseRatePps: 1000, bandwidthMhz: 200 };
    expect((await radarOf(study, [await siteAt(study, "A", 0, -7, short)])).verdict).toBe("case-by-case");
    expect((await radarOf(study, [await siteAt(study, "A", 0, -9.6, short)])).verdict).toBe("pass");
  });

  test("that tip the sum over make it case by case, but do not excuse continuous sites", async () => {
    const pulsed = await siteAt(study, "P", 0, -8, PULSES);
    expect((await radarOf(study, [pulsed, await siteAt(study, "C", 0, -8)])).verdict).toBe("case-by-case");
    expect((await radarOf(study, [pulsed, await siteAt(study, "C", 90, -5)])).verdict).toBe("fail");
  });

  test("a site may be one of Table 1's radars", async () => {
    const { sites } = await radarOf(study, [{ name: "Ship", position: destination(HOME, 0, 40), system: 3 }]);
    expect(sites[0].verdict).toBe("case-by-case");
    expect(sites[0].budget).toMatchObject({ powerDbm: expect.closeTo(73.01, 2), txGainDbi: 43, pulsed: true });
  });
});

describe("remedies", () => {
  test("spare an existing site, even the strongest", async () => {
    const sites = [
      await siteAt(study, "Old", 0, -7, { status: "existing" }),
      await siteAt(study, "Big", 0, -9),
      await siteAt(study, "Small", 0, -20),
    ];
    const { remedies, existingIOverNDb } = await radarOf(study, sites);
    expect(existingIOverNDb).toBeCloseTo(-7, 3);
    expect(remedies.removal).toEqual({ sites: ["Big"], aggregateIOverNDb: expect.closeTo(-6.79, 2) });
    const cutDb = 10 * Math.log10((10 ** -0.9 + 0.01) / (10 ** -0.6 - 10 ** -0.7));
    expect(remedies.reduction).toMatchObject({ appliesTo: "applied-for", reductionDb: expect.closeTo(cutDb, 1) });
  });

  test("fall on existing sites only where those break the limit themselves", async () => {
    const sites = [await siteAt(study, "Old", 0, -3, { status: "existing" }), await siteAt(study, "New", 180, -9)];
    const { remedies } = await radarOf(study, sites);
    expect(remedies).toMatchObject({ removal: { sites: ["Old"] }, reduction: { appliesTo: "all" } });
  });

  test.each([5, 3])("each makes a new review of a crowded list pass, against System %i", async (system) => {
    const own = studyOf({ system });
    const random = seededRandom(system);
    const sites = Array.from({ length: 300 }, (_, i) => ({
      name: `S${i}`,
      status: i % 4 === 0 ? "existing" : "applied-for",
      position: destination(HOME, 12 * random(), 15 + 20 * random()),
      frequencyGhz: 15.8 + 0.03 * Math.floor(8 * random()),
      powerDbm: -14 + 8 * random() + (i % 4 === 0 ? 0 : 5),
    }));
    const { verdict, remedies } = await radarOf(own, sites);
    const { removal, reduction } = remedies;
    expect([verdict, reduction.appliesTo]).toEqual(["fail", "applied-for"]);
    const thinned = await radarOf(
      own,
      sites.filter(({ name, status }) => status === "existing" || !removal.sites.includes(name)),
    );
    expect(thinned).toMatchObject({ verdict: "pass", aggregateIOverNDb: expect.closeTo(removal.aggregateIOverNDb, 2) });
    const cutBy = (cutDb: number) =>
      sites.map((site) => (site.status === "existing" ? site : { ...site, powerDbm: site.powerDbm - cutDb }));
    expect((await radarOf(own, cutBy(reduction.reductionDb))).verdict).toBe("pass");
    expect((await radarOf(own, cutBy(reduction.reductionDb - 0.05))).verdict).toBe("fail");
  });
});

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
