import { booleanPointInPolygon } from "@turf/turf";
import { expect, test } from "vitest";
import { basemap } from "../../terrain/basemap.js";
import { coastline } from "../../terrain/ground/coastline.js";
import { nearestOnEdges, widenByMetres } from "../../terrain/ground/outline.js";
import { seededRandom } from "../support/random.js";

const PLACES = [
  ["Chukotka, west of 180°", [179.9, 67], true],
  ["Chukotka, east of 180°", [-179.9, 67], true],
  ["Wrangel Island", [-179.5, 71.2], true],
  ["Vanua Levu", [179.3, -16.6], true],
  ["the Koro Sea", [179.99, -17.5], false],
  ["the Bering Sea", [-179.99, 60], false],
  ["the Norwegian Sea, at Wrangel's latitude", [0, 71.2], false],
  ["the Atlantic, at Fiji's latitude", [-20, -16.6], false],
  ["East Antarctica", [90, -80], true],
  ["beside the South Pole", [-179, -88], true],
  ["the Southern Ocean", [90, -60], false],
  ["the Caspian", [50.7, 42], false],
  ["Lake Superior", [-87.5, 47.7], true],
  ["0°, 0°", [0, 0], false],
];

test.for(PLACES)("the coastline and both basemaps know %s", async ([, place, isLand]) => {
  expect(coastline().contains(place)).toBe(isLand);
  expect(coastline().contains([place[0] + 360, place[1]])).toBe(isLand);
  const near = [place[0] - 2, place[1] - 2, place[0] + 2, place[1] + 2];
  for (const { land } of [await basemap("coarse"), await basemap("fine", near)])
    expect(booleanPointInPolygon(place, land)).toBe(isLand);
});

test("the coastline agrees with turf on topojson's reading of the same atlas", async () => {
  const random = seededRandom(11);
  let landCount = 0;
  for (const [west, south] of [
    [4, 57],
    [118, -9],
    [-82, 72],
    [174, -21],
    [-76, -54],
    [-66, -70],
    [-184, 63],
  ]) {
    const { land } = await basemap("fine", [west, south, west + 10, south + 8]);
    const lattice = {
      west: west + random() / 4,
      south: south + random() / 4,
      lonStep: 0.31,
      latStep: 0.23,
      columns: 30,
      rows: 30,
    };
    const mask = coastline().mask(lattice);
    const expected = mask.map((_, i) => {
      const longitude = ((lattice.west + (i % 30) * 0.31 + 540) % 360) - 180;
      return Number(booleanPointInPolygon([longitude, lattice.south + Math.floor(i / 30) * 0.23], land));
    });
    // The basemap's points are rounded to 0.0001°, so the two may differ within 10 m of the coast.
    const differing = [...mask.keys()].filter((i) => mask[i] !== expected[i]);
    for (const i of differing) {
      const place = [lattice.west + (i % 30) * 0.31, lattice.south + Math.floor(i / 30) * 0.23];
      expect(
        nearestOnEdges(coastline().edgesIn(widenByMetres([...place, ...place], 10)), place).distanceM,
      ).toBeLessThan(10);
    }
    landCount += mask.filter(Boolean).length;
  }
  expect(landCount).toBeGreaterThan(1500);
});

test("every meridian crosses the coast an odd number of times, from the Arctic's sea to Antarctica", () => {
  // One place between each two of the atlas's 100 000 columns: a stray edge would flip all the ground south of it.
  const step = 360 / 99_999;
  for (const [south, isLand] of [
    [-89, 1],
    [-59.9, 0],
  ]) {
    const mask = coastline().mask({ west: step / 2 - 180, south, lonStep: step, latStep: 1, columns: 99_999, rows: 1 });
    expect(new Set(mask)).toEqual(new Set([isLand]));
  }
});

test.for(["coarse", "fine"])("no line of the %s basemap leaves the map or jumps across it", async (detail) => {
  const { land, borders } = await basemap(detail);
  const lines = [...land.geometry.coordinates.flat(), ...borders.geometry.coordinates];
  const jumps = (line) =>
    line.some(([x, y], i) => Math.abs(x) > 180 || (i > 0 && y > -85 && Math.abs(x - line[i - 1][0]) > 20));
  expect(lines.filter(jumps)).toEqual([]);
  expect(borders.geometry.coordinates.length).toBeGreaterThan(100);
});
