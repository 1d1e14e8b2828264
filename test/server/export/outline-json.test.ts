import fc from "fast-check";
import { expect, test } from "vitest";
import { outlineJson } from "../../../server/export/outline-json.js";

const textOf = (outline) => Buffer.from(outlineJson(outline)).toString();

test("an outline is written with no needless digit", () => {
  expect(textOf([])).toBe("[]");
  expect(
    textOf([
      [
        [-180, 0, 100, -0],
        [0.0000001, -10.5],
      ],
      [[179.9999999, -9.01]],
    ]),
  ).toBe("[[[[-180,0],[100,0]],[[0.0000001,-10.5]]],[[[179.9999999,-9.01]]]]");
});

test("JSON.parse reads back every vertex exactly", () => {
  const degrees = fc.integer({ min: -18e8, max: 18e8 }).map((steps) => steps / 1e7);
  const some = (items) => fc.array(items, { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(some(some(some(fc.tuple(degrees, degrees)))), (polygons) => {
      expect(JSON.parse(textOf(polygons.map((rings) => rings.map((ring) => ring.flat()))))).toEqual(polygons);
    }),
    { seed: 1, numRuns: 300 },
  );
});
