// A few of the scenes that `npm run bench -- scenes` runs 200 of. A fixed radar's places are judged here, not by the audit.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { latitudeAt, longitudeAt } from "../../server/analysis/raster/grid.js";
import { runAudit, runReview, runZones } from "../../server/index.js";
import { coverageOf, randomPlaces } from "../support/coverage.js";
import { referenceData } from "../support/outside.js";
import { randomScene, sceneFiles } from "../support/random-scenes.js";
import { featureOf, insideOf, valueAt } from "../support/studies.js";

const folder = mkdtempSync(path.join(tmpdir(), "radarzone-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files;
const sceneOf = async (context, seed) =>
  randomScene(seed, await (files ??= sceneFiles(referenceData(context, "terrain/sri-lanka"), folder)));

test.for([2, 3, 4, 12])(
  "scene %d holds 199 in 200 of the places that interfere on their own profiles",
  async (seed, context) => {
    const study = await sceneOf(context, seed);
    const result = await runZones(study);
    const places = await randomPlaces({ ...study, area: { radiusKm: 1.1 * result.summary.maxRangeKm } }, 6000, seed);
    const coverage = coverageOf(places, insideOf(featureOf(result).geometry));
    expect(result.summary.complete).toBe(true);
    expect(coverage.interfering).toBeGreaterThan(20);
    expect(coverage.heldPercent).toBeGreaterThanOrEqual(99.5);
  },
);

test.for([14])("scene %d, whose radar moves, passes a deep audit", async (seed, context) => {
  const audit = await runAudit(await sceneOf(context, seed), { places: 600, seed });
  expect(audit.heldPercent).toBeGreaterThanOrEqual(99.5);
  expect(audit.excessPercent).toBeLessThanOrEqual(30);
});

/** The places of a zone, away from its edge, that interfere in a changed study and are over a cell away from its zone. */
async function lostPlaces({ iOverN: { grid, values } }, changed) {
  const other = await runZones(changed);
  const { width } = grid;
  const around = [-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1];
  const lost = [];
  let inner = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (!around.every((step) => values[cell + step] > -6)) continue;
    inner++;
    const at = [longitudeAt(grid, cell % width), latitudeAt(grid, Math.floor(cell / width))];
    const near = around.map((step) => [
      longitudeAt(grid, (cell + step) % width),
      latitudeAt(grid, Math.floor((cell + step) / width)),
    ]);
    if (!near.some((place) => valueAt(other.iOverN, place) > -6)) lost.push({ name: `${cell}`, position: at });
  }
  expect(inner).toBeGreaterThan(100);
  if (lost.length === 0) return [];
  // With other rays, a cell that only borrowed a neighbour's value may rightly drop out.
  return (await runReview(changed, lost)).json.radars[0].sites.filter(({ iOverNDb }) => iOverNDb > -6);
}

test.for([2, 4])(
  "in scene %d, more power, rarer weather or a wider radius take no interfering place out",
  async (seed, context) => {
    const study = await sceneOf(context, seed);
    const zone = await runZones(study);
    const { area, transmitter } = zone.summary.study;
    for (const change of [
      { transmitter: { ...study.transmitter, powerDbm: transmitter.powerDbm + 2 } },
      { propagation: { timePercent: 1 } },
      { area: { radiusKm: 1.5 * area.radiusKm } },
    ])
      expect([change, await lostPlaces(zone, { ...study, ...change })]).toEqual([change, []]);
  },
);

test("scene 40, whose bound is many times its range, is drawn again on a small map, and is still complete", async (context) => {
  const { summary } = await runZones(await sceneOf(context, 40));
  expect(summary.complete).toBe(true);
  expect(summary.radars[0].radiusKm).toBeLessThan(1.5 * summary.maxRangeKm);
  expect(summary.audit.heldPercent).toBeGreaterThanOrEqual(99.5);
  expect(summary.audit.excessPercent).toBeLessThan(50); // 205 % on the first map
});

test.for([2, 9, 166, 171])(
  "in scene %d, halving the cells moves the area by under 15 percent",
  async (seed, context) => {
    const study = await sceneOf(context, seed);
    const zone = await runZones(study);
    const { area } = zone.summary.study;
    const halved = await runZones({ ...study, area: { ...area, cellM: area.cellM / 2 } });
    expect(Math.abs(halved.summary.areaKm2 / zone.summary.areaKm2 - 1)).toBeLessThan(0.15);
  },
);
