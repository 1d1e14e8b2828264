import { expect, test } from "vitest";
import { areaText, carryRadar, drawnPoints, exported, field, settled } from "./driver.js";
import { visit } from "./session.js";

const meanLongitude = (points) => points.reduce((sum, [longitude]) => sum + longitude, 0) / points.length;

test("dragging the radar marks the zone stale, and dropping it moves the drawn contour", async (context) => {
  const { page } = await visit(context);
  const [before, areaBefore] = [await drawnPoints(page, "exclusion"), await areaText(page)];
  expect(before.length).toBeGreaterThan(100);
  expect(areaBefore).not.toMatch(/Stale|Draft|Truncated/);

  await carryRadar(page, [-104.8, 37.5]);
  await expect.poll(() => areaText(page), { timeout: 60_000 }).toContain("Stale");
  await page.mouse.up();
  await settled(page);

  expect(Number(await field(page, "Longitude").inputValue())).toBeCloseTo(-104.8, 2);
  expect(meanLongitude(await drawnPoints(page, "exclusion")) - meanLongitude(before)).toBeGreaterThan(0.1);
  const [zone] = JSON.parse((await exported(page, "GeoJSON")).bytes.toString()).features;
  expect(await areaText(page)).not.toBe(areaBefore);
  expect(parseFloat(await areaText(page))).toBeCloseTo(zone.properties.areaKm2, 0);
});
