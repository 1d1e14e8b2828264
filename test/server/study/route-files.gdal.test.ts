import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { loadStudy, parseGeometryFile } from "../../../server/study/load-study.js";
import { InputError } from "../../../terrain/input-error.js";
import { outsideTool } from "../../support/outside.js";
import { scratchFolder } from "../../support/scratch.js";
import { AREA, FLIGHT, inArea, onRoute } from "./studies.js";

/** A folder in which GDAL's own program has written `geometry` as the file `name`, in UTM. */
function written(context, geometry, name) {
  const [source, folder] = [path.join(scratchFolder(), "given.geojson"), scratchFolder()];
  writeFileSync(source, JSON.stringify(geometry));
  execFileSync(outsideTool(context, "ogr2ogr"), ["-t_srs", "EPSG:32644", path.join(folder, name), source]);
  return folder;
}

const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 7)));

test.for(["given.shp", "given.gpkg"])("%s in UTM gives a flight, and an area", async (name, context) => {
  const flown = await loadStudy(onRoute(name, { system: 6 }), { baseDir: written(context, FLIGHT, name) });
  expect(flown.radars[0].route).toMatchObject({
    coordinates: near(FLIGHT.coordinates),
    importCaveats: [{ code: "route-altitudes-assumed" }],
  });
  const held = await loadStudy(inArea(name), { baseDir: written(context, AREA, name) });
  // A Shapefile's rings run clockwise.
  expect(held.radars[0].operatingArea!.coordinates[0]).toEqual(expect.arrayContaining(near(AREA.coordinates[0])));
});

test("a zipped Shapefile is read, and its .shp alone is refused", async (context) => {
  const folder = written(context, FLIGHT, "given.shp");
  const files = readdirSync(folder).map((name) => [`flight/${name}`, readFileSync(path.join(folder, name))]);
  const route = await parseGeometryFile(zipSync(Object.fromEntries(files)), "given.zip", "route");
  expect(route.coordinates).toEqual(near(FLIGHT.coordinates));
  const alone = readFileSync(path.join(folder, "given.shp"));
  await expect(parseGeometryFile(alone, "given.shp", "route")).rejects.toThrow(/with its .shx and .prj files/);
});

test("a side file may be refused by resolvePath, and the CRS is never guessed", async (context) => {
  const baseDir = written(context, FLIGHT, "given.shp");
  const resolvePath = (name) => {
    if (name.endsWith(".prj")) throw new InputError(`${name} is not allowed`);
    return path.join(baseDir, name);
  };
  await expect(loadStudy(onRoute("given.shp"), { resolvePath })).rejects.toThrow("route: given.prj is not allowed");
  rmSync(path.join(baseDir, "given.prj"));
  await expect(loadStudy(onRoute("given.shp"), { baseDir })).rejects.toThrow(/give its .prj file/);
});
