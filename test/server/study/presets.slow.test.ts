import { expect, test } from "vitest";
import { exampleStudy } from "../../../server/export/examples.js";
import { runZones } from "../../../server/index.js";
import { exampleOf, FIXED_LINK, PRESETS } from "../../../server/study/presets.js";
import { newStudy } from "../../../server/study/templates.js";

test("there are 13 presets, and the page's first example is the fixed link's", async () => {
  expect(new Set(PRESETS.map(({ id }) => id)).size).toBe(13);
  expect(await exampleStudy("link")).toEqual({ ...exampleOf(FIXED_LINK), name: expect.any(String) });
  expect(newStudy().study).toEqual(exampleOf(FIXED_LINK));
});

test.each([
  ...PRESETS.map((preset) => [preset.id, exampleOf(preset)]),
  ...["ship", "air"].map((template) => [`the ${template} template`, newStudy({ template }).study]),
])("%s has a closed, complete zone of useful size", async (_, study) => {
  const { summary } = await runZones(study);
  expect(summary).toMatchObject({ complete: true, truncated: false, audit: { fallsShort: false } });
  expect(summary.areaKm2).toBeGreaterThan(200);
  expect(summary.caveats.filter(({ code }) => /^(no-emission-mask|emission-mask-short)$/.test(code))).toEqual([]);
});
