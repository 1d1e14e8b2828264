import { expect, test } from "vitest";
import {
  areaText,
  askForStudy,
  button,
  chooseFile,
  coloursAt,
  drawnPoints,
  field,
  onMap,
  openTab,
  searchPlace,
  settled,
  studyOf,
  type,
  warmAt,
} from "./driver.js";
import { smallStudy, visit } from "./session.js";

const card = (page) => page.getByRole("region", { name: "Result" });
const title = (page) => page.getByLabel("Study name").inputValue();
const jump = (page, center, zoom) => onMap(page, (map, view) => void map.jumpTo(view), { center, zoom });

test("the page opens on a fixed link with a complete zone among towns, and its title stays true", async (context) => {
  const { page } = await visit(context, { address: "/" });
  expect(await areaText(page)).toMatch(/^\d{3}\.\d\s+km²\s*$/);
  expect(await card(page).innerText()).toMatch(/For 17 dBm.*37 dBi[^]*Covers.*United States/);
  expect(await page.locator(".credits").innerText()).toContain("GeoNames");
  const towns = (map) => map.queryRenderedFeatures({ layers: ["towns"] }).map(({ properties }) => properties.name);
  await expect.poll(() => onMap(page, towns), { timeout: 60_000 }).toContain("Walsenburg");

  await openTab(page, "Transmitter");
  await type(page, "Power", "0,01 W");
  expect(await title(page)).toBe("System 4 against 10 mW at 16.35 GHz");
  await type(page, "Height", "100 ft");
  await type(page, "Bandwidth", "112");
  await type(page, "Azimuth", "90");
  const { transmitter } = await studyOf(page);
  expect(transmitter).toMatchObject({ powerDbm: 10, heightM: 30.48, azimuthDeg: 90 });
  expect(transmitter).not.toHaveProperty("offAxisDeg");
  expect(transmitter.emissionMask[0]).toEqual({ offsetMhz: 56, levelDb: 0 });

  await page.getByLabel("Start from a preset").selectOption({ label: "Ground-based SAR" });
  await button(page, "Open an example that suits this preset").click();
  await page.waitForURL(/example=ground-sar/);
  expect(await title(page)).toBe("System 1 against 7.94 mW at 17.2 GHz");
});

test("a new ship starts off a searched port, with no download unless that is chosen; its coast shows in the zone", async (context) => {
  const { page, server } = await visit(context, { study: smallStudy(), expected: /400/ });
  await askForStudy(page, "Denver", "On a ship");
  await page.getByRole("alert").getByText("A ship must start at sea").waitFor();
  expect(await button(page, "Create the study").isDisabled()).toBe(true);
  await searchPlace(page, "At or near", "Galle");
  await page.getByText("downloads Copernicus terrain").waitFor();
  await button(page, "Flat").click();
  await page.getByText("taken as flat").waitFor();
  await button(page, "Create the study").click();
  await page.waitForURL(/draft=/);
  await settled(page);
  expect(await title(page)).toMatch(/^System 3 .* near Galle$/);
  expect(await card(page).innerText()).toMatch(/Sri Lanka\), with Galle/);
  expect(server.mirrorRequests).toEqual([]);

  await expect.poll(async () => (await drawnPoints(page, "coast")).length, { timeout: 60_000 }).toBeGreaterThan(10);
  const order = await onMap(page, (map) => map.getLayersOrder());
  expect(order.indexOf("coast")).toBeGreaterThan(order.indexOf("field"));
});

test("a place is found by name or coordinates, and an overlay is drawn but stays out of the study", async (context) => {
  const { page } = await visit(context, { study: smallStudy(), expected: /400/ });
  const search = page.getByRole("combobox", { name: "Find a place" });
  await search.fill("Xqzw");
  await page.getByText("No town starts with that").waitFor();
  await search.fill("walsenburg");
  await search.press("Enter");
  await button(page, "Move the radar here").click();
  expect(Number(await field(page, "Latitude").inputValue())).toBeCloseTo(37.624, 2);
  await searchPlace(page, "Find a place", "37°33′ N 104°42′ W");
  expect(await drawnPoints(page, "found")).toEqual([[expect.closeTo(-104.7, 2), expect.closeTo(37.55, 2)]]);

  await button(page, "Layers").click();
  await chooseFile(page, "Add your own overlay", "notes.geojson", "{}");
  await page.getByRole("alert").getByText("notes.geojson").waitFor();
  const road = {
    type: "LineString",
    coordinates: [
      [-104.75, 37.5],
      [-104.65, 37.6],
    ],
  };
  await chooseFile(page, "Add your own overlay", "road.geojson", JSON.stringify(road));
  await page.getByRole("region", { name: "Legend" }).getByText("road").waitFor();
  expect((await drawnPoints(page, "own")).length).toBeGreaterThan(1);
  await button(page, "Remove road").click();
  expect(await drawnPoints(page, "own")).toEqual([]);
  expect(Object.keys(await studyOf(page))).toEqual(Object.keys(smallStudy()));
});

test("land whose coasts have not arrived is not painted as sea", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/api/basemap*", (route) => released.then(() => route.continue()));
  // The Sahara, and then the Atlantic.
  await jump(page, [10, 24], 7);
  expect(await warmAt(page, [[0, 0]])).toEqual([true]);
  release();
  await jump(page, [-40, 30], 7);
  await expect.poll(() => warmAt(page, [[0, 0]]), { timeout: 60_000 }).toEqual([false]);
});

test("after a lost WebGL context the map has the same layers and the same picture", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const pixels = [
    [150, 10],
    [170, -40],
    [120, 60],
    [400, 200],
    [-100, -200],
  ];
  const look = async () => [await coloursAt(page, pixels), await onMap(page, (map) => map.getLayersOrder())];
  const before = await look();
  await onMap(page, async (map) => {
    const control = map.getCanvas().getContext("webgl2").getExtension("WEBGL_lose_context");
    await Promise.all([map.once("webglcontextlost"), control.loseContext()]);
    await new Promise((resolve) => setTimeout(resolve));
    await Promise.all([map.once("style.load"), control.restoreContext()]);
  });
  await expect.poll(look, { timeout: 60_000 }).toEqual(before);
  expect((await drawnPoints(page, "exclusion")).length).toBeGreaterThan(10);
});
