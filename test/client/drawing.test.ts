import { expect, test } from "vitest";
import { crossesLevel, fieldValueAt } from "../../client/lib/field.js";
import { profileCurves } from "../../client/lib/profile-curves.js";
import { scaleOf } from "../../client/lib/scales.js";
import { MOST_BREAKS } from "../../client/map/field-shaders.js";
import { patchesOf } from "../../client/map/field-mesh.js";

test("the readout is that of the cell under it, across 180°, and a label stands only between cells with data", () => {
  const grid = { west: 179, north: 2, cellWidthDeg: 1, cellHeightDeg: 1, width: 3, height: 2, noData: -9999 };
  const field = { grid, values: Float32Array.of(0, 10, -9999, 20, 30, 40) };
  const places = [
    [179.5, 1.5],
    [-179.99, 0.99],
    [-179.1, 1.4],
    [-178.6, 1.6],
    [178.9, 1],
  ];
  expect(places.map((place) => fieldValueAt(field, place))).toEqual([0, 30, 10, undefined, undefined]);
  expect([-1, 15, 30].map((level) => crossesLevel(field, [180, 1], level))).toEqual([false, true, false]);
  expect(crossesLevel(field, [-179, 1], 15)).toBe(false);
});

test("a large raster's patches put every row and column at its own latitude and longitude", () => {
  const grid = { west: 170, north: 80, cellWidthDeg: 0.004, cellHeightDeg: 0.002, width: 5000, height: 2500 };
  const patches = patchesOf(grid);
  expect(patches).toHaveLength(6);
  let worstCells = 0;
  for (const { cells, origin, vertices } of patches) {
    for (let at = 0; at < vertices.length; at += 4) {
      const longitude = 360 * (origin[0] + vertices[at]) - 180;
      const latitude = (360 / Math.PI) * Math.atan(Math.exp(Math.PI * (1 - 2 * (origin[1] + vertices[at + 1])))) - 90;
      const columnError = (longitude - 170) / 0.004 - 0.5 - (cells.left + vertices[at + 2]);
      const rowError = (80 - latitude) / 0.002 - 0.5 - (cells.top + vertices[at + 3]);
      worstCells = Math.max(worstCells, Math.abs(columnError), Math.abs(rowError));
    }
  }
  expect(worstCells).toBeLessThan(0.001);
});

test("the I/N scale turns from blue to orange at the criterion, wherever that is", () => {
  const { breaks, colours, criterionAt } = scaleOf("i-over-n", -10);
  const warm = colours.map((hex) => parseInt(hex.slice(1, 3), 16) > parseInt(hex.slice(5, 7), 16));
  expect(breaks[criterionAt]).toBe(-10);
  expect(warm).toEqual([-Infinity, ...breaks].map((least) => least >= -10));
});

test("the I/N scale darkens from +20 to +60 dB and beyond, and the shader has room for every scale", () => {
  const { breaks, colours } = scaleOf("i-over-n", -6);
  const lightness = [15, 25, 59, 65].map((levelDb) => {
    const hex = colours[breaks.filter((edge) => levelDb > edge).length];
    return [0.3, 0.59, 0.11].reduce((sum, share, at) => sum + share * parseInt(hex.substr(1 + 2 * at, 2), 16), 0);
  });
  lightness.slice(1).forEach((light, at) => expect(lightness[at] - light).toBeGreaterThan(25));
  for (const layer of ["i-over-n", "max-eirp", "sight"])
    expect(scaleOf(layer, -6).breaks.length).toBeLessThanOrEqual(MOST_BREAKS);
});

test("a 50 km profile has the textbook bulge and Fresnel radius at its middle", () => {
  const profile = {
    stepKm: 25,
    heightsM: [0, 10, 0],
    earthRadiusKm: 8500,
    sightAltitudesM: [100, 30],
    wavelengthM: 0.3 / 16,
  };
  const { groundM, rayM, fresnelRadiusM } = profileCurves(profile);
  expect(groundM).toEqual([0, expect.closeTo(10 + (25 * 25) / 17, 2), 0]);
  expect(rayM).toEqual([100, 65, 30]);
  expect(fresnelRadiusM[1]).toBeCloseTo(17.32 * Math.sqrt((25 * 25) / (16 * 50)), 2);
});
