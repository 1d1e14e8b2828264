import { expect, test } from "vitest";
import { runZones } from "../../../server/index.js";
import { destination } from "../../../terrain/geodesy.js";
import { demAround, featureOf, insideOf, near, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";

/** The zone fills its map, so it is a disc of this radius. */
const discAt = (position, radiusKm, changes = {}) =>
  runZones(
    {
      terrain: { gaps: "sea-level" },
      radars: [{ ...PLAIN_RADAR, position, heightM: 500 }],
      transmitter: { ...TRANSMITTER, powerDbm: 70 },
      contourLevelsDb: [],
      area: { radiusKm, cellM: 25 * radiusKm },
      ...changes,
    },
    { threads: 1 },
  );

test("a disc on the 49th parallel is half in Canada and half in the United States", async () => {
  const { summary } = await discAt([-108, 49], 20);
  const shares = Object.fromEntries(summary.countries.map(({ name, areaKm2 }) => [name, areaKm2 / summary.areaKm2]));
  // Natural Earth draws the border 0.8 km to the south.
  expect(shares).toEqual({ Canada: expect.closeTo(0.5, 1), "United States of America": expect.closeTo(0.5, 1) });
  expect(summary).toMatchObject({ landAreaKm2: summary.areaKm2, seaAreaKm2: 0 });
  expect(summary.caveats.find(({ code }) => code === "crosses-border").message).toMatch(
    /coordination.*not authoritative/,
  );
});

test("the towns are those in the zone, the largest first, and not those only in its box", async () => {
  // Kandy is 21 km from Matale, and Kurunegala 29 km.
  const { summary } = await discAt([80.6234, 7.4698], 25);
  expect(summary.towns[0]).toMatchObject({ name: "Kandy", country: "LK" });
  expect(summary.towns.map(({ name }) => name)).toContain("Matale");
  expect(summary.towns.map(({ name }) => name)).not.toContain("Kurunegala");
  expect(summary.caveats.map(({ code }) => code)).not.toContain("crosses-border");
});

test("land on both sides of 180° counts", async () => {
  // The meridian crosses Taveuni, an island of 434 km².
  const { summary } = await discAt([-179.98, -16.85], 20);
  expect(summary.countries).toEqual([{ name: "Fiji", areaKm2: expect.any(Number) }]);
  for (const km2 of [summary.landAreaKm2, summary.countries[0].areaKm2]) expect(km2 / 434).toBeCloseTo(1.05, 0.5);
});

const OCEAN = [-140, -41];
/** Land east of the radar, and a rock that is far smaller than a cell. */
const coast = () => ({
  sources: [demAround(OCEAN, 12, (east, north) => (east > 0 || Math.hypot(east + 5, north) < 0.07 ? 5 : 0))],
});

test("the terrain's own coast divides land from sea, and clipping to land keeps the smallest rock", async () => {
  const terrain = coast();
  const whole = (await discAt(OCEAN, 10, { terrain })).summary;
  expect(whole.landAreaKm2 / whole.areaKm2).toBeCloseTo(0.5, 1);
  expect(whole.landAreaKm2 + whole.seaAreaKm2).toBeCloseTo(whole.areaKm2, 3);

  const kept = await discAt(OCEAN, 10, { terrain, clip: "land" });
  const inside = insideOf(featureOf(kept).geometry);
  expect([3, 0.1, -5, -3].map((eastKm) => inside(near(OCEAN, eastKm, 0.01)))).toEqual([true, true, true, false]);
  expect(kept.summary.landAreaKm2).toBeCloseTo(whole.landAreaKm2, 1);
  expect(kept.summary.clip).toEqual({ to: "land", wholeAreaKm2: whole.areaKm2 });
  expect(kept.summary.caveats.find(({ code }) => code === "zone-clipped").effect).toBe("may-understate");
});

test("a polygon across 180°, with a hole and drawn clockwise, clips to its own area", async () => {
  const centre = [180, -41];
  const square = (km) =>
    [45, 135, 225, 315, 45]
      .map((deg) => destination(centre, deg, km * Math.SQRT1_2))
      .map(([x, y]) => [x > 180 ? x - 360 : x, y]);
  const { summary } = await discAt(centre, 10, { clip: { type: "Polygon", coordinates: [square(8), square(2)] } });
  expect(summary.areaKm2).toBeCloseTo(8 * 8 - 2 * 2, 1);
  expect(summary.maxRangeKm).toBeCloseTo(8 * Math.SQRT1_2, 2);
  await expect(discAt(centre, 10, { clip: { type: "Point", coordinates: centre } })).rejects.toThrow(
    "clip: it holds no polygon",
  );
});
