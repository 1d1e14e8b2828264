import { expect, test } from "vitest";
import { runPath, runZones } from "../../../server/index.js";
import { courseBetween, destination } from "../../../terrain/geodesy.js";
import { coverageOf, randomPlaces } from "../../support/coverage.js";
import { seededRandom } from "../../support/random.js";
import {
  demAround,
  featureOf,
  hills,
  INLAND,
  insideOf,
  line,
  near,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
} from "../../support/studies.js";

const RUNS = Number(process.env.RADARZONE_ENVELOPE_RUNS ?? 1);
const polygon = (corners) => ({ type: "Polygon", coordinates: [[...corners, corners[0]]] });

/** Hills east of a shore 3 km from the origin, with an island in front of them. */
function coast(eastKm, northKm) {
  const island = 150 - 200 * Math.hypot(eastKm - 1.5, northKm - 1);
  return Math.max(0, island, Math.min(1, (eastKm - 3) / 2) * hills(eastKm, northKm));
}

/** Of the places that interfere with one position on their own profiles, the share that an envelope holds. */
async function heldPercent(study, radar, inside) {
  const coverage = coverageOf(await randomPlaces({ ...study, radars: [radar] }, 6000), inside);
  expect(coverage.interfering).toBeGreaterThan(0);
  return coverage.heldPercent;
}

const KINDS = {
  "a ship off a hilly coast": {
    origin: OPEN_OCEAN,
    ground: coast,
    radar: { system: 3, heightM: 30 },
    powerDbm: -3,
    altitudes: undefined,
  },
  "a low aircraft over hills": {
    origin: INLAND,
    ground: hills,
    radar: PLAIN_RADAR,
    powerDbm: 30,
    altitudes: [420, 900],
  },
  "a sector that looks down": {
    origin: INLAND,
    ground: hills,
    radar: { system: 1 },
    powerDbm: 5,
    altitudes: [800, 2500],
  },
};

function setting(name, seed) {
  const { origin, ground, radar, powerDbm, altitudes } = KINDS[name];
  const random = seededRandom(seed * 7919);
  random();
  return {
    study: {
      terrain: { sources: [demAround(origin, 24, ground)] },
      transmitter: { ...TRANSMITTER, frequencyGhz: 16.5, heightM: 10, powerDbm },
      area: { radiusKm: 15, cellM: 100 },
    },
    radar,
    random,
    place: () => near(origin, -4 + 4 * random(), -4 + 8 * random()),
    altitude: altitudes && (() => altitudes[0] + random() * (altitudes[1] - altitudes[0])),
  };
}

test.each(Object.keys(KINDS))(
  "the envelope of a route holds the places that interfere with any position on it: %s",
  async (name) => {
    for (let seed = 1; seed <= RUNS; seed++) {
      const { study, radar, random, place, altitude } = setting(name, seed);
      const points = [0, 1, 2].map(() => (altitude ? [...place(), altitude()] : place()));
      const envelope = await runZones({ ...study, radars: [{ ...radar, route: line(points) }] });
      const inside = insideOf(featureOf(envelope).geometry);
      for (const [leg, share] of [
        [0, 0],
        [0, random()],
        [0, 1],
        [1, random()],
        [1, 1],
      ]) {
        const [from, to] = [points[leg], points[leg + 1]];
        const { azimuthDeg, distanceKm } = courseBetween(from, to);
        const placed = { position: destination(from, azimuthDeg, share * distanceKm), headingDeg: azimuthDeg };
        const level = altitude && { altitudeM: from[2] + share * (to[2] - from[2]) };
        expect(await heldPercent(study, { ...radar, ...placed, ...level }, inside)).toBeGreaterThanOrEqual(99.5);
      }
    }
  },
);

test.each(Object.keys(KINDS))(
  "the envelope of an area holds the places that interfere with any position in it: %s",
  async (name) => {
    for (let seed = 1; seed <= RUNS; seed++) {
      const { study, radar, random, place, altitude } = setting(name, seed);
      const corners = [place(), place(), place()];
      const band = altitude && [altitude(), altitude()].sort((a, b) => a - b);
      const envelope = await runZones({
        ...study,
        radars: [{ ...radar, operatingArea: polygon(corners), altitudeRangeM: band }],
      });
      const inside = insideOf(featureOf(envelope).geometry);
      for (const weights of [
        [1, 0, 0],
        [0, 1, 1],
        [random(), random(), random()],
        [random(), random(), random()],
      ]) {
        const total = weights[0] + weights[1] + weights[2];
        const position = [0, 1].map((axis) =>
          corners.reduce((sum, corner, i) => sum + (corner[axis] * weights[i]) / total, 0),
        );
        const level = band && { altitudeM: band[0] + random() * (band[1] - band[0]) };
        expect(await heldPercent(study, { ...radar, position, ...level }, inside)).toBeGreaterThanOrEqual(99.5);
      }
    }
  },
);

