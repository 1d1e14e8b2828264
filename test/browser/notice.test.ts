import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { booleanPointInPolygon } from "@turf/turf";
import { expect, test } from "vitest";
import { outsideTool } from "../support/outside.js";
import { scratchFolder } from "../support/scratch.js";
import { button, chooseFile, download, drawnPoints, exported, field, newStudy, openTab, settled } from "./driver.js";
import { smallStudy, visit } from "./session.js";

const boundaryText = (page) => page.getByRole("status", { name: "The boundary" });
const json = ({ bytes }) => JSON.parse(bytes.toString());

test("from New study and a searched town to an exported boundary", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await newStudy(page, "Walsenburg");
  await openTab(page, "Notice");
  await boundaryText(page).filter({ hasText: "50 corners" }).waitFor();
  await page.getByRole("slider", { name: "Fewer corners, or less area" }).press("ArrowLeft");
  await boundaryText(page).filter({ hasText: "40 corners" }).waitFor();
  expect((await drawnPoints(page, "boundary")).length).toBeGreaterThan(20);

  const [boundary] = json(await download(page, () => button(page, "Boundary").click())).features;
  expect(boundary.properties).toMatchObject({
    kind: "boundary",
    corners: 40,
    name: expect.stringContaining("Walsenburg"),
  });
  expect(await boundaryText(page).innerText()).toContain(`${boundary.properties.addedPercent}\u00a0%`);
  const [zone] = json(await exported(page, "Zone and contours GeoJSON")).features;
  expect(zone.geometry.coordinates.flat(2).filter((point) => !booleanPointInPolygon(point, boundary))).toEqual([]);
  const schedule = await download(page, () => button(page, "Schedule").click());
  expect(schedule.bytes.toString().trim().split("\n")).toHaveLength(41);

  const file = path.join(scratchFolder(), "zones.gpkg");
  writeFileSync(file, (await exported(page, "GeoPackage")).bytes);
  expect(execFileSync(outsideTool(context, "ogrinfo"), ["-geom=NO", file, "boundary"]).toString()).toMatch(
    / corners \(\w+\) = 40/,
  );
});

test("the zone is kept to a polygon, and a separation table follows", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await openTab(page, "Notice");
  const east = [
    [-104.8, 37],
    [-104, 37],
    [-104, 38],
    [-104.8, 38],
    [-104.8, 37],
  ];
  await chooseFile(page, "Polygons", "east.geojson", JSON.stringify({ type: "Polygon", coordinates: [east] }));
  await page.getByRole("group", { name: "Caveats" }).getByText("kept to the polygons given").waitFor();
  await settled(page);
  const [zone] = json(await exported(page, "Zone and contours GeoJSON")).features;
  expect(Math.min(...zone.geometry.coordinates.flat(2).map(([longitude]) => longitude))).toBe(-104.8);

  await field(page, "Power values").fill("-20, -10");
  await button(page, "Compute the table").click();
  const rows = page.getByRole("dialog", { name: "Separation table" }).getByRole("row");
  await rows.nth(2).waitFor();
  expect(Number((await rows.nth(2).getByRole("cell").last().innerText()).replace("≥", ""))).toBeCloseTo(
    zone.properties.areaKm2,
    1,
  );
  await page.getByRole("img", { name: "Separation distance against power" }).locator("canvas").waitFor();
});
