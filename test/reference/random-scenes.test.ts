// A few of the scenes that `npm run bench -- scenes` runs 200 of. Places are judged here, not by the product's audit.
import { expect, test } from "vitest";
import { latitudeAt, longitudeAt } from "../../server/analysis/raster/grid.js";
import { runAudit, runZones } from "../../server/index.js";
import { coverageOf, randomPlaces } from "../support/coverage.js";
import { referenceData } from "../support/outside.js";
import { randomScene, sceneFiles } from "../support/random-scenes.js";
import { scratchFolder } from "../support/scratch.js";
import { featureOf, insideOf, valueAt } from "../support/studies.js";

let files;
const sceneOf = async (context, seed) =>
  randomScene(seed, await (files ??= sceneFiles(referenceData(context, "terrain/sri-lanka"), scratchFolder())));

test.for([1, 2, 3, 4, 6])(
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

test.for([7, 14])("scene %d, whose radar moves, passes a deep audit", async (seed, context) => {
  const audit = await runAudit(await sceneOf(context, seed), { places: 600, seed });
  expect(audit.heldPercent).toBeGreaterThanOrEqual(99.5);
  expect(audit.excessPercent).toBeLessThanOrEqual(30);
});

/** The cells of a zone, away from its edge, that another zone does not hold. */
function lostCells({ iOverN: { grid, values } }, other) {
  const { width } = grid;
  const around = [-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1];
  let [inner, lost] = [0, 0];
  for (let cell = 0; cell < values.length; cell++) {
    if (!around.every((step) => values[cell + step] > -6)) continue;
    inner++;
    const at = [longitudeAt(grid, cell % width), latitudeAt(grid, Math.floor(cell / width))];
    if (!(valueAt(other.iOverN, at) > -6)) lost++;
  }
  expect(inner).toBeGreaterThan(100);
  return lost;
}

test.for([2, 4])(
  "in scene %d, more power, rarer weather or a wider radius take no place out",
  async (seed, context) => {
    const study = await sceneOf(context, seed);
    const zone = await runZones(study);
    const { area, transmitter } = zone.summary.study;
    for (const change of [
      { transmitter: { ...study.transmitter, powerDbm: transmitter.powerDbm + 2 } },
      { propagation: { timePercent: 1 } },
      { area: { radiusKm: 1.5 * area.radiusKm } },
    ])
      expect([change, lostCells(zone, await runZones({ ...study, ...change }))]).toEqual([change, 0]);
    const halved = await runZones({ ...study, area: { ...area, cellM: area.cellM / 2 } });
    expect(Math.abs(halved.summary.areaKm2 / zone.summary.areaKm2 - 1)).toBeLessThan(0.15);
  },
);
