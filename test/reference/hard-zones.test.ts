// Studies on real hills whose zones are easily drawn too small. Each place's I/N is that of its own profile.
import { expect, test } from "vitest";
import { computeZones } from "../../server/analysis/zones/zones.js";
import { runPath, runReview, runZones } from "../../server/index.js";
import { parseStudy } from "../../server/study/parse-study.js";
import { referenceData } from "../support/outside.js";
import { seededRandom } from "../support/random.js";
import { featureOf, insideOf, line, valueAt } from "../support/studies.js";

const DISH = { pattern: "f699", gainDbi: 42 };

function studyOf(context, radars, transmitter, more = {}) {
  return {
    terrain: { sources: [referenceData(context, "terrain/sri-lanka")], gaps: "sea-level" },
    radars: [radars].flat(),
    transmitter: { frequencyGhz: 16.4, powerDbm: 30, bandwidthMhz: 50, ...transmitter },
    ...more,
  };
}

/** Random sites in a zone. */
function placesInside({ iOverN: { grid, values } }, count: number) {
  const random = seededRandom(1);
  const sites = [];
  while (sites.length < count) {
    const [x, y] = [random() * grid.width, random() * grid.height];
    const position = [grid.west + x * grid.cellWidthDeg, grid.north - y * grid.cellHeightDeg];
    if (values[Math.floor(y) * grid.width + Math.floor(x)] > -6) sites.push({ name: `${sites.length}`, position });
  }
  return sites;
}

test.for([
  {
    name: "a radar in a valley",
    radar: { system: 4, position: [80.843, 7.057] },
    transmitter: { heightM: 30 },
    place: [81.21229, 7.55614],
    least: { areaKm2: 1000, maxRangeKm: 150 },
  },
  {
    name: "a radar in a valley, against an aircraft",
    radar: { system: 5, position: [80.848, 7.187], heightM: 30 },
    transmitter: { frequencyGhz: 16, altitudeM: 10_000 },
    place: [83.5809, 7.7796],
    least: { areaKm2: 4000, maxRangeKm: 380 },
  },
  {
    name: "a low aircraft",
    radar: { system: 6, position: [81.063, 7.054], altitudeM: 501 },
    transmitter: { powerDbm: 36, heightM: 30 },
    place: [80.94814, 7.29082],
    least: { maxRangeKm: 43 },
  },
  {
    name: "a radar among hills, against an aircraft",
    radar: { system: 4, position: [80.543, 7.58] },
    transmitter: { altitudeM: 10_000 },
    place: [80.3807, 6.85931],
  },
  {
    name: "an aircraft, on coarse cells",
    radar: { system: 6, position: [80.64, 7.29], altitudeM: 900 },
    transmitter: { heightM: 10 },
    more: { area: { cellM: 1000 } },
    place: [80.4079, 7.22567],
  },
  {
    name: "a strong link in rare weather",
    radar: { system: 4, position: [80.543, 7.58] },
    transmitter: { powerDbm: 43, heightM: 30, antenna: DISH },
    more: { propagation: { timePercent: 0.01 } },
    place: [81.04308, 9.76645],
  },
  {
    name: "an aircraft whose zone ends steeply",
    radar: { system: 2, position: [80.95, 6.9], altitudeM: 1500 },
    transmitter: { heightM: 10 },
    place: [81.01226, 8.4045],
  },
])("the zone of $name holds a far place that interferes", async (scene, context) => {
  const { radar, transmitter, more, place, least = {} } = scene;
  const study = studyOf(context, radar, transmitter, more);
  const result = await runZones(study);
  expect((await runPath(study, place)).paths[0].iOverNDb).toBeGreaterThan(-6);
  expect(insideOf(featureOf(result).geometry)(place)).toBe(true);
  expect(result.summary.audit.heldPercent).toBeGreaterThanOrEqual(99.5);
  for (const [key, value] of Object.entries(least)) expect(result.summary[key]).toBeGreaterThan(value);
});

test("the zone of a flight along a valley holds its places, and is at most 30 % too large", async (context) => {
  const route = line([
    [80.57, 7.16, 800],
    [80.6, 7.27, 800],
    [80.65, 7.31, 800],
  ]);
  const study = studyOf(context, { system: 6, route }, { heightM: 10 });
  const result = await runZones(study);
  expect(insideOf(featureOf(result).geometry)([80.43097, 7.68947])).toBe(true);
  expect(result.summary.audit.heldPercent).toBeGreaterThanOrEqual(99.5);
  // The audit tries too few positions to measure the excess, so a review searches the route for each place.
  const { sites } = (await runReview(study, placesInside(result, 400))).json.radars[0];
  const excessPercent = 100 * (sites.length / sites.filter(({ iOverNDb }) => iOverNDb > -6).length - 1);
  expect(excessPercent).toBeLessThanOrEqual(30);
});

test("with three radars, the allowed EIRP beyond the radius of one is still that of the place's own paths", async (context) => {
  const radars = [
    { system: 4, position: [80.64, 7.29] },
    { system: 3, heightM: 30, position: [79.7, 6.9] },
    { system: 6, position: [81, 7.6], altitudeM: 2000 },
  ];
  const [study, place] = [studyOf(context, radars, { powerDbm: 15, heightM: 10 }), [81.2648, 6.77595]];
  const ownDbm = 15 - 6 - Math.max(...(await runPath(study, place)).paths.map(({ iOverNDb }) => iOverNDb));
  const drawnDbm = valueAt((await computeZones(parseStudy(study))).maxEirp(), place);
  expect(drawnDbm).toBeLessThanOrEqual(ownDbm);
  expect(ownDbm).toBeCloseTo(91.1, 1);
  expect(drawnDbm).toBeGreaterThan(ownDbm - 2);
});

test("a site behind a patrolling ship fails once the ship may come back", async (context) => {
  const route = line([
    [79.6, 7.4],
    [79.65, 6.93],
    [79.8, 6.3],
  ]);
  const antenna = { pattern: "f699", gainDbi: 37, diameterM: 0.6 };
  const link = { frequencyGhz: 16.5, powerDbm: 20, bandwidthMhz: 28, heightM: 30, antenna };
  const review = async (facing) => {
    const study = studyOf(context, { system: 3, heightM: 30, route, facing }, link);
    return (await runReview(study, [{ name: "Lagoon mast", position: [79.86, 7.8] }])).json;
  };
  const [unsaid, any] = [await review(undefined), await review("any")];
  expect(unsaid.radars[0].sites[0].iOverNDb).toBeCloseTo(-7.9, 0);
  expect(unsaid.caveats).toContainEqual(expect.objectContaining({ code: "route-one-way", effect: "may-understate" }));
  expect(any.verdict).toBe("fail");
  expect(any.radars[0].sites[0].iOverNDb).toBeCloseTo(42.1, 0);
});

test("an aircraft that comes down into the beam only past the terrain's edge leaves the zone not complete", async () => {
  const { summary } = await runZones({
    terrain: { sources: ["sample"], gaps: "stop" },
    radars: [{ system: 5, position: [-105, 37.62], heightM: 100 }],
    transmitter: {
      frequencyGhz: 16,
      powerDbm: 30,
      bandwidthMhz: 50,
      altitudeM: 8000,
      antenna: { pattern: "isotropic", gainDbi: 3 },
    },
    area: { cellM: 2000 },
  });
  expect(summary.complete).toBe(false);
  expect(summary.caveats.map(({ code }) => code)).toContain("incomplete");
});
