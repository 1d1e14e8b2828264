// Lists that are easily misread into a pass, and the registers' layouts, reviewed on real terrain.
import path from "node:path";
import { expect, test } from "vitest";
import { runReview } from "../../server/index.js";
import { referenceData } from "../support/outside.js";

const CASES = path.resolve(import.meta.dirname, "../server/study/sites/cases");

async function review(context, name: string, options = {}) {
  const study = {
    terrain: { sources: [referenceData(context, "terrain/sri-lanka")], gaps: "sea-level" },
    radars: [{ name: "Coast", system: 6, position: [79.9, 7.17], heightM: 40 }],
    transmitter: {
      frequencyGhz: 16,
      powerDbm: 10,
      bandwidthMhz: 28,
      heightM: 30,
      antenna: { pattern: "f699", gainDbi: 37 },
    },
  };
  const { json } = await runReview(study, path.join(CASES, name), options);
  return { ...json, sumDb: json.radars[0].aggregateIOverNDb };
}

test.for([
  ["short-headings", 1.1],
  ["zh-as-told", -1.9],
  ["zh-native-gbk", -1.9],
  ["zh-native-utf8", -1.9],
  ["two-ended", 37.1],
  ["dms-two-row", 9.4],
  ["unit-column", 1.2],
  ["omni-as-dish", 0.5],
  ["site-elevation-as-told", 19.4],
])("%s fails at %d dB", async ([name, sumDb], context) => {
  expect(await review(context, `lists/${name}.csv`)).toMatchObject({
    verdict: "fail",
    sumDb: expect.closeTo(sumDb, 0.7),
  });
});

test.for([
  ["emission", { bandwidthMhz: 3.5 }],
  ["emission-in-bandwidth", { bandwidthMhz: 28 }],
  ["itu-packed", { position: [79.98, 7.24] }],
  ["datum-heading", { position: [79.98, 7.24] }],
  ["site-altitude", { heightM: 50 }],
  ["zh-dms-gbk", { name: "青山站", position: [80.15, 7.025] }],
  ["zh-dms-words", { position: [80.15, 7.025], polarisation: "vertical", status: "existing" }],
  ["zh-looks-utf8-gbk", { name: "泰山站" }],
])("%s is read", async ([name, site], context) => {
  expect((await review(context, `lists/${name}.csv`)).sites[0]).toMatchObject(site);
});

test("a bare elevation is the ground's, and is no tilt", async (context) => {
  const { verdict, sites } = await review(context, "lists/site-elevation.csv");
  expect([verdict, sites[0].elevationDeg]).toEqual(["fail", undefined]);
});

test.for(["blank-eirp", "blank-power-warns"])("%s says that the study's power stood in", async (name, context) => {
  const { fromStudy, warnings } = await review(context, `lists/${name}.csv`);
  expect(fromStudy).toContainEqual({ quantity: "power", value: "10 dBm", sites: 1 });
  expect(warnings).toContainEqual(expect.stringMatching(/power \(10 dBm\).*Sites: "Blank"/));
});

test("a whole register is reviewed, with the rows left out counted by reason", async (context) => {
  const { sites, leftOut, fromStudy } = await review(context, "lists/whole-register.csv");
  expect(leftOut).toEqual([
    { reason: "far-band", count: 2, rows: [3, 4] },
    { reason: "lapsed", count: 1, rows: [5] },
  ]);
  // A height of 0 is not known, and is no reason to pass over a transmitter in the band.
  expect(sites.map(({ name }) => name)).toEqual(["In band", "Zero"]);
  expect(fromStudy).toContainEqual({ quantity: "height", value: "30 m", sites: 1 });
});

// The positions are from: echo X Y | gdaltransform -s_srs CRS -t_srs EPSG:4326
test.for([
  ["datum", "EPSG:4244", [79.980105, 7.240022]],
  ["grid-en", "EPSG:5235", [79.982291, 7.239753]],
  ["grid-xy", "EPSG:5235", [79.982291, 7.239753]],
])("%s needs its CRS, %s", async ([name, crs, position], context) => {
  await expect(review(context, `lists/${name}.csv`)).rejects.toThrow(/give the list's CRS/);
  const [site] = (await review(context, `lists/${name}.csv`, { crs })).sites;
  expect(site.position).toEqual(position.map((degrees) => expect.closeTo(degrees, 4)));
});

test.for(["ofcom-wtr", "ised-tafl", "acma-rrl", "fcc-uls", "itu-t11", "cloudrf"])(
  "%s gives the sum of the same sites under plain headings, within 0.3 dB",
  async (name, context) => {
    const [register, plain] = [
      await review(context, `registers/${name}`),
      await review(context, "registers/reference.csv"),
    ];
    expect(Math.abs(register.sumDb - plain.sumDb)).toBeLessThan(0.3);
  },
);
