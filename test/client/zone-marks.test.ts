import { expect, test } from "vitest";
import { auditText } from "../../client/lib/audit-text.js";
import { boundWord, clipText, coverText, emptyText, marksOf } from "../../client/lib/zone-marks.js";
import { fieldLabel } from "../../server/study/field-labels.js";

const audit = { places: 1000, interfering: 40, heldPercent: 100, worstMissDb: 0, excessPercent: 4.2, seed: 1 };
const whole = { truncated: false, complete: true, audit: { ...audit, fallsShort: false } };
const short = { ...audit, heldPercent: 99.4999, worstMissDb: 0.01, fallsShort: true };

test.each([
  [{}, [], "", true],
  [{ complete: false }, ["not-complete"], "at least ", false],
  [{ complete: false, truncated: true }, ["truncated"], "over ", false],
  [{ audit: short }, ["falls-short"], "at least ", false],
  [{ complete: false, audit: short }, ["falls-short", "not-complete"], "at least ", false],
  [{ draft: true, audit: undefined }, ["draft"], "", false],
])("a zone with %j is marked %j", (changes, kinds, bound, isNoZone) => {
  const zone = { ...whole, ...changes };
  expect(marksOf(zone, false).map(({ kind }) => kind)).toEqual(kinds);
  expect(boundWord(zone)).toBe(bound);
  expect(/no zone/i.test(emptyText(zone))).toBe(isNoZone);
});

test("a clipped zone says so, and is not called no zone while its whole has an area", () => {
  const clipped = { ...whole, clip: { to: "land", wholeAreaKm2: 120 } };
  expect(clipText(clipped)).toBe("Only the part on land, of 120.0 km² in all.");
  expect(emptyText(clipped)).toMatch(/^No part of the zone.*on land/);
});

test("the cover names the largest countries and towns, and counts the rest", () => {
  const named = (...names) => names.map((name) => ({ name }));
  const cover = {
    landAreaKm2: 12,
    countries: named("France", "Spain"),
    towns: named("A", "B", "C", "D"),
    townCount: 9,
  };
  expect(coverText(cover)).toBe("Covers 12.0 km² of land (France and Spain), with A, B, C and 6 more.");
  expect(coverText({ landAreaKm2: 0, countries: [], towns: [], townCount: 0 })).toBe("Covers only sea.");
});

test("an audit's figures are rounded against the map", () => {
  expect(auditText(short).replace(/\s/g, " ")).toBe(
    "Audit of 1000 places: the zone holds 99.49 % of the interfering area, and is 5 % too large. The worst miss is 0.1 dB over.",
  );
  expect(auditText({ ...whole.audit, interfering: 0, excessPercent: null })).toMatch(/none is over the criterion/);
});

test.each([
  ["radars[12].facing", "Radars → Facing"],
  ["radars[0].selectivity.slopeDbPerDecade", "Radars → IF skirt"],
  ["terrain.sources[2]", "Terrain → Sources of heights"],
  ["criterionDb", "Model → Criterion"],
  ["radars[0].peakPowerW", "Radars"],
])("%s is called %s", (field, label) => expect(fieldLabel(field)).toBe(label));
