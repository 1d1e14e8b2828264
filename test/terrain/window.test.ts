import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { destination, Track } from "../../terrain/geodesy.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { fillProfile, groundAt, hasClutter, heightRangeM, profileBuffers } from "../../terrain/profile.js";
import { INLAND, SEA } from "../../terrain/surface.js";
import { loadWindow, nativeSpacingM } from "../../terrain/window.js";
import { writeDem } from "../support/dem.js";
import { seededRandom } from "../support/random.js";
import { scratchFolder } from "../support/scratch.js";
import { ARC_3, dem, discWindow, profile, worstErrorM } from "./scenes.js";

const hillsAround =
  ([lon0, lat0]) =>
  (lon, lat) =>
    900 + 300 * Math.sin((lon - lon0) * 70) * Math.cos((lat - lat0) * 50);
const around = ([lon, lat], halfDeg) => [lon - halfDeg, lat - halfDeg, lon + halfDeg, lat + halfDeg];

test("a profile is the DEM's own bilinear surface, with nothing resampled", async () => {
  const terrain = await openTerrain(["sample"]);
  const reaches = [{ centre: [-105.2, 37.5], radiusKm: 30 }];
  expect(nativeSpacingM(terrain)).toBeCloseTo(92.5, 1);
  const { window, missingLand, filledVoids } = await loadWindow(terrain, reaches, { stepM: 93 });
  expect([missingLand, filledVoids, hasClutter(window)]).toEqual([undefined, 0, false]);
  const { heightsM, zones, track, firstMissing } = profile(window, [-105.2, 37.5], [-105.47, 37.61]);
  expect([firstMissing, new Set(zones)]).toEqual([-1, new Set([INLAND])]);
  for (const [i, heightM] of heightsM.entries())
    expect(heightM).toBeCloseTo(await terrain.heightAt([track.longitudes[i], track.latitudes[i]]), 1);
  // Blanca Peak, 4374 m, is within the disc.
  expect(heightRangeM(window)[1]).toBeGreaterThan(4250);
});

test.for([
  ["longitude 0 and the equator", [0, 0]],
  ["180°", [180, 0]],
  ["−180°", [-180, 0]],
])("ground in four tiles across %s is the same as that ground elsewhere", async ([, centre]) => {
  const heightsAt = async ([lon, lat]) => {
    const folder = scratchFolder();
    for (const [east, north] of [
      [-1, -1],
      [-1, 0],
      [0, -1],
      [0, 0],
    ]) {
      const [west, south] = [lon + east / 5, lat + north / 5];
      const turn = west >= 180 ? -360 : west < -180 ? 360 : 0;
      // Like Copernicus tiles, they share no edge.
      const bounds = [west + turn, south + ARC_3, west + turn + 0.2 - ARC_3, south + 0.2];
      const heightAt = hillsAround([lon + turn, lat]);
      writeDem(path.join(folder, `${east}${north}.tif`), { bounds, cellDeg: ARC_3, heightAt });
    }
    const { window, filledVoids } = await discWindow([folder], [lon, lat], 18);
    expect(filledVoids).toBe(0);
    return profile(window, [lon - 0.1, lat - 0.09], [lon + 0.1, lat + 0.11]);
  };
  const [here, elsewhere] = [await heightsAt(centre), await heightsAt([22, 0])];
  here.heightsM.forEach((heightM, i) => expect(heightM).toBeCloseTo(elsewhere.heightsM[i], 3));
  expect(here.zones).toEqual(elsewhere.zones);
  expect(worstErrorM(here, hillsAround(centre))).toBeLessThan(0.25);
});

test("at 78° N a disc is whole in every direction, and a plane stays a plane", async () => {
  const centre = [-40, 78];
  const plane = (lon, lat) => 2000 + 300 * (lon + 40) + 900 * (lat - 78);
  const { window, missingLand } = await discWindow([dem([-41, 77.8, -39, 78.2], plane)], centre, 20);
  expect(missingLand).toBeUndefined();
  for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 15) {
    const ray = profile(window, centre, destination(centre, azimuthDeg, 20));
    expect(ray.firstMissing).toBe(-1);
    expect(worstErrorM(ray, plane)).toBeLessThan(0.01);
  }
});

test("a disc that holds the North Pole is all sea", async () => {
  const { window, missingLand } = await discWindow([], [30, 89.9], 50, { stepM: 250 });
  expect(missingLand).toBeUndefined();
  const ray = profile(window, [30, 89.9], [-150.5, 89.7], 250);
  expect([ray.firstMissing, new Set(ray.zones)]).toEqual([-1, new Set([SEA])]);
});

test("tiles with different spacing on each side of 50° N make one seamless surface", async () => {
  const plane = (lon, lat) => 500 + 700 * (lon - 20) + 1500 * (lat - 50);
  const south = dem([20, 49.8, 20.3, 50], plane);
  const north = dem([20, 50 + ARC_3, 20.3, 50.2], plane, { cellDeg: [1.5 * ARC_3, ARC_3] });
  for (const stepM of [93, 300]) {
    const { window, missingLand, filledVoids } = await discWindow([north, south], [20.15, 50], 9, { stepM });
    expect([missingLand, filledVoids]).toEqual([undefined, 0]);
    expect(worstErrorM(profile(window, [20.1, 49.95], [20.2, 50.05], 10), plane)).toBeLessThan(0.01);
  }
});

