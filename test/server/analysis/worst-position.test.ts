import { describe, expect, test } from "vitest";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { runPath, runReview, runZones } from "../../../server/index.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { courseBetween } from "../../../terrain/geodesy.js";
import { seededRandom } from "../../support/random.js";
import {
  INLAND,
  demAround,
  featureOf,
  hills,
  insideOf,
  line,
  near,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
  valueAt,
} from "../../support/studies.js";

const square = (origin, halfKm) => ({
  type: "Polygon",
  coordinates: [
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ].map(([x, y]) => near(origin, x * halfKm, y * halfKm)),
  ],
});
const transmitter = { ...TRANSMITTER, frequencyGhz: 16.3, heightM: 10 };
const pathTo = async (study, at) => (await runPath(study, at)).paths[0];

describe("a site between a moving radar's sampled positions", () => {
  const site = near(OPEN_OCEAN, 13.3, 0);
  // Free space over 290 m at 16.3 GHz, against 30 dBm and −93.985 dBm of noise.
  const overheadDb = 30 - (92.45 + 20 * Math.log10(16.3 * 0.29)) + 93.985;

  test.each([
    ["a wide area", { operatingArea: square(OPEN_OCEAN, 100), altitudeM: 300 }],
    ["an altitude band", { operatingArea: square(OPEN_OCEAN, 100), altitudeRangeM: [300, 4000] }],
    ["a sparse route", { route: line([OPEN_OCEAN, near(OPEN_OCEAN, 90, 0)]), altitudeM: 300, spacingKm: 10 }],
  ])("has the aircraft right over it in %s, in path and review alike", async (_, motion) => {
    const study = { radars: [{ ...PLAIN_RADAR, ...motion }], transmitter, propagation: { timePercent: 50 } };
    const { iOverNDb, radarPosition } = await pathTo(study, site);
    expect(Math.abs(iOverNDb - overheadDb)).toBeLessThan(0.3);
    expect(courseBetween(radarPosition, site).distanceKm).toBeLessThan(0.05);
    const [judged] = (await runReview(study, [{ name: "Rig", position: site }])).json.radars;
    expect(judged.sites[0].iOverNDb).toBeCloseTo(iOverNDb, 6);
    expect(judged.aggregateIOverNDb).toBeCloseTo(iOverNDb, 2);
  });

  test("a dish that points level is not aimed at an aircraft overhead", async () => {
    const dish = { ...transmitter, antenna: { pattern: "f699", gainDbi: 37 }, azimuthDeg: 0, elevationDeg: 0 };
    const radar = { ...PLAIN_RADAR, altitudeM: 3000 };
    const moving = await pathTo({ radars: [{ ...radar, operatingArea: square(site, 2) }], transmitter: dish }, site);
    const held = await pathTo({ radars: [{ ...radar, position: site }], transmitter: dish }, site);
    expect(moving.iOverNDb - held.iOverNDb).toBeGreaterThan(-0.1);
    expect(moving.iOverNDb - held.iOverNDb).toBeLessThan(0.5);
  });

  test.each([
    ["a vehicle", { system: 4, heightM: 5 }, undefined],
    ["a low aircraft", { system: 1 }, [420, 900]],
  ])(
    "gets no less than from any position of %s among hills, and no more than from the one named",
    async (_, radar, band) => {
      const random = seededRandom(11);
      const place = (halfKm) => near(INLAND, halfKm * (2 * random() - 1), halfKm * (2 * random() - 1));
      const study = { terrain: { sources: [demAround(INLAND, 16, hills)] }, transmitter };
      const sites = Array.from({ length: 8 }, (_, index) => ({
        name: `S${index}`,
        position: place(index < 4 ? 4 : 12),
      }));
      const judge = async (radars) => (await runReview({ ...study, radars }, sites)).json.radars;
      const [moving] = await judge([
        { ...radar, operatingArea: square(INLAND, 5), altitudeRangeM: band, spacingKm: 2 },
      ]);
      const held = await judge(
        Array.from({ length: 100 }, () => ({
          ...radar,
          position: place(5),
          ...(band && { altitudeM: 420 + 480 * random() }),
        })),
      );
      for (const [index, { iOverNDb, budget, position }] of moving.sites.entries()) {
        expect(iOverNDb).toBeGreaterThan(Math.max(...held.map(({ sites }) => sites[index].iOverNDb)) - 0.1);
        const named = { ...radar, position: budget.radarPosition, ...(band && { altitudeM: budget.radarAltitudeM }) };
        expect(iOverNDb - (await pathTo({ ...study, radars: [named] }, position)).iOverNDb).toBeLessThan(1.5);
      }
    },
  );
});

