import path from "node:path";
import { describe, expect, test } from "vitest";
import { inlineRunner } from "../../../server/analysis/raster/runner.js";
import { StudyCache } from "../../../server/analysis/study-cache.js";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { runPath, runZones } from "../../../server/index.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { destination } from "../../../terrain/geodesy.js";
import { coverageOf, randomPlaces } from "../../support/coverage.js";
import { writeDem } from "../../support/dem.js";
import { scratchFolder } from "../../support/scratch.js";
import {
  demAround,
  featureOf,
  hills,
  insideOf,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
  valueAt,
} from "../../support/studies.js";

const INLAND = [20, 15] as const;
const zonesOf = (study) => runZones(study, { threads: 1 });

/**
 * At 50 % and 16 GHz, 10 km cost 92.4 + 24.08 + 20 + 0.45 of gas (10 g/m³) = 136.93 dB, so against −93.985 dBm of noise
 * 36.95 dBm reaches −6 dB there.
 */
function seaStudy(changes = {}, radar = {}, transmitter = {}) {
  return {
    radars: [{ ...PLAIN_RADAR, position: OPEN_OCEAN, heightM: 100, ...radar }],
    transmitter: { ...TRANSMITTER, powerDbm: 36.95, ...transmitter },
    propagation: { timePercent: 50 },
    area: { radiusKm: 15, cellM: 100 },
    ...changes,
  };
}