test("the first source with a height wins, whatever its resolution", async () => {
  const patch = dem([20.1, 47.1, 20.15, 47.15], (lon) => (lon > 20.14 ? NaN : 700), { cellDeg: ARC_3 / 3 });
  const base = dem([20, 47, 20.3, 47.3], () => 200);
  const places = [
    [20.12, 47.12],
    [20.145, 47.12],
    [20.2, 47.12],
  ];
  for (const [sources, expected] of [
    [
      [patch, base],
      [700, 200, 200],
    ],
    [
      [base, patch],
      [200, 200, 200],
    ],
  ]) {
    const terrain = await openTerrain(sources);
    const { window } = await loadWindow(terrain, [{ centre: [20.15, 47.15], radiusKm: 8 }], { stepM: 31 });
    expect(places.map((place) => groundAt(window, place).heightM)).toEqual(expected);
    expect(await Promise.all(places.map((place) => terrain.heightAt(place)))).toEqual(expected);
  }
});

test("renamed tiles give the same window, bit for bit, even where they overlap and disagree", async () => {
  const windowWith = async (names) => {
    const folder = scratchFolder();
    names.forEach((name, i) =>
      writeDem(path.join(folder, name), {
        bounds: [20 + i / 10, 47, 20.2 + i / 10, 47.2],
        cellDeg: ARC_3,
        heightAt: () => 300 + i,
      }),
    );
    return (await discWindow([folder], [20.15, 47.1], 8)).window;
  };
  const digest = ({ chunks, pages }) =>
    [chunks, ...pages.flatMap(Object.values)].reduce((hash, array) => hash.update(array), createHash("md5")).digest();
  expect(digest(await windowWith(["N47E021.tif", "S01W001.tif"]))).toEqual(
    digest(await windowWith(["z.tif", "sub/a.TIF"])),
  );
});

test.for([93, 250])("at a %d m step, the ground at a place does not depend on the reaches", async (stepM) => {
  const terrain = await openTerrain(["sample"]);
  const [from, to] = [
    [-105.6, 37.3],
    [-104.7, 37.8],
  ];
  const alone = await loadWindow(terrain, [{ from, to }], { stepM });
  const within = await loadWindow(terrain, [{ centre: [-105.1, 37.5], radiusKm: 52 }], { stepM });
  expect(alone.window.keys.length).toBeLessThan(within.window.keys.length / 2);
  expect(profile(structuredClone(alone.window), from, to, stepM)).toEqual(profile(within.window, from, to, stepM));
});

test("every place of every reach is in the window, and a place beyond them never passes for sea", async () => {
  const terrain = await openTerrain([]);
  const random = seededRandom(3);
  for (let trial = 0; trial < 20; trial++) {
    const centre = [-175 + 40 * random(), -62 + 10 * random()];
    const to = destination(centre, 360 * random(), 600 * random());
    const { window } = await loadWindow(
      terrain,
      [
        { centre, radiusKm: 150 },
        { from: centre, to },
      ],
      { stepM: 100 },
    );
    expect(window.pages).toEqual([]);
    expect(profile(window, centre, to).firstMissing).toBe(-1);
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg++)
      expect(groundAt(window, destination(centre, azimuthDeg, 150)).missing).toBe(false);
    expect(groundAt(window, [centre[0], 0]).missing).toBe(true);
  }
});

test.for([0, 45, 70, 90])(
  "thinned, ground with walls and ditches at %d° is nowhere over the DEM, and no antenna's foot is under it",
  async (bearingDeg) => {
    const [east, north] = [Math.cos((bearingDeg * Math.PI) / 180), -Math.sin((bearingDeg * Math.PI) / 180)];
    const cellDeg = ARC_3 / 9;
    const heightAt = (lon, lat) => {
      const cellsOff = Math.abs(((lon - 22.125) * east + (lat - 2.01) * north) / cellDeg) % 163;
      return cellsOff < 1 ? 1900 : Math.abs(cellsOff - 40) < 1 ? 1300 : 1400;
    };
    const terrain = await openTerrain([dem([22.105, 1.99, 22.145, 2.03], heightAt, { cellDeg })]);
    const { window, caveats } = await loadWindow(terrain, [{ centre: [22.125, 2.01], radiusKm: 1.5 }], { stepM: 100 });
    expect(caveats).toContainEqual(expect.objectContaining({ code: "terrain-thinned", effect: "may-overstate" }));
    const track = new Track(1401).lay([22.125, 2.01], bearingDeg + 80, 0.001, 1401);
    const out = profileBuffers(window, 1401);
    fillProfile(window, track, out);
    let untouched = 0;
    for (const [i, heightM] of out.heightsM.entries()) {
      const demM = await terrain.heightAt([track.longitudes[i], track.latitudes[i]]);
      expect(heightM).toBeLessThan(demM + 0.001);
      expect(heightM + out.liftsM[i]).toBeGreaterThan(demM - 0.001);
      if (Math.abs(heightM - 1400) < 0.001 && out.liftsM[i] < 0.001) untouched++;
    }
    expect(untouched).toBeGreaterThan(0);
  },
);

test("only the files that were read are listed, by the study's own paths and with their hashes", async () => {
  const baseDir = scratchFolder();
  const [near] = [20, 25].map((west) =>
    writeDem(path.join(baseDir, `dem/${west}.tif`), {
      bounds: around([west, 47], 0.1),
      cellDeg: ARC_3,
      heightAt: () => 300,
    }),
  );
  const terrain = await openTerrain(["dem/"], { baseDir });
  const { files } = await loadWindow(terrain, [{ centre: [20, 47], radiusKm: 5 }], { stepM: 93 });
  const bytes = readFileSync(near);
  expect(await files()).toEqual([
    { path: "dem/20.tif", bytes: bytes.length, sha256: createHash("sha256").update(bytes).digest("hex") },
  ]);
});

test("loading stops when it is cancelled", async () => {
  await expect(discWindow(["sample"], [-105, 37.5], 30, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});
