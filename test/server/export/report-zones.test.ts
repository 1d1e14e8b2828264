import axe from "axe-core";
import { expect, test } from "vitest";
import { zonesReport } from "../../../server/export/report/zones-report.js";
import { ZONE_FILES } from "../../../server/export/zone-files.js";
import { courseBetween, destination } from "../../../terrain/geodesy.js";
import { hills, OPEN_OCEAN, TRANSMITTER } from "../../support/studies.js";
import * as support from "./report-support.js";

const { coloursAt, graticuleOf, oceanStudy, opened, rowsOf, zonesOf } = support;

const reportOf = async (study, options = {}) => zonesReport(await zonesOf(study, options));

async function painted(page, places) {
  const colours = await coloursAt(page, "zone", places.map(await graticuleOf(page)));
  return colours.map(([, , , opacity]) => opacity > 0);
}

test("the finding comes first, with the zone's area and a range that is never rounded down", async (context) => {
  const zones = await zonesOf(oceanStudy());
  const page = await opened(context, await ZONE_FILES["report.html"].make(zones));
  const [areaKm2, rangeKm] = (await page.textContent("main > :first-child h2")).match(/[\d.]+/g).map(Number);
  expect(areaKm2).toBeCloseTo(zones.exclusion.areaKm2, 0.9);
  expect(rangeKm).toBeGreaterThanOrEqual(zones.exclusion.maxRangeKm);
  expect(rangeKm).toBeLessThan(zones.exclusion.maxRangeKm + 0.1);
  expect(await page.locator(".alert, .stamp").count()).toBe(0);
  expect(await page.textContent("body")).toContain("The parts are validated separately; the whole is not");
  expect(await page.textContent(".decision")).toMatch(/Name.*Date.*Signature/s);
});

