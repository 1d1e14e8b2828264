// How the zone report, KML and the terminal say that a result cannot be taken at its face.
import { expect, test } from "vitest";
import { zoneLines } from "../../../server/cli/zone-lines.js";
import { budgetLines } from "../../../server/export/budget-lines.js";
import { kmlOf } from "../../../server/export/kml.js";
import { zonesReport } from "../../../server/export/report/zones-report.js";
import { runPath } from "../../../server/index.js";
import { destination } from "../../../terrain/geodesy.js";
import { line, OPEN_OCEAN, TRANSMITTER } from "../../support/studies.js";
import { beyondTheRimStudy, fallingShort, oceanStudy, opened, rowsOf, zonesOf } from "./report-support.js";

async function expectStamped(context, zones, stamp: string) {
  const page = await opened(context, await zonesReport(zones));
  expect(await page.title()).toMatch(new RegExp(`^${stamp}`));
  for (const part of ["main > :first-child", ".map .stamp", ".decision"])
    expect(await page.textContent(part)).toContain(stamp);
  expect(await page.textContent("style")).toContain(`@top-right { content: "${stamp}"`);
  const kml = kmlOf(zones);
  expect(kml.match(/<name>[^<]*/g).slice(0, 2)).toEqual(Array(2).fill(expect.stringContaining(`<name>${stamp}: `)));
  expect(kml).toContain("<styleUrl>#truncated");
  expect(zoneLines(zones)[0]).toContain(stamp);
  return { page, kml };
}

test("an empty zone that may begin beyond the rim is stamped, and is nowhere called empty", async (context) => {
  const zones = await zonesOf(beyondTheRimStudy());
  expect(zones.exclusion).toMatchObject({ areaKm2: 0, complete: false });
  // Nothing need be over the criterion at the rim for this.
  zones.exclusion.truncated = zones.radars[0].exclusion.truncated = false;
  const { page, kml } = await expectStamped(context, zones, "NOT COMPLETE");
  for (const text of [await page.textContent("main"), kml, zoneLines(zones).join()])
    expect(text).not.toMatch(/no (exclusion )?zone|\bempty\b/i);
  expect(await page.locator(".finding.pass").count()).toBe(0);
  expect(kml).toContain('<SimpleData name="complete">0<');
});

test("an empty zone that is complete is called empty", async () => {
  const zones = await zonesOf(oceanStudy({}, { transmitter: { ...TRANSMITTER, powerDbm: -50 } }));
  expect(zoneLines(zones)[0]).toMatch(/: empty$/);
  expect(kmlOf(zones)).toMatch(/Empty\..*<SimpleData name="complete">1</s);
});

test("an audit's outcome is stated, and one that falls short comes first, with its misses", async (context) => {
  const zones = await zonesOf(oceanStudy());
  for (const text of [await zonesReport(zones), kmlOf(zones), zoneLines(zones).at(-1)])
    expect(text).toContain(`Of ${zones.audit.places} places traced on their own profiles`);
  const { page } = await expectStamped(context, fallingShort(zones), "FALLS SHORT");
  expect(await page.textContent(".alert")).toMatch(/holds 91\.23 %.*worst miss is 3\.5 dB/);
  expect(await page.textContent(".finding")).not.toContain("would not");
  expect(await rowsOf(page, "41.5°\u00a0S, 140.25°\u00a0W")).toEqual([["−2.50"]]);
});

test("only the azimuths at which the zone goes on are marked as lower bounds", async (context) => {
  const radars = [{ system: 5, position: OPEN_OCEAN, pointing: { mode: "fixed", azimuthDeg: 95 } }];
  const transmitter = { ...TRANSMITTER, powerDbm: 10 };
  const page = await opened(context, await zonesReport(await zonesOf(oceanStudy({}, { radars, transmitter }))));
  const sectors = await page.locator(".sectors div").allTextContents();
  expect(sectors.filter((text) => text.includes("≥"))).toEqual([expect.stringMatching(/^90–100°≥ 30/)]);
  expect(await page.locator(".legend").last().textContent()).toContain("may be greater");
});

test("caveats come by effect and name fields as the page does; notes fold away, except on paper", async (context) => {
  const route = line([OPEN_OCEAN, destination(OPEN_OCEAN, 90, 2)]);
  const radars = ["One", "Two"].map((name) => ({ name, system: 5, route, scan: { sectorDeg: 90 } }));
  const zones = await zonesOf(oceanStudy({}, { radars, area: { radiusKm: 5, cellM: 500 } }));
  const page = await opened(context, await zonesReport(zones));
  const section = page.locator("section", { has: page.getByRole("heading", { name: "Caveats" }) });
  expect(await section.locator("h3, summary").allTextContents()).toEqual([
    "May understate the interference",
    "May overstate the interference",
    "Notes",
  ]);
  expect(await section.locator(".may-understate").innerText()).toMatch(/One and Two: Its ±.*\(Radars → Facing\)/);
  expect(await section.textContent()).not.toMatch(/radars\[|radiusKm/);
  expect(await rowsOf(page, "Facing")).toEqual([[expect.stringMatching(/^ahead/)]]);
  const notesShow = () => section.locator(".notes ul").evaluate((list) => list.checkVisibility());
  expect(await notesShow()).toBe(false);
  await page.emulateMedia({ media: "print" });
  expect(await notesShow()).toBe(true);
  expect(kmlOf(zones)).toMatch(/May understate the.*Radars → Facing.*May overstate the.*Notes/s);
});

test("a low flier's ducting has its own line, and the budget still adds up", async () => {
  const budgetWith = async (lowFlierDucting: boolean) => {
    const study = {
      radars: [{ system: 3, position: OPEN_OCEAN, heightM: 30 }],
      transmitter: { ...TRANSMITTER, heightM: undefined, altitudeM: 100 },
      propagation: { timePercent: 1, lowFlierDucting },
    };
    const [budget] = (await runPath(study, destination(OPEN_OCEAN, 90, 150))).paths;
    const lines = budgetLines(budget);
    const terms = lines.slice(
      0,
      lines.findIndex(({ total }) => total),
    );
    expect(terms.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(budget.interferenceDbm, 1);
    return { budget, ducting: terms.find(({ label }) => label.startsWith("Ducting for a low flier")) };
  };
  const [on, off] = [await budgetWith(true), await budgetWith(false)];
  expect(off.ducting).toBeUndefined();
  expect(on.ducting.value).toBeGreaterThan(10);
  expect(on.ducting.value).toBeCloseTo(on.budget.iOverNDb - off.budget.iOverNDb, 1);
});
