import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeDem } from "../support/dem.js";
import { scratchFolder } from "../support/scratch.js";
import {
  areaText,
  button,
  clickAt,
  drawnPoints,
  exported,
  onMap,
  pixelOf,
  settled,
  studyOf,
  type,
  warmAt,
} from "./driver.js";
import { ownServer, smallStudy, visit } from "./session.js";

/** A local stand-in for an outside host. */
async function mock(answer: (route: string) => string | Buffer | undefined) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const content = answer(request.url);
    response.writeHead(content === undefined ? 404 : 200, { "Access-Control-Allow-Origin": "*" }).end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

const plateau = (bounds: number[]) =>
  readFileSync(writeDem(path.join(scratchFolder(), "dem.tif"), { bounds, cellDeg: 1 / 200, heightAt: () => 1500 }));

test("the raster changes colour on its contour, at 76° N and on both sides of 180°", async (context) => {
  const study = smallStudy({
    terrain: {},
    radars: [{ system: 3, position: [179.9, 76] }],
    transmitter: { frequencyGhz: 16, powerDbm: 8, bandwidthMhz: 40, heightM: 30 },
    area: { radiusKm: 100, cellM: 500 },
  });
  const { page } = await visit(context, { study });
  const [zone] = JSON.parse((await exported(page, "GeoJSON")).bytes.toString()).features;
  expect(zone.properties.truncated).toBe(false);
  const points = zone.geometry.coordinates.flat(2).map(([x, y]) => [(x + 360) % 360, y]);
  await button(page, "Layers").click();
  await page.getByLabel("Exclusion zone", { exact: true }).uncheck();
  await page.getByLabel("Contours and labels").uncheck();
  // Stretched evenly between its corners, the raster would be some 100 pixels out at zoom 12.
  for (const [east, north, zoom] of [
    [0, 1, 12],
    [0, -1, 12],
    [1, 0, 12],
    [-1, 0, 12],
    [0, 1, 8],
  ]) {
    const reach = ([x, y]) => x * east + y * north;
    // The middle of the outermost side of a cell.
    const sides = points.slice(1).map((to, i) => to.map((value, axis) => (value + points[i][axis]) / 2));
    const center = sides.reduce((a, b) => (reach(b) > reach(a) ? b : a));
    await onMap(page, (map, view) => void map.jumpTo(view), { center, zoom });
    expect(
      await warmAt(page, [
        [-3 * east, 3 * north],
        [3 * east, -3 * north],
      ]),
      `${east} ${north} ${zoom}`,
    ).toEqual([true, false]);
  }
});

test("a zone cut by the terrain's edge says so, and Copernicus is fetched only when asked for", async (context) => {
  const name = "Copernicus_DSM_COG_30_N37_00_W104_00_DEM";
  const tile = plateau([-104, 37, -103, 38]);
  const mirror = await mock((route) =>
    route.endsWith("tileList.txt") ? name : route.endsWith(`${name}.tif`) ? tile : undefined,
  );
  const server = await ownServer({ env: { RADARZONE_COPERNICUS_MIRROR: mirror.url } });
  const study = smallStudy({ radars: [{ name: "North", system: 5, position: [-104.01, 37.5] }] });
  const { page } = await visit(context, {
    server,
    study: { ...study, transmitter: { ...study.transmitter, powerDbm: -4 } },
  });
  expect(await areaText(page)).toMatch(/^over[^]*Truncated/);
  expect((await drawnPoints(page, "gaps")).length).toBeGreaterThan(0);
  expect((await exported(page, "PNG")).name).toBe("small-truncated-map.png");

  await type(page, "Longitude", "-103.6");
  const alert = page.getByRole("alert");
  await alert.getByText("North is outside the study's terrain").waitFor();
  expect(await alert.innerText()).toContain("Amazon");
  expect(mirror.requests).toEqual([]);
  await button(page, "Download Copernicus terrain").click();
  await settled(page);
  expect(await areaText(page)).not.toContain("Truncated");
  expect(await page.locator(".credits").innerText()).toContain("Copernicus");
});

test("files dropped together, with their side files, become one source", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const grid = (west) =>
    `ncols 40\nnrows 60\nxllcorner ${west}\nyllcorner 4120000\ncellsize 1000\n${"1500 ".repeat(2400)}\n`;
  const prj = "Projection UTM\nZone 13\nDatum WGS84\nUnits METERS\nParameters\n";
  const files = { "east.asc": grid(520000), "east.prj": prj, "west.asc": grid(480000), "west.prj": prj };
  const dataTransfer = await page.evaluateHandle((texts) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(texts)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.locator(".map").dispatchEvent("drop", { dataTransfer });
  await page.getByText("Added east and 1 more (4 files)").waitFor();
  await settled(page);
  expect((await studyOf(page)).terrain.sources).toEqual(["terrain/east and 1 more", "sample"]);
  await page.mouse.move(...(await pixelOf(page, [-104.75, 37.45])));
  await page.locator(".readout").getByText("Height 1500 m").waitFor();
});

