import { expect, test } from "vitest";
import { fieldLabel } from "../../server/study/field-labels.js";
import { line, OPEN_OCEAN } from "../support/studies.js";
import { areaText, button, drawnPoints, exported, field, openTab, settled, studyOf, type } from "./driver.js";
import { smallStudy, visit } from "./session.js";

const card = (page) => page.getByRole("region", { name: "Result" });
const facing = (page) => page.getByRole("combobox", { name: "Facing" });
const chosen = (select) => select.locator("option:checked").innerText();

const routeStudy = () =>
  smallStudy({
    terrain: {},
    radars: [{ name: "North", system: 5, scan: { sectorDeg: 90 }, route: line([OPEN_OCEAN, [-139.98, -41]]) }],
    area: { radiusKm: 20, cellM: 500 },
  });

test("a stored route faces ahead and is left as it is; its caveat is in view, and leads to the field", async (context) => {
  const { page } = await visit(context, { study: routeStudy() });
  expect(await chosen(facing(page))).toMatch(/^Ahead/);
  expect(await studyOf(page)).toEqual(routeStudy());
  expect(await page.locator('[data-field="radars[0].facing"] summary').innerText()).toBe("May understate");
  const caveats = card(page).getByRole("group", { name: "Caveats" });
  expect(await caveats.innerText()).toMatch(/^May understate[^]*Radars → Facing[^]*May overstate[^]*\d notes?$/);
  expect(await caveats.textContent()).not.toContain("radars[");

  await openTab(page, "Model");
  await button(page, "Radars → Facing").click();
  await page.locator('[data-field="radars[0].facing"] select:focus').waitFor();
  const ahead = parseFloat(await areaText(page));
  await facing(page).selectOption({ label: "Any way" });
  await settled(page);
  expect(parseFloat(await areaText(page))).toBeGreaterThan(ahead);
  expect(await page.locator('[data-code="route-one-way"]').count()).toBe(0);
});

test("a heading, a fixed beam or a position takes the place of a facing, and a new route faces any way", async (context) => {
  const { page } = await visit(context, { study: routeStudy() });
  const radar = async () => (await settled(page), (await studyOf(page)).radars[0]);
  await facing(page).selectOption({ label: "Astern" });
  await type(page, "Heading", "90");
  expect(await radar()).not.toHaveProperty("facing");
  expect(await chosen(facing(page))).toBe("The heading above");
  await facing(page).selectOption({ label: "Both ways along the route" });
  expect(await radar()).toEqual({ ...routeStudy().radars[0], facing: "both-ways" });
  await page.getByLabel("Pointing").selectOption({ label: "Fixed beam" });
  expect(await radar()).not.toHaveProperty("facing");
  await page.getByLabel("Pointing").selectOption({ label: "Worst case" });
  expect((await radar()).facing).toBe("any");
  await button(page, "Position").click();
  expect(await radar()).not.toHaveProperty("facing");
  await button(page, "Route").click();
  await button(page, "Type its points").click();
  expect((await radar()).facing).toBe("any");
});

test("an empty zone that is not complete says so on the card, the map and the picture", async (context) => {
  const study = smallStudy({
    radars: [{ name: "North", system: 5, position: [-105, 37.62], heightM: 100 }],
    transmitter: { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, altitudeM: 8000 },
    area: { radiusKm: 20, cellM: 1000 },
  });
  const { page } = await visit(context, { study });
  expect(await areaText(page)).toMatch(/^at least\s+0\s[^]*Not complete/);
  expect(await card(page).innerText()).not.toMatch(/no zone/i);
  expect(await page.locator(".map-stamp").innerText()).toMatch(/^Not complete/);
  expect((await drawnPoints(page, "open-limit")).length).toBeGreaterThan(10);
  expect((await exported(page, "PNG")).name).toBe("small-not-complete-map.png");

  await openTab(page, "Transmitter");
  await type(page, "Power", "-40");
  await settled(page);
  expect(await card(page).innerText()).toContain("No zone");
  expect(await page.locator(".map-stamp").count()).toBe(0);
});

