import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { slantClutterLossDb, terrestrialClutterLossDb } from "../../server/propagation/p2108.js";
import { InputError } from "../../terrain/input-error.js";
import { referenceData } from "../support/outside.js";

test.for([
  ["TerrestrialStatisticalModelTestData.csv", terrestrialClutterLossDb],
  ["AeronauticalStatisticalModelTestData.csv", slantClutterLossDb],
])("NTIA's losses in %s agree within 0.06 dB, and its bad cases are refused", async ([name, lossDb], context) => {
  const lines = readFileSync(referenceData(context, `p2108/${name}`), "utf8")
    .trim()
    .split(/\r?\n/);
  const errorsDb = [];
  for (const line of lines.slice(1)) {
    const [frequencyGhz, place, locationPercent, errorCode, expectedDb] = line.split(",").map(Number);
    if (errorCode === 0) errorsDb.push(Math.abs(lossDb(frequencyGhz, place, locationPercent) - expectedDb));
    else expect(() => lossDb(frequencyGhz, place, locationPercent), line).toThrow(InputError);
  }
  expect(errorsDb).toHaveLength(7);
  expect(Math.max(...errorsDb)).toBeLessThan(0.06);
  await context.annotate(`largest difference ${Math.max(...errorsDb).toFixed(3)} dB`);
});
