import { expect, test } from "vitest";
import { clutterLoss, slantClutterLossDb, terrestrialClutterLossDb } from "../../../server/propagation/p2108.js";
import { InputError } from "../../../terrain/input-error.js";

test.for([
  [0.25, 50, 22.19],
  [1, 50, 32.61],
  [2, 50, 32.98],
  [300, 50, 32.98],
  [2, 1, 23.63],
])(
  "along the ground at 16 GHz, %d km and %d percent of places, clutter costs %d dB",
  ([distanceKm, percent, lossDb]) => {
    expect(Math.abs(terrestrialClutterLossDb(16, distanceKm, percent) - lossDb)).toBeLessThan(0.01);
    expect(Math.abs(clutterLoss(16, percent, "terrestrial")(distanceKm, -3) - lossDb)).toBeLessThan(0.01);
  },
);

test.for([
  [0, 50, 44.75],
  [5, 50, 22.13],
  [30, 50, 4.52],
  [90, 50, 0],
  [5, 1, 0.74],
  [60, 1, -1.42],
])(
  "toward an aircraft at 16 GHz, %d° and %d percent of places, clutter costs %d dB",
  ([elevationDeg, percent, lossDb]) => {
    expect(Math.abs(slantClutterLossDb(16, elevationDeg, percent) - lossDb)).toBeLessThan(0.01);
    expect(Math.abs(clutterLoss(16, percent, "slant")(40, elevationDeg) - lossDb)).toBeLessThan(0.01);
  },
);

test("the raster's form is 0 under 0.25 km, and takes a ray that points down as level", () => {
  expect(clutterLoss(16, 50, "terrestrial")(0.249, 0)).toBe(0);
  expect(clutterLoss(16, 50, "slant")(0, 90)).toBe(0);
  expect(clutterLoss(16, 50, "slant")(40, -20)).toBeCloseTo(44.75, 1);
});

test.for([
  ["frequencyGhz", () => slantClutterLossDb(9.9, 45, 45)],
  ["elevationDeg", () => slantClutterLossDb(16, -0.1, 45)],
  ["distanceKm", () => terrestrialClutterLossDb(16, 0.24, 45)],
  ["locationPercent", () => terrestrialClutterLossDb(16, 2, 100)],
  ["kind", () => clutterLoss(16, 50, "urban")],
])("a bad %s is refused by name", ([field, call]) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(`${field}: `);
});