describe("a map of a moving radar", () => {
  const descent = (area) => ({
    radars: [
      {
        system: 2,
        route: line([
          [-35, 30, 9000],
          [-34, 30, 300],
          [-30, 30, 300],
        ]),
        spacingKm: 20,
      },
    ],
    transmitter: { ...transmitter, powerDbm: 40 },
    area: { cellM: 4000, ...area },
  });

  test("reaches as far as the high start of a descent sees, beside its low end", async () => {
    const beside = [-31.81429, 31.54061];
    const start = { ...descent({}), radars: [{ system: 2, position: [-35, 30], altitudeM: 9000, headingDeg: 90 }] };
    expect((await pathTo(start, beside)).iOverNDb).toBeGreaterThan(0);
    const zones = await runZones(descent({}));
    expect([insideOf(featureOf(zones).geometry)(beside), zones.summary.truncated]).toEqual([true, false]);
  });

  test("is truncated when one position's rays end over the limit amid the others'", async () => {
    const study = { ...descent({ radiusKm: 200 }), transmitter: { ...transmitter, powerDbm: 35 } };
    expect((await runZones(study)).summary.truncated).toBe(true);
  });

  test("allows for a tilted beam that comes down beyond the radius, on cells that are mapped", async () => {
    const radar = { system: 6, altitudeM: 2500, pointing: { mode: "fixed", azimuthDeg: 90, elevationDeg: -5 } };
    const study = { transmitter: { ...transmitter, powerDbm: 20 }, area: { radiusKm: 10, cellM: 500 } };
    const lit = near(OPEN_OCEAN, 28.5, 0);
    const held = await pathTo({ ...study, radars: [{ ...radar, position: OPEN_OCEAN }] }, lit);
    expect(held.iOverNDb).toBeGreaterThan(0);
    const radars = [{ ...radar, route: line([OPEN_OCEAN, near(OPEN_OCEAN, 40, 0)]), spacingKm: 2 }];
    const zones = await computeZones(parseStudy({ ...study, radars }));
    expect(zones.exclusion.truncated).toBe(true);
    expect(held.maxEirpDbm - valueAt(zones.maxEirp(), lit)).toBeGreaterThan(-0.3);
    expect(held.maxEirpDbm - valueAt(zones.maxEirp(), lit)).toBeLessThan(4);
  });

  test("keeps the peak under a low aircraft, though its cells are wider than that is high", async () => {
    const [radar, weak] = [
      { system: 6, altitudeM: 300 },
      { ...transmitter, powerDbm: -21 },
    ];
    const peak = await pathTo(
      { radars: [{ ...radar, position: OPEN_OCEAN }], transmitter: weak },
      near(OPEN_OCEAN, 0.3, 0),
    );
    expect(peak.iOverNDb).toBeGreaterThan(-6);
    const radars = [{ ...radar, operatingArea: square(OPEN_OCEAN, 10), spacingKm: 3 }];
    const { iOverN } = await runZones({ radars, transmitter: weak, area: { radiusKm: 5, cellM: 400 } });
    for (const eastKm of [0, 0.8, 1.5, 2.3])
      expect(valueAt(iOverN, near(OPEN_OCEAN, eastKm, 1))).toBeGreaterThan(peak.iOverNDb);
  });
});

test("the allowed EIRP in one radar's disc allows for another whose rays end short of it", async () => {
  const radars = [
    { name: "Ship", system: 3, position: [-30, 30], heightM: 20, headingDeg: 270 },
    { name: "Plane", system: 6, position: [-28.5, 30], altitudeM: 9000 },
  ];
  const study = { radars, transmitter: { ...transmitter, powerDbm: 14 }, area: { radiusKm: 80, cellM: 1000 } };
  const eirp = (await computeZones(parseStudy(study))).maxEirp();
  for (const at of [
    [-29.4, 30],
    [-29.8, 30.3],
  ]) {
    const trueDbm = Math.min(...(await runPath(study, at)).paths.map(({ maxEirpDbm }) => maxEirpDbm));
    expect(valueAt(eirp, at) - trueDbm).toBeLessThan(0.3);
    expect(valueAt(eirp, at) - trueDbm).toBeGreaterThan(-2);
  }
});

describe("a hill that only part of a route, or one radar of two, can have in its beam", () => {
  const summit = near(INLAND, 0.9, 20);
  const plain = (eastKm, northKm) => 500 + Math.max(0, 150 - 300 * Math.hypot(eastKm - 0.9, northKm - 20));
  const weak = { ...transmitter, frequencyGhz: 16, powerDbm: 8, heightM: 2 };
  const onRoute = {
    system: 5,
    heightM: 5,
    route: line([near(INLAND, -8, 0), near(INLAND, 8, 0)]),
    spacingKm: 2,
    pointing: { mode: "fixed", azimuthDeg: 0, elevationDeg: 0 },
  };

  test.each([{ radiusKm: 25 }, {}])(
    "is in the zone though a pencil beam meets it between two positions: %o",
    async (area) => {
      const study = { terrain: { sources: [demAround(INLAND, 60, plain, { cellM: 150 })] }, transmitter: weak };
      const held = { ...onRoute, route: undefined, spacingKm: undefined, position: near(INLAND, 0.9, 0) };
      const { iOverNDb } = await pathTo({ ...study, radars: [held] }, summit);
      expect(iOverNDb).toBeGreaterThan(-3);
      const { iOverN } = await runZones({ ...study, radars: [onRoute], area: { ...area, cellM: 200 } });
      expect(valueAt(iOverN, summit)).toBeGreaterThan(iOverNDb - 1);
    },
  );

  test.each([
    ["a route", [onRoute]],
    [
      "two radars",
      [-8, 0.9].map((eastKm) => ({
        ...onRoute,
        route: undefined,
        spacingKm: undefined,
        position: near(INLAND, eastKm, 0),
      })),
    ],
  ])("is blank behind a gap, and not clear, for %s", async (_, radars) => {
    const holed = (eastKm, northKm) =>
      Math.abs(eastKm - 0.9) < 2.5 && Math.abs(northKm - 13) < 2.5 ? NaN : plain(eastKm, northKm);
    const terrain = { sources: [demAround(INLAND, 40, holed, { cellM: 150 })], gaps: "stop" };
    const zones = await computeZones(
      parseStudy({ terrain, radars, transmitter: weak, area: { radiusKm: 25, cellM: 200 } }),
    );
    expect([valueAt(zones.iOverN, summit), valueAt(zones.maxEirp(), summit)]).toEqual([-9999, -9999]);
    expect(valueAt(zones.iOverN, near(INLAND, -4, -10))).toBeGreaterThan(-9999);
  });
});
