import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { MAIN } from "../support/serve.js";
import {
  areaText,
  button,
  carryRadar,
  chooseFile,
  clickAt,
  confirmImport,
  drawnPoints,
  exported,
  field,
  mapIdle,
  openTab,
  pixelOf,
  settled,
  studyOf,
  type,
} from "./driver.js";
import { smallStudy, visit } from "./session.js";

const meanLongitude = (points) => points.reduce((sum, [longitude]) => sum + longitude, 0) / points.length;
const figure = (text: string) => parseFloat(text.replace("−", "-"));

/** Runs the command line on a study, in a scratch folder. */
function commandLine(study, command: string, ...more: string[]) {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, "study.json"), JSON.stringify(study));
  const output = execFileSync(process.execPath, [MAIN, command, "study.json", ...more], { cwd: folder, stdio: "pipe" });
  return { folder, output: output.toString() };
}

test("the land example is complete; dragging the radar marks it stale, and a drop moves the contour", async (context) => {
  const { page, server } = await visit(context);
  const [before, areaBefore] = [await drawnPoints(page, "exclusion"), await areaText(page)];
  expect(before.length).toBeGreaterThan(100);
  expect(areaBefore).not.toMatch(/Stale|Draft|Truncated|Not complete|Falls short/);

  await carryRadar(page, [-104.8, 37.5]);
  await page.getByRole("region", { name: "Result" }).getByText("Stale").waitFor();
  await page.mouse.up();
  await settled(page);

  expect(Number(await field(page, "Longitude").inputValue())).toBeCloseTo(-104.8, 2);
  expect(meanLongitude(await drawnPoints(page, "exclusion")) - meanLongitude(before)).toBeGreaterThan(0.1);
  expect(await areaText(page)).not.toBe(areaBefore);
  expect(server.mirrorRequests).toEqual([]);
});

test("a land radar is placed, and its exported zone is the command line's, byte for byte", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await page.getByLabel("System of").selectOption({ label: "System 4: land, low power" });
  await type(page, "Latitude", "37°33′ N");
  await type(page, "Longitude", "104 45 36 W");
  await openTab(page, "Transmitter");
  await type(page, "Frequency", "16.3");
  await settled(page);

  const study = await studyOf(page);
  // Nothing but what was typed has been written in.
  expect(study).toEqual(
    smallStudy({
      radars: [{ name: "North", system: 4, position: [-104.76, 37.55] }],
      transmitter: { ...smallStudy().transmitter, frequencyGhz: 16.3 },
    }),
  );
  const { folder } = commandLine(study, "zones", "--out", "out");
  const geoJson = (await exported(page, "GeoJSON")).bytes.toString();
  expect(geoJson).toBe(readFileSync(path.join(folder, "out/zones.geojson"), "utf8"));
  const { areaKm2 } = JSON.parse(geoJson).features[0].properties;
  expect(areaKm2).toBeGreaterThan(1);
  expect(figure(await areaText(page))).toBeCloseTo(areaKm2, 1);
  for (const [item, file] of [
    ["I/N GeoTIFF", "i-over-n.tif"],
    ["CSV", "separation.csv"],
  ]) {
    expect((await exported(page, item)).bytes.equals(readFileSync(path.join(folder, "out", file)))).toBe(true);
  }
  expect((await exported(page, "KML")).bytes.toString()).toContain("<Polygon");
});

