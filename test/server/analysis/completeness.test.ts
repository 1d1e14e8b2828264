import { expect, test } from "vitest";
import { longitudeAt, NO_DATA } from "../../../server/analysis/raster/grid.js";
import { openClimate } from "../../../server/analysis/scene/climate.js";
import { auditCaveats, auditOf } from "../../../server/analysis/zones/audit/audit.js";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { runPath } from "../../../server/index.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { destination } from "../../../terrain/geodesy.js";
import { demAround, featureOf, INLAND, OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";
import { seaStudy, zonesOf } from "./zone-studies.js";

test("a zone that closes at sea is complete, and one that reaches its radius is not", async () => {
  const [closed, cut] = [await zonesOf(seaStudy()), await zonesOf(seaStudy({ area: { radiusKm: 8 } }))];
  expect([closed.summary.complete, featureOf(closed).properties.complete]).toEqual([true, true]);
  expect([cut.summary.complete, featureOf(cut).properties.complete]).toEqual([false, false]);
});

test("a zone that closes is not complete if a mountain beyond the radius is over the limit", async () => {
  const basin = (east, north) => 100 + Math.max(0, 1500 - 600 * Math.hypot(east - 45, north));
  const study = {
    terrain: { sources: [demAround(INLAND, 105, basin, { cellM: 300 })] },
    radars: [{ ...PLAIN_RADAR, position: INLAND, heightM: 5 }],
    transmitter: { ...TRANSMITTER, powerDbm: 51, heightM: 5 },
    area: { radiusKm: 35, cellM: 300 },
  };
  expect((await runPath(study, destination(INLAND, 90, 44.5))).paths[0].iOverNDb).toBeGreaterThan(-6);
  const { summary } = await zonesOf(study);
  expect(summary).toMatchObject({ truncated: false, complete: false });
  expect(summary.caveats[0]).toMatchObject({ code: "incomplete", effect: "may-understate", field: "area.radiusKm" });
});

// The sea study's zone is a circle of 10 km.
test.for([
  ["is sound", (value) => value, [100, 100]],
  ["has lost its eastern half", (value, east) => (east && value !== NO_DATA ? Math.min(value, -7) : value), [42, 58]],
  ["is blank in the east", (value, east) => (east ? NO_DATA : value), [40, 60]],
])("the audit of a map that %s says so", async ([, spoil, [leastPercent, mostPercent]]) => {
  const study = parseStudy(seaStudy());
  const { radars, withSites } = await computeZones(study);
  const { grid } = withSites;
  const values = withSites.values.map((value, cell) =>
    spoil(value, longitudeAt(grid, cell % grid.width) > OPEN_OCEAN[0]),
  );
  const audit = await auditOf({ study, options: {}, climateAt: await openClimate(study, {}) }, radars, {
    grid,
    values,
  });
  expect(audit.places).toBeGreaterThanOrEqual(1000);
  expect(audit.heldPercent).toBeGreaterThanOrEqual(leastPercent);
  expect(audit.heldPercent).toBeLessThanOrEqual(mostPercent);
  expect(auditCaveats(audit).map(({ code }) => code)).toEqual(mostPercent < 100 ? ["audit-short"] : []);
  expect(audit.misses.every(({ at }) => at[0] > OPEN_OCEAN[0] - 0.001)).toBe(true);
});
