import { expect, test } from "vitest";
import { computeReview } from "../../../server/analysis/review/review.js";
import { profileChart } from "../../../server/export/report/charts/profile-chart.js";
import { reviewReport } from "../../../server/export/report/review-report.js";
import { REVIEW_FILES } from "../../../server/export/review-files.js";
import { loadStudy } from "../../../server/study/load-study.js";
import { inlineSites } from "../../../server/study/sites/inline-sites.js";
import { destination } from "../../../terrain/geodesy.js";
import { OPEN_OCEAN } from "../../support/studies.js";
import * as support from "./report-support.js";

const { HOSTILE_NAMES, oceanStudy, opened, rowsOf, SHOWN_NAMES } = support;

const reviewOf = async (study, sites) => computeReview(await loadStudy(study, {}), inlineSites(sites));

const site = (name, azimuthDeg, powerDbm, more = {}) => ({
  name,
  position: [...destination(OPEN_OCEAN, azimuthDeg, 10)],
  powerDbm,
  ...more,
});

/** The power at which a site 10 km away gives this I/N. */
async function powerFor(iOverNDb) {
  const { json } = await reviewOf(oceanStudy(), [site("Probe", 0, 0)]);
  return iOverNDb - json.radars[0].sites[0].iOverNDb;
}

const figure = (text) => Number(text.replace("−", "-"));

test("two sites at −9 dB pass alone and fail together, and the report leads with that and the remedies", async (context) => {
  const powerDbm = await powerFor(-9);
  const review = await reviewOf(oceanStudy(), [
    site("Old", 0, powerDbm, { status: "existing" }),
    site("New", 0, powerDbm),
  ]);
  const page = await opened(context, await REVIEW_FILES["report.html"].make(review));
  const finding = await page.textContent("main > :first-child");
  expect(finding).toMatch(/^Fail: Radar 1 would not be protected/);
  expect(finding).toContain("−5.99 dB");
  expect(finding).toContain("remove New, or lower New to");
  expect(await rowsOf(page, "Radar 1")).toEqual([["FAIL", "−5.99", "−0.01", "0", "0", "2"]]);
  expect((await rowsOf(page, "Old"))[0]).toEqual(expect.arrayContaining(["existing", "−9.00", "3.00", "50.0", "Pass"]));
  expect(await page.locator(".path").count()).toBe(2);
  expect(await page.textContent("main")).toContain("Lower the power of every site applied for by 0.03 dB");
  expect(await page.textContent(".decision")).toContain("grant with conditions");
});

test("a failure by a thousandth of a decibel does not read as no margin", async (context) => {
  const page = await opened(
    context,
    await reviewReport(await reviewOf(oceanStudy(), [site("Near", 0, await powerFor(-5.999))])),
  );
  expect(await rowsOf(page, "Margin to the criterion")).toEqual([["−0.01", "dB"]]);
});

test("a pass has no remedies, and still shows its most important path", async (context) => {
  const page = await opened(
    context,
    await reviewReport(await reviewOf(oceanStudy(), [site("Faint", 0, -20), site("Fainter", 90, -40)])),
  );
  expect(await page.textContent(".finding h2")).toBe("Pass: Radar 1 stays protected");
  expect(await page.textContent("main")).not.toContain("Remedies");
  expect(await page.locator(".path h3").allTextContents()).toEqual(["Faint to Radar 1 Pass"]);
});

test("a pulsed site's budget adds up as printed, down to its margin", async (context) => {
  const pulses = { pulseWidthUs: 0.01, pulseRatePps: 1000, bandwidthMhz: 100, feederLossDb: 2 };
  const page = await opened(context, await reviewReport(await reviewOf(oceanStudy(), [site("Pulsed", 0, 70, pulses)])));
  expect(await page.textContent(".finding h2")).toMatch(/^Case by case/);
  const lines = await page.$$eval(".path tbody tr", (rows) =>
    rows.map(({ cells }) => [cells[0].textContent, cells[1].textContent]),
  );
  const value = (start) => figure(lines.find(([label]) => label.startsWith(start))[1]);
  const terms = lines.slice(
    0,
    lines.findIndex(([label]) => label.startsWith("Interference")),
  );
  expect(terms.reduce((sum, [, text]) => sum + figure(text), 0)).toBeCloseTo(value("Interference"), 1);
  expect(value("Interference") - value("Radar noise")).toBeCloseTo(value("I/N, at peak"), 1);
  expect(-6 - value("I/N, at peak") - value("Allowance")).toBeCloseTo(value("Margin"), 1);
});

