import { describe, expect, test } from "vitest";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { runPath, runZones } from "../../../server/index.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { destination } from "../../../terrain/geodesy.js";
import { coverageOf, randomPlaces } from "../../support/coverage.js";
import {
  demAround,
  featureOf,
  INLAND,
  insideOf,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
  valueAt,
} from "../../support/studies.js";
import { hillStudy, seaStudy, zonesOf } from "./zone-studies.js";

describe("over a flat sea", () => {
  test.each([
    [-140, -41],
    [180, 0],
    [-179.95, 30],
    [0, 78],
  ])("the zone at %d, %d is the circle that the budget gives, erring outward", async (lon, lat) => {
    const result = await zonesOf(seaStudy({}, { position: [lon, lat] }));
    const { geometry, properties } = featureOf(result);
    const inside = insideOf(geometry);
    const at = (azimuthDeg, km) =>
      destination([lon, lat], azimuthDeg, km).map((value, axis) => (axis === 0 ? ((value + 540) % 360) - 180 : value));
    // A sample carries 0.9 of a cell, and the outline holds all of that cell: 198 m along a diagonal.
    for (let azimuthDeg = 0.1; azimuthDeg < 360; azimuthDeg += 0.7) {
      expect([0.01, 3, 9.99, 10.2].map((km) => inside(at(azimuthDeg, km)))).toEqual([true, true, true, false]);
    }
    expect(properties).toMatchObject({ thresholdDb: -6, truncated: false });
    expect(properties.maxRangeKm).toBeCloseTo(10.2, 1);
    // On average a square reaches 4/π of its half side: 115 m.
    expect(Math.sqrt(properties.areaKm2 / Math.PI)).toBeCloseTo(10.115, 1);
    expect(geometry.coordinates.map((rings) => rings.length)).toEqual(Math.abs(lon) > 179 ? [1, 1] : [1]);
  });

  test("every cell within the radius has a finite value, the one under the radar too, and none beyond has", async () => {
    const { iOverN } = await zonesOf(seaStudy({}, { heightM: 30 }));
    expect(iOverN.values.every(Number.isFinite)).toBe(true);
    const cells = iOverN.values.filter((value) => value !== -9999).length;
    expect(cells / (Math.PI * 150 ** 2)).toBeCloseTo(1, 2);
    // 10 m of free space is 76.48 dB.
    expect(valueAt(iOverN, OPEN_OCEAN)).toBeCloseTo(36.95 - 76.48 + 93.985, 1);
  });

  test("a zone that reaches the radius is truncated in the feature, the summary and the warnings", async () => {
    const result = await zonesOf(seaStudy({ area: { radiusKm: 8 } }));
    expect(featureOf(result).properties).toMatchObject({
      truncated: true,
      warnings: expect.arrayContaining([expect.stringContaining("truncated")]),
    });
    expect(result.summary.truncated).toBe(true);
    expect(result.summary.areaKm2 / (Math.PI * 64)).toBeCloseTo(1, 2);
    expect(result.summary.contours.map(({ thresholdDb, truncated }) => [thresholdDb, truncated])).toEqual([
      [-12, true],
      [0, false],
      [10, false],
    ]);
  });

  test("a transmitter too weak to matter leaves an empty zone", async () => {
    const result = await zonesOf(seaStudy({ area: {} }, {}, { powerDbm: -90 }));
    expect(featureOf(result)).toMatchObject({
      geometry: { coordinates: [] },
      properties: { areaKm2: 0, maxRangeKm: 0, truncated: false },
    });
  });

  test.each([36.95, 60, 95])(
    "with no radius, the zone of %d dBm closes where its own profile says",
    async (powerDbm) => {
      // At sea the cells are as fine as a map may have, and a far zone needs none so fine to show its radius.
      const study = seaStudy({ area: powerDbm < 60 ? {} : { cellM: powerDbm < 90 ? 250 : 500 } }, {}, { powerDbm });
      const { summary } = await zonesOf(study);
      expect(summary.truncated).toBe(false);
      const ratioAt = async (km) => (await runPath(study, destination(OPEN_OCEAN, 45, km))).paths[0].iOverNDb;
      expect(await ratioAt(summary.maxRangeKm)).toBeLessThan(-6);
      expect(await ratioAt(0.98 * summary.maxRangeKm)).toBeGreaterThan(-6);
      expect(summary.study.area.radiusKm).toBeLessThan(2.1 * summary.maxRangeKm);
    },
  );

  test("System 5's beam, narrower than the rays' spacing, is drawn at full strength wherever it points", async () => {
    for (const azimuthDeg of [10, 10.2, 10.4, 10.6]) {
      const radars = [
        { system: 5, position: OPEN_OCEAN, heightM: 100, pointing: { mode: "fixed", azimuthDeg, elevationDeg: -0.3 } },
      ];
      const study = seaStudy({ radars, area: { radiusKm: 30, cellM: 500 } }, {}, { powerDbm: 0 });
      const { iOverN } = await zonesOf(study);
      const onAxis = destination(OPEN_OCEAN, azimuthDeg, 20);
      expect(valueAt(iOverN, onAxis)).toBeGreaterThanOrEqual((await runPath(study, onAxis)).paths[0].iOverNDb - 0.01);
      expect(valueAt(iOverN, destination(OPEN_OCEAN, azimuthDeg + 90, 20))).toBeLessThan(-40);
    }
  });

  test("a dish that points north interferes only from the south", async () => {
    const dish = { powerDbm: 0, antenna: { pattern: "f699", gainDbi: 37 }, azimuthDeg: 0, elevationDeg: 0.4 };
    const inside = insideOf(featureOf(await zonesOf(seaStudy({}, {}, dish))).geometry);
    expect([180, 0, 90].map((azimuthDeg) => inside(destination(OPEN_OCEAN, azimuthDeg, 9)))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("the allowed EIRP is the same whichever way the transmitter's dish points", async () => {
    const dish = { powerDbm: 0, feederLossDb: 2, antenna: { pattern: "f699", gainDbi: 37 } };
    for (const transmitter of [{}, dish, { ...dish, azimuthDeg: 0 }]) {
      const eirp = (await computeZones(parseStudy(seaStudy({}, {}, transmitter)))).maxEirp();
      for (const azimuthDeg of [0, 180]) {
        expect(valueAt(eirp, destination(OPEN_OCEAN, azimuthDeg, 10))).toBeGreaterThan(36.75);
        expect(valueAt(eirp, destination(OPEN_OCEAN, azimuthDeg, 10))).toBeLessThan(36.96);
      }
    }
  });

  test("a zone for a share of the scan comes with the larger worst case beside it", async () => {
    const radar = { system: 5, position: OPEN_OCEAN, heightM: 30 };
    const zonesWith = (pointing) => zonesOf(seaStudy({ radars: [{ ...radar, pointing }] }, {}, { powerDbm: -6 }));
    const [scan, worst] = [await zonesWith({ mode: "scan", percent: 0.1 }), await zonesWith({ mode: "worst" })];
    expect(featureOf(scan, "worst-case").geometry).toEqual(featureOf(worst).geometry);
    expect(scan.summary.radars[0].worstCase.areaKm2).toBe(worst.summary.areaKm2);
    // 0.1 % of a turn is 0.18° either side of a 0.25° beam, some 6 dB down: half the range.
    expect(scan.summary.maxRangeKm / worst.summary.maxRangeKm).toBeCloseTo(0.48, 1);
    expect(scan.summary.radars[0].channelOverlapPercent).toBeCloseTo(20, 5); // 100 MHz of 500
  });
});

describe("over hills", () => {
  test("a 500 m ridge at mid-path is an obstruction, and shields the ground behind it", async () => {
    const ridge = (eastKm) => 100 + Math.max(0, 500 - 1000 * Math.abs(eastKm - 4));
    const study = hillStudy(INLAND, { terrain: { sources: [demAround(INLAND, 13, ridge)] } });
    const [behind, open] = [90, 270].map((azimuthDeg) => destination(INLAND, azimuthDeg, 8));
    const inside = insideOf(featureOf(await zonesOf(study)).geometry);
    expect([inside(behind), inside(open)]).toEqual([false, true]);
    expect((await runPath(study, behind)).paths[0]).toMatchObject({ lineOfSight: false, mechanism: "diffraction" });
    expect((await runPath(study, open)).paths[0]).toMatchObject({ lineOfSight: true, mechanism: "line-of-sight" });
  });

  test("the same hills give the same zone across longitude 0, the equator and 180°", async () => {
    const zones = {
      type: "FeatureCollection",
      features: [
        {
          type: "Feature",
          properties: { zone: "inland" },
          geometry: {
            type: "Polygon",
            coordinates: [
              [
                [-180, -5],
                [0, -5],
                [180, -5],
                [180, 5],
                [0, 5],
                [-180, 5],
                [-180, -5],
              ],
            ],
          },
        },
      ],
    };
    const areaAt = async (position) => {
      const study = hillStudy(position, { area: { radiusKm: 6, cellM: 100 } });
      return (await zonesOf({ ...study, terrain: { ...study.terrain, zones } })).summary.areaKm2;
    };
    const areaKm2 = await areaAt([25, 1]);
    for (const position of [
      [25, 0],
      [0, 1],
      [180, 1],
      [-179.97, -0.02],
    ])
      expect((await areaAt(position)) / areaKm2).toBeCloseTo(1, 2);
  });

  test("cells that are finer than the terrain add no obstacle that a single path steps over", async () => {
    // The knoll's top is 127 m to the north-east, between a path's first two points.
    const knoll = (eastKm, northKm) => 100 + (Math.hypot(eastKm - 0.09, northKm - 0.09) < 0.07 ? 16 : 0);
    const study = hillStudy(INLAND, {
      terrain: { sources: [demAround(INLAND, 4, knoll)] },
      radars: [{ ...PLAIN_RADAR, position: INLAND, heightM: 10 }],
      area: { radiusKm: 3, cellM: 30 },
    });
    const behind = destination(INLAND, 45, 2);
    const [path] = (await runPath(study, behind)).paths;
    const { iOverN } = await computeZones(parseStudy(study), { draft: true });
    expect(valueAt(iOverN, behind)).toBeGreaterThan(path.iOverNDb - 0.5);
  });

  test("one thread and three give the same bits", async () => {
    const study = hillStudy(INLAND, { area: { radiusKm: 4, cellM: 30 } });
    const [one, three] = [await zonesOf(study), await runZones(study, { threads: 3 })];
    expect(Buffer.from(three.iOverN.values.buffer).equals(Buffer.from(one.iOverN.values.buffer))).toBe(true);
    expect(JSON.stringify(three.geojson)).toBe(JSON.stringify(one.geojson));
  });

  test("land cover shields as it does on each place's own profile", async () => {
    const woods = demAround(INLAND, 13, (eastKm) => (Math.abs(eastKm - 2) < 0.5 ? 10 : 30));
    const terrain = {
      sources: [demAround(INLAND, 13, () => 100)],
      landCover: { sources: [woods], heightsM: { 10: 80 } },
    };
    const study = hillStudy(INLAND, { terrain });
    const inside = insideOf(featureOf(await zonesOf(study)).geometry);
    expect([90, 270].map((azimuthDeg) => inside(destination(INLAND, azimuthDeg, 6)))).toEqual([false, true]);
    expect(coverageOf(await randomPlaces(study, 2000), inside).heldPercent).toBeGreaterThanOrEqual(99.5);
  });

  test("P.2108 at the transmitter costs its published 32.98 dB, on the map and on the path", async () => {
    const open = hillStudy(INLAND, { area: { radiusKm: 7, cellM: 100 } });
    const town = { ...open, transmitter: { ...open.transmitter, clutter: { model: "p2108", locationPercent: 50 } } };
    const at = destination(INLAND, 30, 6);
    expect(valueAt((await zonesOf(open)).iOverN, at) - valueAt((await zonesOf(town)).iOverN, at)).toBeCloseTo(32.98, 1);
    expect((await runPath(open, at)).paths[0].iOverNDb - (await runPath(town, at)).paths[0].iOverNDb).toBeCloseTo(
      32.98,
      1,
    );
  });

  test("with no radius, a far mountain in sight of the radar is found beyond a closed zone", async () => {
    const basin = (east, north) => 100 + Math.max(0, 1500 - 600 * Math.hypot(east - 45, north));
    const terrain = { sources: [demAround(INLAND, 105, basin, { cellM: 300 })] };
    const study = {
      terrain,
      radars: [{ ...PLAIN_RADAR, position: INLAND, heightM: 5 }],
      transmitter: { ...TRANSMITTER, powerDbm: 51, heightM: 5 },
    };
    const result = await zonesOf(study);
    const inside = insideOf(featureOf(result).geometry);
    expect([30, 44.5].map((km) => inside(destination(INLAND, 90, km)))).toEqual([false, true]);
    expect(result.summary.truncated).toBe(false);
  });
});