// 36.95 dBm reaches −6 dB at 10 km: see zone-studies.ts.
const atSea = (radar) => ({
  radars: [{ ...PLAIN_RADAR, heightM: 100, ...radar }],
  transmitter: { ...TRANSMITTER, powerDbm: 36.95 },
  propagation: { timePercent: 50 },
  area: { radiusKm: 12, cellM: 100 },
});

test.each([
  [-140, -41],
  [179.9, 10],
])(
  "a straight track from %d, %d gives a capsule with no scallops or holes, and states its spacing",
  async (lon, lat) => {
    const wrap = ([x, y]) => [((x + 540) % 360) - 180, y];
    const result = await runZones(
      atSea({ spacingKm: 1, route: line([[lon, lat], wrap(destination([lon, lat], 90, 30))]) }),
    );
    const { geometry, properties } = featureOf(result);
    const inside = insideOf(geometry);
    for (let alongKm = 0; alongKm <= 30; alongKm += 0.13) {
      expect([0, 9.99, 11.2].map((km) => inside(wrap(near([lon, lat], alongKm, km))))).toEqual([true, true, false]);
    }
    expect(geometry.coordinates.every((rings) => rings.length === 1)).toBe(true);
    expect(properties.truncated).toBe(false);
    const { positions, spacingKm, cellM } = result.summary.radars[0].envelope;
    expect(spacingKm).toBeLessThanOrEqual(1);
    expect(positions).toBeGreaterThanOrEqual(30 / spacingKm + 1);
    expect(cellM).toBe(100);
    expect(properties.maxRangeKm).toBeGreaterThan(10);
    expect(properties.maxRangeKm).toBeLessThan(11.3);
  },
);

test("a sector scanner faces along its route", async () => {
  const route = line([[...OPEN_OCEAN], near(OPEN_OCEAN, 3, 0)]);
  const study = { ...atSea({}), radars: [{ system: 3, route }], transmitter: { ...TRANSMITTER, powerDbm: -6 } };
  const inside = insideOf(featureOf(await runZones(study)).geometry);
  expect([8, -5].map((eastKm) => inside(near(OPEN_OCEAN, eastKm, 0)))).toEqual([true, false]);
});

test("the path to a moving radar is to its worst position", async () => {
  const study = atSea({ route: line([[...OPEN_OCEAN], near(OPEN_OCEAN, 30, 0)]) });
  const [path] = (await runPath(study, near(OPEN_OCEAN, 12, 10))).paths;
  expect(path.distanceKm).toBeCloseTo(10, 1);
  expect(path.iOverNDb).toBeCloseTo(-6, 1);
});

test("a ship's route over land is an error that says where, and its area keeps to the sea", async () => {
  const study = (radar) => ({
    ...atSea({}),
    terrain: { sources: [demAround(OPEN_OCEAN, 24, coast)] },
    radars: [{ system: 3, ...radar }],
    area: { radiusKm: 3 },
  });
  const route = line([near(OPEN_OCEAN, -3, -3), near(OPEN_OCEAN, -3, 1), near(OPEN_OCEAN, 2.5, 1)]);
  await expect(runZones(study({ route }))).rejects.toThrow(
    /radars\[0\]\.route: the ship runs over land at \[-139\.99.*7\.\d km along the route, between its points 2 and 3/,
  );
  const square = (eastKm) =>
    polygon(
      [
        [0, -1],
        [2, -1],
        [2, -3],
        [0, -3],
      ].map(([x, y]) => near(OPEN_OCEAN, eastKm + x, y)),
    );
  expect((await runZones(study({ operatingArea: square(2) }))).summary.warnings.join()).toMatch(/keeps to the sea/);
  await expect(runZones(study({ operatingArea: square(6) }))).rejects.toThrow(/all on land/);
});

test("an area whose corners are out of order is an error that says where its outline crosses", async () => {
  const operatingArea = polygon([
    [-140.1, -41.1],
    [-139.9, -41.1],
    [-140.1, -40.9],
    [-139.9, -40.9],
  ]);
  await expect(runZones({ radars: [{ system: 3, operatingArea }], transmitter: TRANSMITTER })).rejects.toThrow(
    "radars[0].operatingArea: its outline crosses itself at [-140, -41]",
  );
});

test("a flight into a hill between two points of its route is an error that says where", async () => {
  const terrain = { sources: [demAround(INLAND, 13, (east) => 100 + Math.max(0, 900 - 1000 * Math.abs(east)))] };
  const route = line([
    [...near(INLAND, -5, 0), 800],
    [...near(INLAND, 5, 0), 800],
  ]);
  await expect(runZones({ terrain, radars: [{ system: 6, route }], transmitter: TRANSMITTER })).rejects.toThrow(
    /800 m is not above the ground.*4\.\d km along the route/,
  );
});
