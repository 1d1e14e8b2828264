import { booleanPointInPolygon } from "@turf/turf";
import { expect, test } from "vitest";
import { button, drawnPoints, exported, field, openTab, settled, type } from "./driver.js";
import { smallStudy, visit } from "./session.js";

const json = ({ bytes }) => JSON.parse(bytes.toString());

test("from a preset to curves that settle, a zone on the map and its boundary in a file", async (context) => {
  const { page } = await visit(context, { study: smallStudy({ area: { radiusKm: 5, cellM: 200 } }) });
  await openTab(page, "Network");
  expect(await button(page, "Run").isDisabled()).toBe(true);
  await page.getByLabel("Start from a network").selectOption("Macro cells, in a city");
  await type(page, "Out to", "900");
  await button(page, "Run").click();
  await page.getByRole("alert").filter({ hasText: "the limit is 500" }).waitFor();

  await type(page, "Out to", "6");
  // The partial results pass too quickly to wait for, so the page notes each heading that they have.
  await page.evaluate(() => {
    window.headings = new Set();
    const note = () => window.headings.add(document.querySelector(".curves h2")?.textContent);
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await button(page, "Run").click();
  const share = page.getByRole("status", { name: "Share over the limit" });
  await button(page, "Open the report").waitFor();
  expect(await page.evaluate(() => [...window.headings].join())).toMatch(/\d of 10.000 snapshots/);
  const [radar] = json(await exported(page, "Figures and inputs")).radars;
  expect((await share.innerText()).replace(/\s+/g, " ")).toBe(
    `${Number(radar.overLimitPercent.toPrecision(3))} % Fail`,
  );
  const distance = await page.getByRole("group", { name: "Protection distance" }).locator("strong").innerText();
  expect(parseFloat(distance)).toBeCloseTo(radar.protectionDistanceKm, 1);
  expect((await drawnPoints(page, "network-zone")).length).toBeGreaterThan(20);
  expect(await drawnPoints(page, "exclusion")).toEqual([]);

  await page.getByText("The zone's clip and boundary").click();
  await page.getByLabel("Draw a boundary").check();
  await page.getByRole("region", { name: "Legend" }).getByText("Boundary").waitFor();
  const [zone, boundary] = json(await exported(page, "Zone GeoJSON")).features;
  expect(boundary.properties.corners).toBeLessThanOrEqual(30);
  expect(zone.geometry.coordinates.flat(2).filter((point) => !booleanPointInPolygon(point, boundary))).toEqual([]);

  await type(page, "Load", "20");
  await share.filter({ hasText: "Stale" }).waitFor();
  await openTab(page, "Transmitter");
  expect(await field(page, "Columns").getAttribute("placeholder")).toBe("24");
  await settled(page);
  expect(await drawnPoints(page, "network-zone")).toEqual([]);
  expect((await drawnPoints(page, "exclusion")).length).toBeGreaterThan(20);
});
