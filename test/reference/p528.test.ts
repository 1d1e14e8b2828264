import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { airMedium } from "../../server/propagation/p528/medium.js";
import { p528 } from "../../server/propagation/p528/p528.js";
import { SmoothPath } from "../../server/propagation/p528/smooth-path.js";
import { referenceData } from "../support/outside.js";

const rowsOf = (context, name) =>
  readFileSync(referenceData(context, `p528/${name}`), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));

function vectorsOf(context, name) {
  const [header, ...rows] = rowsOf(context, name);
  return rows.map((cells) => {
    const row = Object.fromEntries(header.map((key, i) => [key, isNaN(cells[i]) ? cells[i] : Number(cells[i])]));
    const link = {
      frequencyGhz: row.frequency_ghz,
      distanceKm: row.distance_km,
      lowM: row.low_m,
      highM: row.high_m,
      polarisation: row.polarisation,
      timePercent: row.time_percent,
    };
    return { row, link };
  });
}

test("all 90 075 entries of the ITU's five tables at 15.5 GHz agree within 0.06 dB", async (context) => {
  let count = 0;
  let worstDb = 0;
  for (const timePercent of [1, 5, 10, 50, 95]) {
    const name = `itu-15500mhz-${String(timePercent).padStart(2, "0")}-percent.csv`;
    const [, highsM, lowsM, , ...rows] = rowsOf(context, name).map((cells) => cells.map(Number));
    for (const cells of rows) {
      for (let column = 2; column < cells.length; column++) {
        const link = { distanceKm: cells[0], lowM: lowsM[column], highM: highsM[column], timePercent };
        if (link.distanceKm === 0 && link.lowM === link.highM) continue;
        const { lossDb } = p528({ ...link, frequencyGhz: 15.5, polarisation: "horizontal" });
        const errorDb = Math.abs(lossDb - cells[column]);
        if (!(errorDb < 0.06)) expect.fail(`${JSON.stringify(link)} gives ${lossDb}, not ${cells[column]}`);
        worstDb = Math.max(worstDb, errorDb);
        count++;
      }
    }
  }
  expect(count).toBe(90_075);
  await context.annotate(`largest difference ${worstDb.toFixed(4)} dB`);
});

test.for([
  ["p528-cases.csv", 600],
  ["p528-between-percentages.csv", 100],
])("the losses of NTIA's program in %s agree within 0.02 dB", async ([name, count], context) => {
  const errorsDb = vectorsOf(context, name).map(({ row, link }) => Math.abs(p528(link).lossDb - row.loss_db));
  expect(errorsDb).toHaveLength(count);
  expect(Math.max(...errorsDb)).toBeLessThan(0.02);
  await context.annotate(`largest difference ${Math.max(...errorsDb).toFixed(4)} dB`);
});

test("the mode, the parts of the loss and the geometry agree with NTIA's program", (context) => {
  for (const { row, link } of vectorsOf(context, "p528-cases.csv")) {
    const near = (value, column, tolerance) =>
      expect(Math.abs(value - row[column]), `${column} of ${JSON.stringify(link)}`).toBeLessThan(tolerance);
    const result = p528(link);
    expect(result.mode).toBe(row.mode);
    near(result.freeSpaceLossDb, "free_space_db", 0.02);
    near(result.gasLossDb, "absorption_db", 0.02);
    near(result.lowHorizonKm, "horizon_low_km", 0.001);
    near(result.highHorizonKm, "horizon_high_km", 0.001);
    if (row.mode === "troposcatter") near(result.excessLossDb, "troposcatter_db", 0.02);

    const medium = airMedium(link);
    const path = new SmoothPath(medium, medium.terminal(link.lowM), medium.terminal(link.highM));
    near(1000 * path.low.effectiveHeightKm, "effective_height_low_m", 0.01);
    near(1000 * path.high.effectiveHeightKm, "effective_height_high_m", 0.01);
    if (row.mode !== "line-of-sight") continue;
    const rays = path.geometry.atDistance(link.distanceKm);
    near((rays.lowTakeOffRad * 180) / Math.PI, "takeoff_low_deg", 0.05);
    near((rays.highTakeOffRad * 180) / Math.PI, "takeoff_high_deg", 0.05);
  }
});
