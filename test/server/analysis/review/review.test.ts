import { describe, expect, test } from "vitest";
import { computePaths } from "../../../../server/analysis/path/paths.js";
import { destination } from "../../../../terrain/geodesy.js";
import { HOME, radarOf, siteAt, studyOf } from "./sea.js";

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
