import { expect, test } from "vitest";
import { shiftedField } from "../../client/lib/shifted-field.js";
import { runZones } from "../../server/index.js";
import { OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../support/studies.js";

async function resultOf(changes, area: object = { radiusKm: 5, cellM: 250 }) {
  const radars = [{ ...PLAIN_RADAR, position: OPEN_OCEAN, heightM: 50 }];
  const { summary, iOverN } = await runZones(
    { radars, transmitter: { ...TRANSMITTER, ...changes }, area },
    { threads: 1 },
  );
  return { summary, field: { grid: summary.raster, values: iOverN.values } };
}

test("after a change of power the shifted raster is the one that the server would send", async () => {
  const [before, now] = [await resultOf({}), await resultOf({ powerDbm: 17.5 })];
  const { values } = shiftedField(before.field, before.summary, now.summary);
  expect(Math.max(...values.map((value, i) => Math.abs(value - now.field.values[i])))).toBeLessThan(1e-4);
});

test("nothing is shifted after any other change, or if the power has moved the radius", async () => {
  const [before, wider] = [await resultOf({}), await resultOf({ powerDbm: 20, bandwidthMhz: 500 })];
  expect(shiftedField(before.field, before.summary, wider.summary)).toBeUndefined();
  const [near, far] = [await resultOf({ powerDbm: 20 }, { cellM: 250 }), await resultOf({}, { cellM: 250 })];
  expect(shiftedField(near.field, near.summary, far.summary)).toBeUndefined();
});