test("a deeper audit takes the first one's place, on the page and in what is exported", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const audit = card(page).getByRole("group", { name: "Audit" });
  expect(await audit.innerText()).toMatch(/^Audit of \d{4} places: the zone holds (100|99\.\d+)\s%/);
  await audit.getByRole("button", { name: /^Check 10\s000 places/ }).click();
  await audit.getByText(/^Audit of 10\s000 places/).waitFor();
  expect(JSON.parse((await exported(page, "Figures and inputs")).bytes.toString()).audit.places).toBe(10_000);
});

test("an audit that falls short comes before the area", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  // No study is known that falls short, so the server's answer is changed on its way.
  await page.route("**/summary.json", async (route) => {
    const summary = await (await route.fetch()).json();
    await route.fulfill({ json: { ...summary, audit: { ...summary.audit, heldPercent: 90, fallsShort: true } } });
  });
  await page.getByRole("button", { name: /^Check 10/ }).click();
  await page.locator(".map-stamp").getByText("Falls short").waitFor();
  expect(await card(page).innerText()).toMatch(/falls short[^]*holds 90\s%[^]*at least[^]*km²/);
  expect((await exported(page, "PNG")).name).toBe("small-falls-short-map.png");
});

test("caveats call each field what its form calls it, and the low fliers' switch writes its key", async (context) => {
  const { page } = await visit(context, { study: routeStudy() });
  const named = [];
  for (const tab of ["Radars", "Transmitter", "Terrain", "Model"]) {
    await openTab(page, tab);
    const controls = await page.$$eval("[data-field]:has(> .field-head)", (all) =>
      all.map((one) => [
        one.dataset.field,
        one.querySelector("label").textContent,
        one.closest("details")?.textContent,
      ]),
    );
    for (const [key, label, fold] of controls.filter(([key]) => fieldLabel(key).includes("→"))) {
      const [ourTab, ours] = fieldLabel(key).split(" → ");
      // A list of points is called by the kind of place, and a mask by the title of its fold.
      const isSame = label.startsWith(ours) || fold?.startsWith(ours) || key.endsWith(".route");
      named.push({ key, right: ourTab === tab && Boolean(isSame) });
    }
  }
  expect(named.length).toBeGreaterThan(45);
  expect(named.filter(({ right }) => !right)).toEqual([]);

  await page.getByText("Air paths", { exact: true }).click();
  expect(await chosen(page.getByLabel("Ducting for low fliers"))).toBe("Yes");
  await page.getByLabel("Ducting for low fliers").selectOption({ label: "No" });
  expect((await studyOf(page)).propagation).toEqual({ lowFlierDucting: false });
});

test("System 2 keeps both of its IF modes, even as a custom radar, until a width is typed", async (context) => {
  const study = smallStudy({
    terrain: {},
    radars: [{ system: 3, position: OPEN_OCEAN }],
    area: { radiusKm: 5, cellM: 500 },
  });
  const { page } = await visit(context, { study });
  const pinned = card(page).locator('[data-code="one-if-mode"]');
  await page.getByLabel("System of").selectOption({ index: 1 });
  await page.getByText("Receiver", { exact: true }).click();
  await settled(page);
  expect(await field(page, "IF width").getAttribute("placeholder")).toBe("7.2 or 26.7");
  expect(await pinned.count()).toBe(0);
  await type(page, "IF width", "7.2");
  await pinned.waitFor();
  await page.getByRole("button", { name: /^IF width is changed/ }).click();
  await pinned.waitFor({ state: "detached" });
  await settled(page);
  await page.getByLabel("System of").selectOption({ label: "Custom radar" });
  expect((await studyOf(page)).radars[0]).toMatchObject({ wideIfMode: true, wideIfBandwidthMhz: 26.7 });
});