test("a DEM dropped on the page becomes the first source, and the cursor reads its height", async (context) => {
  const { page } = await visit(context, { study: smallStudy(), expected: /400/ });
  const drop = async (name: string, bytes: Buffer) => {
    const dataTransfer = await page.evaluateHandle(
      ([fileName, numbers]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(numbers)], fileName));
        return transfer;
      },
      [name, [...bytes]],
    );
    await page.locator(".map").dispatchEvent("drop", { dataTransfer });
  };
  await drop("photo.tif", Buffer.from("This is no TIFF at all."));
  await page.getByRole("alert").getByText("photo.tif").waitFor();
  await drop("plateau.tif", plateau([-105.1, 37.25, -104.5, 37.75]));
  await page.getByText("Added plateau.tif").waitFor();
  await settled(page);
  expect((await studyOf(page)).terrain.sources).toEqual([expect.stringContaining("plateau.tif"), "sample"]);
  await page.mouse.move(...(await pixelOf(page, [-104.75, 37.45])));
  await page.locator(".readout").getByText("Height 1500 m").waitFor();
  expect(await page.locator(".readout").innerText()).toMatch(/I\/N [−+]\d/);
});

test("an area is drawn, and other layers and a street map change the picture but not the zone", async (context) => {
  const source = {
    type: "geojson",
    data: { type: "FeatureCollection", features: [] },
    attribution: "<a>Mock streets</a>",
  };
  const style = {
    version: 8,
    sources: { streets: source },
    layers: [{ id: "streets", type: "line", source: "streets" }],
  };
  const streets = await mock(() => JSON.stringify(style));
  const server = await ownServer({ args: ["--map-style", `${streets.url}/style.json`] });
  const { page } = await visit(context, {
    server,
    study: smallStudy({ area: { radiusKm: 10, cellM: 500 } }),
    allowed: [streets.url],
  });
  await button(page, "Area").click();
  await page.locator(".map[data-drawing]").waitFor();
  for (const corner of [
    [-104.81, 37.49],
    [-104.79, 37.49],
    [-104.8, 37.51],
    [-104.81, 37.49],
  ])
    await clickAt(page, corner);
  await button(page, "Edit").waitFor();
  await settled(page);
  expect((await studyOf(page)).radars[0].operatingArea.coordinates[0]).toHaveLength(4);
  expect(await page.getByRole("region", { name: "Path" }).count()).toBe(0);

  const before = await areaText(page);

  for (const [name, reading] of [
    ["Allowed EIRP", /EIRP up to/],
    ["Line of sight", /In sight/],
  ]) {
    await button(page, name).click();
    await page.mouse.move(...(await pixelOf(page, [-104.8, 37.495])));
    await page.locator(".readout").getByText(reading).waitFor();
  }
  expect(streets.requests).toEqual([]);
  await button(page, "Layers").click();
  for (const shaded of [false, true]) {
    await page.getByLabel("Hillshade").click();
    expect(await onMap(page, (map) => map.getLayer("relief") !== undefined)).toBe(shaded);
  }
  for (const credit of ["Mock streets", "Natural Earth"]) {
    await page.getByLabel("Street map").click();
    await page.locator(".credits").getByText(credit).waitFor();
    expect((await drawnPoints(page, "exclusion")).length).toBeGreaterThan(10);
  }
  expect(await areaText(page)).toBe(before);
});

test("a large map comes at the screen's scale, and its own cells come on zooming in", async (context) => {
  const radars = [{ system: 5, position: [-140, -41], heightM: 30 }];
  const transmitter = { ...smallStudy().transmitter, powerDbm: 30 };
  const study = smallStudy({ terrain: {}, radars, transmitter, area: { radiusKm: 22, cellM: 40 } });
  const { page } = await visit(context, { study, wait: false, device: { viewport: { width: 1100, height: 500 } } });
  const everies = [];
  page.on("request", (request) => everies.push(...(/i-over-n\?every=(\d+)/.exec(request.url())?.slice(1) ?? [])));
  await settled(page);
  expect(Number(everies.at(-1))).toBeGreaterThan(1);
  const finest = page.waitForResponse((response) => response.url().endsWith("pictures/i-over-n?every=1"));
  await onMap(page, (map) => void map.jumpTo({ zoom: 13 }));
  expect((await (await finest).body()).length).toBeGreaterThan(2 * 1100 ** 2);
  await settled(page);
});
