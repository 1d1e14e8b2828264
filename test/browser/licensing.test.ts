import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { button, chooseFile, confirmImport, drawnPoints, mapIdle, onMap, openTab, studyOf, type } from "./driver.js";
import { smallStudy, visit } from "./session.js";

const REGISTER = path.resolve(import.meta.dirname, "../server/study/sites/cases/registers/ofcom-wtr/WTR.csv");

/** Rows in the layout of Ofcom's register, each a 37 dBi dish fed with 9 dBm. */
function registerOf(rows) {
  const headings = readFileSync(REGISTER, "utf8").split(/\r?\n/)[0].split(",");
  const lines = rows.map(([name, longitude, latitude, frequencyGhz, heightM, azimuthDeg]) => {
    const cells = {
      ...{ "Licence Number": name, "Longitude(Deg)": longitude, "Latitude(Deg)": latitude, "Station Type": "T" },
      ...{ "Frequency (Hz)": frequencyGhz * 1e9, "Channel Width (Hz)": 28e6, "Antenna Height": heightM },
      ...{ "Antenna ERP": 13.85, "Antenna ERP Unit": "dBW", "Antenna Gain": 37, "Feeding Loss": 0 },
      ...{ "Antenna AZIMUTH": azimuthDeg, "Antenna Elevation": 0, "Antenna Polarisation": "V", Status: "Live" },
    };
    return headings.map((heading) => cells[heading] ?? "-").join(",");
  });
  return [headings.join(","), ...lines].join("\n");
}

const dish = { pattern: "f699", gainDbi: 37 };
const relay = { name: "Plains relay", position: [-104.55, 37.62], frequencyGhz: 15.9, powerDbm: 9, bandwidthMhz: 28 };

test("an application goes from a register to a grant on conditions, and its page prints alone", async (context) => {
  const study = smallStudy({
    radars: [{ name: "Huerfano", system: 5, position: [-105, 37.62], heightM: 100 }],
    transmitter: { frequencyGhz: 16, powerDbm: -30, bandwidthMhz: 28, heightM: 30, antenna: dish },
    area: { radiusKm: 2, cellM: 500 },
    sites: [{ ...relay, elevationDeg: 0, farEnd: { position: [-104.44, 37.57] } }],
  });
  const { page, server } = await visit(context, { study, wait: false });
  const keptReviews = async () => (await fetch(new URL("/api/results", server.url))).text();
  const shots = process.env.RADARZONE_SCREENSHOTS;
  await openTab(page, "Review");
  await button(page, "Show the path from Plains relay").waitFor();
  const rows = [
    ["7001/1", -104.6, 37.6202, 15.91, 40, 95],
    ["7002/1", -104.62, 37.28, 16.05, 20, 170],
  ];
  await chooseFile(page, "Import", "WTR.csv", registerOf(rows));
  await confirmImport(page);
  for (const [name] of rows) await page.getByLabel(`Status of ${name}`).selectOption("applied-for");
  const rowOf = (name) => page.getByRole("row").filter({ has: button(page, name) });
  const decided = (name, words) =>
    page.locator('[aria-busy="false"]').locator(rowOf(name)).getByText(words, { exact: true }).waitFor();
  await decided("7002/1", "Grant");
  await decided("7001/1", "With conditions");

  // The review follows an edit in the table, and its undoing.
  await page.getByLabel("Freq., GHz, of 7001/1").fill("16.1");
  await page.keyboard.press("Enter");
  await decided("7001/1", "Grant");
  await button(page, "Undo").click();
  await decided("7001/1", "With conditions");

  await page.getByText("The case, for the report").click();
  await type(page, "Case reference", "FS/0412");
  await type(page, "Applicant", "<b>Example</b> Links");
  await type(page, "Date", "3 March");
  await button(page, "7001/1").click();
  const grant = page.getByRole("button", { name: /^Grant at / });
  const allowedDbm = Number(/[\d.]+/.exec(await grant.innerText())[0]);
  expect(allowedDbm).toBeLessThan(9);
  expect(await drawnPoints(page, "site-links")).toContainEqual([expect.closeTo(-104.55, 2), expect.closeTo(37.62, 2)]);
  const labels = await onMap(page, (map) =>
    map.queryRenderedFeatures({ layers: ["site-labels"] }).map((one) => one.properties.image),
  );
  expect(labels.join()).toContain("Plains relay");
  if (shots)
    await grant
      .scrollIntoViewIfNeeded()
      .then(() => mapIdle(page))
      .then(() => page.screenshot({ path: `${shots}/page.png` }));
  expect(await keptReviews()).not.toContain("review");

  await grant.click();
  await page.getByRole("region", { name: "Verdict" }).getByRole("status").getByText("Pass").waitFor();
  expect(await keptReviews()).toContain("review");
  const [granted] = (await studyOf(page)).sites;
  expect(granted).toMatchObject({
    name: "7001/1",
    status: "existing",
    conditions: expect.stringContaining(`At most ${allowedDbm.toFixed(2)} dBm`),
  });
  expect(granted.eirpDbm).toBeCloseTo(allowedDbm + 37, 6);

  const [report] = await Promise.all([page.context().waitForEvent("page"), button(page, "Open its page").click()]);
  await report
    .getByRole("heading", { name: `Grant with conditions: at no more than ${allowedDbm.toFixed(2)} dBm` })
    .waitFor();
  await report.emulateMedia({ media: "print" });
  const text = await report.locator("body").innerText();
  for (const part of ["FS/0412", "<b>Example</b> Links", "3 March", "15.91 GHz", "Signature"])
    expect(text).toContain(part);
  expect(text).not.toMatch(/7002|Plains relay/);
  const pdf = await report.pdf({ format: "Letter", ...(shots && { path: `${shots}/application.pdf` }) });
  expect(pdf.toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
});
