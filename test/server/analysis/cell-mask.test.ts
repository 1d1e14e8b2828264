import { expect, test } from "vitest";
import { CellMask } from "../../../server/analysis/raster/cell-mask.js";
import { seededRandom } from "../../support/random.js";

const AROUND = [-1, 0, 1].flatMap((east) => [-1, 0, 1].map((south) => [east, south]));

test.each([1, 31, 32, 33, 64, 97])("a mask %i cells wide agrees with a test of each cell", (width) => {
  const random = seededRandom(width);
  const grid = { west: 0, north: 0, cellWidthDeg: 1, cellHeightDeg: 1, width, height: 9 };
  // −6.1 and −6.3 round up and down as 32-bit numbers, and some cells have just those values.
  for (const level of [-6.1, -6.3, -30]) {
    const values = new Float32Array(width * 9).map(() => (random() < 0.3 ? level : -32 + 40 * random() ** 0.5));
    const above = (limit) => (x, y) => x >= 0 && x < width && y >= 0 && y < 9 && values[y * width + x] > limit;
    const [low, high] = CellMask.overEach({ grid, values }, [level, 5]);
    const [isLow, isHigh] = [above(level), above(5)];
    for (const [mask, holds] of [
      [low, isLow],
      [high.grown(), (x, y) => AROUND.some(([east, south]) => isHigh(x + east, y + south))],
      [low.shrunk(), (x, y) => AROUND.every(([east, south]) => isLow(x + east, y + south))],
      [low.without(high), (x, y) => isLow(x, y) && !isHigh(x, y)],
      [low.and(high), isHigh],
      [high.or(low), isLow],
    ]) {
      const expected = [...values.keys()].filter((cell) => holds(cell % width, Math.floor(cell / width)));
      const found = [];
      mask.forEach((cell) => found.push(cell));
      expect([found, mask.count()]).toEqual([expected, expected.length]);
      const rebuilt = new CellMask(grid);
      for (let row = 0; row < 9; row++) {
        const runs = [...mask.runsIn(row, [], 0, width >> 1), ...mask.runsIn(row, [], width >> 1)];
        for (let run = 0; run < runs.length; run += 2) rebuilt.addRun(row, runs[run], runs[run + 1]);
      }
      expect(rebuilt.words).toEqual(mask.words);
    }
  }
});