test("the azimuth chart is over the limit where the beam faces the site, and only there", async (context) => {
  const study = oceanStudy({}, { radars: [{ system: 3, position: OPEN_OCEAN }] });
  const page = await opened(context, await reviewReport(await reviewOf(study, [site("East", 90, 0)])));
  const { x, width } = await page.$eval(".over", (path) => ({ x: path.getBBox().x, width: path.getBBox().width }));
  const tick = async (label) => Number(await page.getByText(label, { exact: true }).getAttribute("x"));
  expect(x + width / 2).toBeCloseTo(await tick("90° E"), 0);
  expect(width).toBeLessThan(((await tick("120°")) - (await tick("90° E"))) / 5);
});

test("a profile raises the ground by the Earth's bulge, and keeps a ridge one point wide", async (context) => {
  const heightsM = Array.from({ length: 10_001 }, (_, i) => (i === 5000 ? 400 : 0));
  const profile = { stepKm: 0.01, heightsM, sea: heightsM.map(() => false), earthRadiusKm: 8500, wavelengthM: 0.02 };
  const page = await opened(
    context,
    profileChart({ ...profile, sightAltitudesM: [100, 300], obstacleIndex: 5000 }, "Path").source,
  );
  // 50 km × 50 km / (2 × 8500 km) is 147.06 m, and √(0.02 m × 25 km) is 22.4 m.
  expect(await page.textContent("figcaption")).toMatch(
    /bulge is 147 m.*50\.0 km out and 347\.1 m over the ray.*22\.4 m/,
  );
  const [ray, ground] = await page.$$eval(".ray, .ground", (paths) =>
    paths.toReversed().map((path) => [path.getBBox().y, path.getBBox().height]),
  );
  expect(300 + (200 * (ray[0] - ground[0])) / ray[1]).toBeCloseTo(547, -0.5);
});

test("100 000 sites make a small report that shows the one failure and counts the rest", async (context) => {
  const review = await reviewOf(oceanStudy({ position: [179.95, -25] }), [
    { name: "Quiet", position: [179.9, -25.1], powerDbm: -30 },
    { name: "Loud", position: [-179.95, -25], powerDbm: 60 },
  ]);
  const { sites, radars } = review.json;
  for (let i = 2; i < 100_000; i++) {
    const own = { name: `Site ${i}`, position: [179.5 + (i % 400) / 1000, -25.2 + i / 250_000] };
    sites.push({ ...sites[0], ...own });
    radars[0].sites.push({ ...radars[0].sites[0], ...own });
  }
  const html = await reviewReport(review);
  expect(html.length).toBeLessThan(200_000);
  const page = await opened(context, html);
  expect((await rowsOf(page, "Loud")).at(-1).at(-1)).toBe("FAIL");
  expect(await page.textContent("main")).toContain("99\u202f940 more sites are in sites.csv: 0 failing");
  const pointOf = await support.graticuleOf(page);
  const [loud, quiet, none] = await support.coloursAt(
    page,
    "sites",
    [[-179.95, -25], sites.at(-1).position, [-179.95, -25.1]].map(pointOf),
  );
  expect([loud[0] > loud[2], quiet[2] > quiet[0], none[3]]).toEqual([true, true, 0]);
});

test("names stay text, and the printed study and sites make the same report, byte for byte", async (context) => {
  const sites = HOSTILE_NAMES.map((name, index) => ({ name, position: [-139.5, -41.1 - index / 50], powerDbm: 60 }));
  const review = await reviewOf(support.hostileStudy(), sites);
  const html = await reviewReport(review);
  const page = await support.expectInert(context, html);
  // A row as a radar, one as an application, and one as a site against each of the six.
  for (const name of SHOWN_NAMES) expect(await rowsOf(page, name)).toHaveLength(8);
  const again = await reviewOf(
    JSON.parse(await page.textContent("#study")),
    JSON.parse(await page.textContent("#sites")),
  );
  expect(await reviewReport(again)).toBe(html);
});