test("a truncated zone says so in the title, above the finding, on the map and by the signature", async (context) => {
  const page = await opened(context, await reportOf(oceanStudy({}, { area: { radiusKm: 5, cellM: 200 } })));
  expect(await page.title()).toMatch(/^TRUNCATED/);
  for (const part of ["main > :first-child", ".map .stamp", ".decision"])
    expect(await page.textContent(part)).toContain("TRUNCATED");
  expect(await page.textContent(".finding h2")).toMatch(/at least .* at least/);
  expect(await page.textContent("style")).toMatch(/@top-right \{ content: "TRUNCATED"/);
  for (const sector of await page.locator(".sectors dd").allTextContents()) expect(sector).toMatch(/^≥ 5\./);
});

test("a draft and a gap in the terrain are flagged above the finding", async (context) => {
  const study = oceanStudy({ position: [20, 50] }, { terrain: { gaps: "sea-level" } });
  const page = await opened(context, await reportOf(study, { draft: true }));
  expect(await page.locator(".alert strong").allTextContents()).toEqual(["DRAFT", "TERRAIN GAP"]);
});

test("an empty zone is reported as none found, within the radius", async (context) => {
  const page = await opened(
    context,
    await reportOf(oceanStudy({}, { transmitter: { ...TRANSMITTER, powerDbm: -50 } })),
  );
  expect(await page.textContent(".finding h2")).toBe("No exclusion zone was found within 30 km");
});

test.for([
  ["the open Pacific", OPEN_OCEAN],
  ["the antimeridian", [179.97, -25]],
  ["the far north", [0, 76]],
])("the map's zone and scale bar agree with its graticule on %s", async ([, position], context) => {
  const zones = await zonesOf(oceanStudy({ position }));
  const page = await opened(context, await zonesReport(zones));
  const ring = (share) =>
    [0, 90, 180, 270].map((azimuth) => destination(position, azimuth, share * zones.exclusion.maxRangeKm));
  expect(await painted(page, ring(0.97))).toEqual([true, true, true, true]);
  expect(await painted(page, ring(1.03))).toEqual([false, false, false, false]);

  const pointOf = await graticuleOf(page);
  const east = [position[0] + 0.1, position[1]];
  const kmPerUnit = courseBetween(position, east).distanceKm / (pointOf(east)[0] - pointOf(position)[0]);
  const barKm = kmPerUnit * Number(await page.getAttribute("rect.scale", "width"));
  expect(barKm / parseFloat(await page.textContent("text.scale"))).toBeCloseTo(1, 2);
});

test("a route across the antimeridian is drawn the short way, inside its zone", async (context) => {
  const coordinates = [
    [179.7, -25],
    [-179.7, -25.2],
  ];
  const study = oceanStudy(
    { position: undefined, route: { type: "LineString", coordinates } },
    { area: { radiusKm: 20, cellM: 1000 } },
  );
  const page = await opened(context, await reportOf(study));
  const [start, end] = coordinates.map(await graticuleOf(page));
  const box = await page.$eval(".whereabouts", (path) => [path.getBBox().x, path.getBBox().width]);
  expect(box[0]).toBeCloseTo(start[0], 0);
  expect(box[1]).toBeCloseTo(end[0] - start[0], 0);
  expect(
    await painted(page, [
      [179.99, -25.1],
      [-179.99, -25.1],
      [179.7, -25.22],
    ]),
  ).toEqual([true, true, false]);
});

test("a zone of 300 000 vertices keeps its hole and each speck of an island, in a small file", async (context) => {
  const zones = await zonesOf(oceanStudy({ position: [-140, -41] }));
  const circle = (radiusDeg, count, ripple) =>
    Array.from({ length: count + 1 }, (_, i) => {
      const [angle, radius] = [(2 * Math.PI * (i % count)) / count, radiusDeg * (1 + ripple * (i % 2))];
      return [-140 + radius * Math.cos(angle), -41 + radius * Math.sin(angle)];
    });
  const specks = circle(0.2, 200, 0.1).slice(1);
  const islands = specks.map(([x, y]) => [
    [
      [x, y],
      [x + 1e-6, y],
      [x, y + 1e-6],
      [x, y],
    ],
  ]);
  zones.exclusion.outline = [[circle(0.1, 300_000, 0.05), circle(0.03, 100, 0).reverse()], ...islands].map((rings) =>
    rings.map((ring) => ring.flat()),
  );
  const html = await zonesReport(zones);
  expect(html.length).toBeLessThan(200_000);
  const page = await opened(context, html);
  expect(await painted(page, specks)).not.toContain(false);
  expect(await painted(page, circle(0.105, 500, 0))).not.toContain(false);
  expect(
    await painted(page, [
      [-140, -41],
      [-139.95, -41],
      [-139.85, -41],
    ]),
  ).toEqual([false, true, false]);
});

test("slopes that face north-west are lit, and those that face south-east are shaded", async (context) => {
  const page = await opened(context, await reportOf(support.hillyStudy()));
  const spots = Array.from({ length: 81 }, (_, i) => [(i % 9) - 4, Math.floor(i / 9) - 4]);
  const rise = ([x, y]) => hills(x + 0.05, y - 0.05) - hills(x - 0.05, y + 0.05);
  const pointOf = await graticuleOf(page);
  const reds = async (some) =>
    (
      await coloursAt(
        page,
        "relief",
        some.map(([x, y]) => pointOf([20 + x / 71.696, 50 + y / 111.229])),
      )
    ).map(([red]) => red);
  const [lit, shaded] = [
    await reds(spots.filter((spot) => rise(spot) > 8)),
    await reds(spots.filter((spot) => rise(spot) < -8)),
  ];
  expect(Math.min(lit.length, shaded.length)).toBeGreaterThan(5);
  expect(Math.min(...lit)).toBeGreaterThan(Math.max(...shaded));
});

test("Table 1's values are told from assumed and overridden ones", async (context) => {
  const radars = [{ system: 3, position: OPEN_OCEAN, ifBandwidthMhz: 20 }];
  const page = await opened(context, await reportOf(oceanStudy({}, { radars })));
  expect(await rowsOf(page, "Antenna gain")).toEqual([["43 dBi Table 1"]]);
  expect(await rowsOf(page, "Noise figure")).toEqual([["4 dB assumed"]]);
  expect(await rowsOf(page, "IF bandwidth")).toEqual([["20 MHz overridden (Table 1: 40 MHz)"]]);
  expect(await page.textContent("body")).not.toContain("Noise is taken in the last IF");
});

test("an air path's terrain term is declared as our own and unconfirmed", async () => {
  const html = await reportOf(oceanStudy({ heightM: undefined, altitudeM: 1000 }));
  expect(html).toContain("Our addition, unconfirmed");
  expect(await reportOf(oceanStudy())).not.toContain("Our addition");
});

test("the study printed in a report makes the same report, byte for byte", async (context) => {
  const html = await reportOf(support.hostileStudy());
  const page = await opened(context, html);
  expect(await reportOf(JSON.parse(await page.textContent("#study")))).toBe(html);
});

test("names stay text, in the page and on the map", async (context) => {
  const page = await support.expectInert(context, await reportOf(support.hostileStudy()));
  expect(await page.textContent("h1")).toBe(support.SHOWN_NAMES.join(" "));
  for (const name of support.SHOWN_NAMES) expect(await rowsOf(page, `${name} alone`)).toHaveLength(1);
  expect(await page.textContent(".map")).toContain("<script>window.ran=1</s…");
});

test("the report's own policy stops a script that is put into it", async (context) => {
  const page = await opened(context, await reportOf(oceanStudy()));
  page.removeAllListeners("console");
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement("script"), { text: "window.ran=1" })),
  );
  expect(await page.evaluate("window.ran")).toBeUndefined();
});

test("the report is accessible, and nothing sticks out of A4's text block", async (context) => {
  const study = { ...support.hostileStudy(), name: "W".repeat(300) };
  const page = await opened(context, await reportOf(study), { bypassCSP: true, viewport: { width: 673, height: 900 } });
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(673);
  await page.evaluate(axe.source);
  expect(
    await page.evaluate("axe.run({ preload: false }).then(({ violations }) => violations.map(({ id }) => id))"),
  ).toEqual([]);
});