function hillStudy(position, changes = {}) {
  return {
    terrain: { sources: [demAround(position, 13, hills)] },
    radars: [{ ...PLAIN_RADAR, position, heightM: 60 }],
    transmitter: { ...TRANSMITTER, powerDbm: 36, heightM: 10 },
    area: { radiusKm: 12, cellM: 100 },
    ...changes,
  };
}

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
    for (let azimuthDeg = 0.1; azimuthDeg < 360; azimuthDeg += 0.7) {
      expect([0.01, 3, 9.98, 10.15].map((km) => inside(at(azimuthDeg, km)))).toEqual([true, true, true, false]);
    }
    expect(properties).toMatchObject({ thresholdDb: -6, truncated: false });
    expect(properties.maxRangeKm).toBeCloseTo(10.1, 1);
    expect(Math.sqrt(properties.areaKm2 / Math.PI)).toBeCloseTo(10.05, 1);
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
      const study = seaStudy({ area: {} }, {}, { powerDbm });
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

  test.each([
    [20, 15],
    [-40, 78],
  ])("at %d, %d the zone holds 199 in 200 of the interfering places", async (lon, lat) => {
    const study = hillStudy([lon, lat]);
    const coverage = coverageOf(await randomPlaces(study, 8000), insideOf(featureOf(await zonesOf(study)).geometry));
    expect(coverage.interfering).toBeGreaterThan(1000);
    expect(coverage.heldPercent).toBeGreaterThanOrEqual(99.5);
    expect(coverage.excessPercent).toBeLessThanOrEqual(20);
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
      const study = hillStudy(position);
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

  test("one thread and three give the same bits", async () => {
    const study = hillStudy(INLAND, { area: { radiusKm: 12, cellM: 30 } });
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
    const open = hillStudy(INLAND);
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

describe("where land has no heights", () => {
  function threeTiles(gaps, area, powerDbm = 36) {
    const folder = scratchFolder();
    for (const [west, south] of [
      [19.8, 14.8],
      [20, 14.8],
      [19.8, 15],
    ]) {
      writeDem(path.join(folder, `${west}-${south}.tif`), {
        bounds: [west, south, west + 0.2, south + 0.2],
        cellDeg: 0.001,
        heightAt: () => 300,
      });
    }
    const radars = [{ ...PLAIN_RADAR, position: [19.96, 14.96], heightM: 60 }];
    return { terrain: { sources: [folder], gaps }, radars, transmitter: { ...TRANSMITTER, powerDbm }, area };
  }

  test.each([{ radiusKm: 12 }, {}])("one tile of four missing is refused, naming the area (%o)", async (area) => {
    await expect(zonesOf(threeTiles("refuse", area))).rejects.toMatchObject({
      field: "terrain.sources",
      message: expect.stringMatching(/km² of land without heights \(.*° E to .*° E, .*° N to .*° N\)/),
    });
  });

  test("with no radius, a zone that closes before the gap is drawn", async () => {
    const { summary } = await zonesOf(threeTiles("refuse", {}, 28));
    expect(summary).toMatchObject({ truncated: false, terrain: { missingLand: [] } });
    expect(summary.maxRangeKm).toBeGreaterThan(3.5);
  });

  test('"sea-level" reports the gap and draws it', async () => {
    const result = await zonesOf(threeTiles("sea-level", { radiusKm: 12 }));
    expect(result.summary.warnings.join()).toMatch(/without heights.*sea level/);
    expect(insideOf(featureOf(result, "terrain-gap").geometry)([20.02, 15.02])).toBe(true);
    expect(valueAt(result.iOverN, [20.02, 15.02])).toBeGreaterThan(-200);
  });

  test('"stop" leaves the gap blank and calls the zone truncated', async () => {
    const result = await zonesOf(threeTiles("stop", { radiusKm: 12 }));
    expect(valueAt(result.iOverN, [20.02, 15.02])).toBe(-9999);
    expect(result.summary.truncated).toBe(true);
    expect(result.summary.maxRangeKm).toBeLessThan(11);
  });
});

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

describe("kept losses", () => {
  const radar = { system: 5, position: INLAND, heightM: 60 };
  const fixed = { ...radar, pointing: { mode: "fixed", azimuthDeg: 40, elevationDeg: 0 } };
  const changes = {
    power: [{ transmitter: { ...TRANSMITTER, powerDbm: 3 } }, false],
    bandwidth: [{ transmitter: { ...TRANSMITTER, bandwidthMhz: 200 } }, false],
    criterion: [{ criterionDb: -10 }, false],
    pointing: [{ radars: [fixed] }, false],
    dish: [{ transmitter: { ...TRANSMITTER, antenna: { pattern: "f699", gainDbi: 37 }, azimuthDeg: 10 } }, false],
    "transmitter height": [{ transmitter: { ...TRANSMITTER, heightM: 31 } }, true],
    "radar height": [{ radars: [{ ...radar, heightM: 61 }] }, true],
    frequency: [{ transmitter: { ...TRANSMITTER, frequencyGhz: 15.9 } }, true],
    "time percentage": [{ propagation: { timePercent: 1 } }, true],
  };

  test.each(Object.keys(changes))(
    "a change of %s gives the bits of a fresh run, sweeping only if it must",
    async (name) => {
      const base = hillStudy(INLAND, { radars: [radar], transmitter: TRANSMITTER, area: { radiusKm: 6, cellM: 100 } });
      let swept = false;
      const run = (task, ground, keeping) => (
        (swept ||= typeof keeping !== "object"),
        inlineRunner.run(task, ground, keeping)
      );
      const options = { cache: new StudyCache(1e9), runner: { ...inlineRunner, run } };
      await computeZones(parseStudy(base), options);
      swept = false;
      const changed = parseStudy({ ...base, ...changes[name][0] });
      const again = await computeZones(changed, options);
      expect(swept).toBe(changes[name][1]);
      expect(
        Buffer.from(again.iOverN.values.buffer).equals(Buffer.from((await computeZones(changed)).iOverN.values.buffer)),
      ).toBe(true);
    },
  );
});

test("a cancelled run rejects, and a failed sector fails the study", async () => {
  const controller = new AbortController();
  const study = seaStudy({ area: { radiusKm: 15, cellM: 20 } });
  const onProgress = ({ stage }) => stage === "rays" && controller.abort();
  await expect(runZones(study, { threads: 1, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  const run = (task, ...rest) =>
    task.firstRay > 0 ? Promise.reject(new Error("lost")) : inlineRunner.run(task, ...rest);
  await expect(computeZones(parseStudy(study), { runner: { ...inlineRunner, run } })).rejects.toThrow("lost");
});

test.each([
  [{ area: { radiusKm: 900, cellM: 10 } }, {}, "area.cellM", /million cells/],
  [{ area: { radiusKm: 300 } }, { position: [0, 86.5] }, "area.radiusKm", /88°/],
  [{}, { position: [0, 89] }, "radars[0].position", /88°/],
])("a map that cannot be drawn is refused (%o)", async (changes, radar, field, message) => {
  await expect(zonesOf(seaStudy(changes, radar))).rejects.toMatchObject({
    field,
    message: expect.stringMatching(message),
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
