import { describe, expect, test } from "vitest";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { destination } from "../../../terrain/geodesy.js";
import { featureOf, insideOf, OPEN_OCEAN, PLAIN_RADAR, valueAt } from "../../support/studies.js";
import { seaStudy, zonesOf } from "./zone-studies.js";

describe("with several radars", () => {
  const east = destination(OPEN_OCEAN, 90, 12);
  const radars = [
    { ...PLAIN_RADAR, name: "West", position: OPEN_OCEAN, heightM: 100 },
    { ...PLAIN_RADAR, name: "East", position: east, heightM: 100, noiseFigureDb: 9 },
  ];

  test("each has its zone, the exclusion is their union, and the worse one governs each cell", async () => {
    const zones = await computeZones(parseStudy(seaStudy({ radars })));
    expect(zones.radars.map(({ exclusion }) => Math.round(exclusion.maxRangeKm))).toEqual([10, 5]);
    // Circles of 10.05 and 5.17 km, 12 km apart, overlap by 18.9 km².
    expect(zones.exclusion.areaKm2 / (Math.PI * (10.05 ** 2 + 5.17 ** 2) - 18.9)).toBeCloseTo(1, 1);
    const governor = (km) =>
      valueAt({ grid: zones.iOverN.grid, values: zones.governing }, destination(OPEN_OCEAN, 90, km));
    expect([-14, 7.5, 8.5, 20].map(governor)).toEqual([1, 1, 2, 2]);
  });

  test("a zone cut short inside another radar's map still counts as truncated", async () => {
    const result = await zonesOf(seaStudy({ radars, area: { radiusKm: 8 } }));
    expect(result.summary.radars.map(({ truncated }) => truncated)).toEqual([true, false]);
    expect(result.summary.truncated).toBe(true);
  });

  test("radars on both sides of 180° share one small map", async () => {
    const pair = [179.95, -179.95].map((lon) => ({ ...PLAIN_RADAR, position: [lon, 0], heightM: 100 }));
    const { summary } = await zonesOf(seaStudy({ radars: pair }));
    expect(summary.raster.width).toBeLessThan(450);
    expect(summary.radars.map(({ centre }) => centre[0])).toEqual([179.95, -179.95]);
  });
});

describe("with existing sites", () => {
  const existing = (position, powerDbm) => [{ name: "Old", status: "existing", position, powerDbm }];
  const north = destination(OPEN_OCEAN, 0, 10);

  test("a site that has spent half of the limit widens the zone by 3 dB, and leaves I/N alone", async () => {
    const [alone, loaded] = [
      await zonesOf(seaStudy({ area: { radiusKm: 20, cellM: 100 } })),
      await zonesOf(seaStudy({ area: { radiusKm: 20, cellM: 100 }, sites: existing(north, 33.94) })),
    ];
    // 3.01 dB more than 10 km's loss is 13.86 km: 2.84 dB of spreading and 0.17 of gas.
    expect(Math.sqrt(loaded.summary.areaKm2 / Math.PI)).toBeCloseTo(13.91, 1);
    expect(loaded.summary.radars[0].existingSites).toEqual({
      count: 1,
      aggregateIOverNDb: expect.closeTo(-9.01, 1),
      limitBroken: false,
    });
    expect(loaded.iOverN.values).toEqual(alone.iOverN.values);
    expect(loaded.summary.contours.find(({ thresholdDb }) => thresholdDb === -6).areaKm2).toBe(alone.summary.areaKm2);
    const eirp = (await computeZones(parseStudy(seaStudy({ sites: existing(north, 33.94) })))).maxEirp();
    expect(valueAt(eirp, north)).toBeCloseTo(33.9, 0);
  });

  test("a site that is only applied for leaves the zone as it is, and a warning says so", async () => {
    const sites = existing(north, 33.94).map((site) => ({ ...site, status: "applied-for" }));
    const { summary } = await zonesOf(seaStudy({ sites }));
    expect(summary.areaKm2).toBe((await zonesOf(seaStudy())).summary.areaKm2);
    expect(summary.warnings.join()).toContain("Only applied for, so not counted");
  });

  test("a pencil beam's zone widens only toward the site", async () => {
    const study = seaStudy({ radars: [{ system: 3, position: OPEN_OCEAN }], area: {} }, {}, { powerDbm: -5.05 });
    const inside = insideOf(featureOf(await zonesOf({ ...study, sites: existing(north, -8.06) })).geometry);
    expect([0, 180].map((azimuthDeg) => inside(destination(OPEN_OCEAN, azimuthDeg, 13)))).toEqual([true, false]);
  });

  test("a limit that is broken already excludes the whole map, and says so", async () => {
    const { summary } = await zonesOf(seaStudy({ sites: existing(north, 40) }));
    expect(summary).toMatchObject({ truncated: true, radars: [{ existingSites: { limitBroken: true } }] });
    expect(summary.areaKm2 / (Math.PI * 15 ** 2)).toBeCloseTo(1, 2);
    expect(summary.warnings[0]).toMatch(/already break the limit/);
  });
});
