import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { outsideTool } from "../support/outside.js";
import { scratchFolder } from "../support/scratch.js";
import { button, exported } from "./driver.js";
import { smallStudy, visit } from "./session.js";

test("GDAL places the picture: its colours change on the zone's edge, to two pixels of the screen", async (context) => {
  const [locate, describe] = ["gdallocationinfo", "gdalinfo"].map((name) => outsideTool(context, name));
  const study = smallStudy({
    terrain: {},
    radars: [{ system: 3, position: [-140, -55] }],
    area: { radiusKm: 20, cellM: 400 },
  });
  const { page } = await visit(context, { study });
  await button(page, "Layers").click();
  await page.getByLabel("Exclusion zone", { exact: true }).uncheck();
  await page.getByLabel("Contours and labels").uncheck();
  const folder = scratchFolder();
  const files = unzipSync((await exported(page, "world file")).bytes);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(path.join(folder, name), bytes);
  const png = path.join(folder, "small-map.png");
  const { coordinateSystem, geoTransform } = JSON.parse(execFileSync(describe, ["-json", png]).toString());
  expect(coordinateSystem.wkt).toContain('"EPSG",3857');

  const isWarm = (place) => {
    const [red, , blue] = execFileSync(locate, ["-valonly", "-wgs84", png, ...place.map(String)])
      .toString()
      .split("\n");
    return Number(red) > Number(blue);
  };
  const [zone] = JSON.parse((await exported(page, "GeoJSON")).bytes.toString()).features;
  const ring = zone.geometry.coordinates.flat(zone.geometry.type === "Polygon" ? 1 : 2);
  const sides = ring.slice(1).map((to, i) => to.map((value, axis) => (value + ring[i][axis]) / 2));
  // The picture has two pixels for each of the screen's, and a degree of longitude is 111 319 of its metres.
  const stepDeg = (4 * geoTransform[1]) / 111_319;
  for (const [east, north] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]) {
    const reach = ([x, y]) => x * east + y * north;
    const [x, y] = sides.reduce((a, b) => (reach(b) > reach(a) ? b : a));
    const beside = (sign) => [x + sign * east * stepDeg, y + sign * north * stepDeg * Math.cos((y * Math.PI) / 180)];
    expect([-1, 1].map(beside).map(isWarm), `${east} ${north}`).toEqual([true, false]);
  }
});