test("a flight route is drawn and edited, and a click explains a path to it", async (context) => {
  const { page } = await visit(context, { study: smallStudy({ area: { radiusKm: 12, cellM: 400 } }) });
  await page.getByLabel("System of").selectOption({ index: 5 });
  await type(page, "Altitude", "3500");
  await button(page, "Route").click();
  await page.locator(".map[data-drawing]").waitFor();
  const points = [
    [-104.83, 37.48],
    [-104.8, 37.52],
    [-104.76, 37.52],
  ];
  for (const point of points) await clickAt(page, point);
  await button(page, "Finish").click();
  await settled(page);

  await button(page, "Edit").click();
  await page.locator(".map[data-drawing]").waitFor();
  await mapIdle(page);
  await page.mouse.move(...(await pixelOf(page, points[2])));
  await page.mouse.down();
  await page.mouse.move(...(await pixelOf(page, (points[2] = [-104.77, 37.49]))), { steps: 6 });
  await page.mouse.up();
  await settled(page);
  const midpoint = [-104.815, 37.5];
  for (const [mouse, count] of [
    ["left", "4 points"],
    ["right", "3 points"],
  ]) {
    await page.mouse.click(...(await pixelOf(page, midpoint)), { button: mouse });
    await page.getByText(count).waitFor();
    await settled(page);
  }
  await button(page, "Done").click();
  await settled(page);
  const study = await studyOf(page);
  const near = points.map((point) => point.map((degrees) => expect.closeTo(degrees, 2)));
  expect(study.radars).toEqual([
    { name: "North", system: 6, altitudeM: 3500, facing: "any", route: { type: "LineString", coordinates: near } },
  ]);

  const [request] = await Promise.all([page.waitForRequest(/api\/path/), clickAt(page, [-104.79, 37.54])]);
  const panel = page.getByRole("region", { name: "Path" });
  await panel
    .getByRole("img", { name: /Terrain profile from North/ })
    .locator("canvas")
    .waitFor();
  const at = new URL(request.url()).searchParams.get("at");
  const [budget] = JSON.parse(commandLine(study, "path", `--at=${at}`, "--json").output).paths;
  const line = async (label: RegExp) =>
    figure(await panel.getByRole("row", { name: label }).getByRole("cell").first().innerText());
  expect(await line(/^I\/N/)).toBeCloseTo(budget.iOverNDb, 1);
  expect(await line(/^Margin/)).toBeCloseTo(-6 - budget.iOverNDb, 1);
  expect((await drawnPoints(page, "path")).length).toBeGreaterThan(1);
});

test("sites are imported, judged, sorted and picked on the map, and their report opens", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await openTab(page, "Review");
  const heading = "name,longitude,latitude,power_dbm\n";
  // At 2 km in sight of a 43 dBi radar, 40 dBm must fail and −80 dBm must pass.
  await chooseFile(
    page,
    "Import a site list",
    "sites.csv",
    `${heading}<b>Loud</b>,-104.78,37.51,40\nFaint,-104.82,37.48,-80\n`,
  );
  await confirmImport(page);
  const rows = page.getByRole("table", { name: "Sites" }).locator("tbody tr");
  await rows.nth(1).waitFor();
  expect(await rows.allInnerTexts()).toEqual([
    expect.stringMatching(/<b>Loud<\/b>\s+Fail/),
    expect.stringMatching(/Faint\s+Pass/),
  ]);
  expect(await page.getByRole("region", { name: "Verdict" }).getByRole("status").innerText()).toContain("Fail");
  expect(await drawnPoints(page, "site-to-remove")).toEqual([[expect.closeTo(-104.78, 2), expect.closeTo(37.51, 2)]]);
  await button(page, "I/N, dB ↓").click();
  expect(await rows.first().innerText()).toContain("Faint");

  await mapIdle(page);
  await clickAt(page, [-104.82, 37.48]);
  await page.getByRole("button", { name: "Faint", pressed: true }).waitFor();
  const inTable = await rows.first().locator(".number").first().innerText();
  await button(page, "Show the path from Faint").click();
  expect(await page.getByRole("region", { name: "Path" }).getByRole("row", { name: /^I\/N/ }).innerText()).toContain(
    inTable,
  );

  const [report] = await Promise.all([page.context().waitForEvent("page"), button(page, "Open the report").click()]);
  await report.getByText("<b>Loud</b>").first().waitFor();
  expect(await report.locator("body").innerText()).toContain("Faint");
});
