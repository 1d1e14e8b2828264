import { expect, test } from "vitest";
import { OPEN_OCEAN } from "../support/studies.js";
import { areaText, button, field, onMap, openTab, settled, type } from "./driver.js";
import { smallStudy, visit } from "./session.js";

const atSea = (radiusKm: number, transmitter = {}) =>
  smallStudy({
    terrain: {},
    radars: [{ name: "North", system: 5, position: OPEN_OCEAN, heightM: 30 }],
    transmitter: { ...smallStudy().transmitter, ...transmitter },
    area: { radiusKm, cellM: 200 },
  });

const isInView = (page, place) => onMap(page, (map, at) => map.getBounds().contains(at), place);

test("a transmitter outside the radar's tuning is said to be, and one click tunes it", async (context) => {
  const { page } = await visit(context, { study: atSea(10, { frequencyGhz: 17 }) });
  const notice = page.getByRole("group", { name: "Off tune" });
  expect(await notice.innerText()).toMatch(/outside the radar's tuning.*17 GHz.*North tunes to 15\.7–16\.2 GHz/);
  const offTuneKm2 = parseFloat(await areaText(page));
  await button(page, "Tune it to 16.175 GHz").click();
  await notice.waitFor({ state: "detached" });
  await settled(page);
  expect(parseFloat(await areaText(page))).toBeGreaterThan(offTuneKm2 + 10);
});

test("the view follows a widened zone, and an undo of a far move", async (context) => {
  const { page } = await visit(context, { study: atSea(2) });
  const inZone = [OPEN_OCEAN[0], OPEN_OCEAN[1] + 0.04];
  expect(await isInView(page, inZone)).toBe(false);
  await button(page, "Widen the radius").click();
  await settled(page);
  expect(await areaText(page)).not.toContain("Truncated");
  expect(await isInView(page, inZone)).toBe(true);

  await type(page, "Latitude", "-50");
  await settled(page);
  expect(await isInView(page, OPEN_OCEAN)).toBe(false);
  await button(page, "Undo").click();
  expect(await isInView(page, OPEN_OCEAN)).toBe(true);
});

test("a wider radius is not offered where only the terrain ends the zone", async (context) => {
  const study = smallStudy({ radars: [{ name: "North", system: 5, position: [-104.01, 37.5] }] });
  const { page } = await visit(context, { study });
  expect(await areaText(page)).toContain("Truncated");
  expect(await button(page, "Download Copernicus terrain").count()).toBe(1);
  expect(await button(page, "Widen the radius").count()).toBe(0);
});

test("when the server answers again, its banners go and the zone is computed", async (context) => {
  const { page } = await visit(context, { study: atSea(15), expected: /ERR_INTERNET_DISCONNECTED/ });
  await page.context().setOffline(true);
  await openTab(page, "Transmitter");
  await type(page, "Power", "-12");
  await button(page, "Save").click();
  await page.getByRole("alert").getByText("does not answer").nth(1).waitFor();
  await page.context().setOffline(false);
  await settled(page);
  expect(await page.getByRole("alert").count()).toBe(0);
  expect(await field(page, "Power").inputValue()).toBe("-12");
});
