import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { areaText, button, chooseFile, exported, field, openTab, settled, studyOf, type } from "./driver.js";
import { ownServer, smallStudy, visit } from "./session.js";

const standing = (page, text: string) =>
  page.getByRole("status", { name: "Saving" }).getByText(text, { exact: true }).waitFor();

test("a reload loses nothing, and two people who save one study are asked before either is overwritten", async (context) => {
  const server = await ownServer();
  const { page: ours } = await visit(context, { server, study: smallStudy() });
  const { page: theirs } = await visit(context, { server, address: ours.url(), expected: /412/ });
  const onDisk = () => {
    const folder = server.dataDir;
    return readdirSync(folder)
      .filter((name) => name.endsWith(".json"))
      .map((name) => JSON.parse(readFileSync(path.join(folder, name), "utf8")).radars[0].heightM)
      .sort();
  };
  await type(theirs, "Height", "50");
  await type(ours, "Height", "20");
  await button(ours, "Save").click();
  await standing(ours, "Saved");

  await theirs.reload();
  await standing(theirs, "Unsaved changes");
  expect(await field(theirs, "Height").inputValue()).toBe("50");
  await button(theirs, "Save").click();
  await theirs.getByRole("dialog", { name: /Someone else/ }).waitFor();
  expect(onDisk()).toEqual([20]);
  await button(theirs, "Save mine as a copy").click();
  await standing(theirs, "Saved");
  expect(onDisk()).toEqual([20, 50]);
  expect(theirs.url()).not.toBe(ours.url());

  await button(ours, "Studies").click();
  await ours
    .getByRole("list", { name: "Saved on the server" })
    .getByRole("button", { name: /^Small \(copy\)/ })
    .click();
  await ours.getByRole("dialog").waitFor({ state: "hidden" });
  expect(await field(ours, "Height").inputValue()).toBe("50");
});

test("a fault shows beside its field, leaves the zone stale and unexportable, and can be undone", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const before = await areaText(page);
  await openTab(page, "Transmitter");
  for (const [text, advice] of [
    ["16000", "if that is in MHz, write 16"],
    ["16,200", "with no mark between thousands"],
  ]) {
    await type(page, "Frequency", text);
    await page.locator('[data-field="transmitter.frequencyGhz"]').getByText(advice).waitFor();
    expect(await areaText(page)).toContain("Stale");
  }
  await button(page, "Export").click();
  expect(await page.getByRole("button", { name: "GeoJSON" }).isDisabled()).toBe(true);
  await button(page, "Export").click();
  const picture = await exported(page, "PNG");
  expect([picture.name, picture.bytes.subarray(1, 4).toString()]).toEqual(["small-stale-map.png", "PNG"]);

  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await settled(page);
  expect(await areaText(page)).toBe(before);
});

test("an imported study keeps the keys that the page does not know, and a broken file changes nothing", async (context) => {
  const { page } = await visit(context, { study: smallStudy(), expected: /400/ });
  await button(page, "Studies").click();
  await chooseFile(page, "Import a study file", "broken.json", '{ "radars": [ }');
  await page.getByRole("dialog").getByRole("alert").getByText("broken.json").waitFor();
  const odd = smallStudy({ colour: "red" });
  await chooseFile(page, "Import a study file", "odd.json", JSON.stringify(odd));
  await page.getByRole("alert").getByRole("button", { name: "colour" }).waitFor();
  await type(page, "Name", "South");
  await page.reload();
  expect(await studyOf(page)).toEqual({ ...odd, radars: [{ ...odd.radars[0], name: "South" }] });
});

test("radars are duplicated and overridden, and a pinned zone shows the change in area", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const before = parseFloat(await areaText(page));
  await page.getByRole("button", { name: /^Pin this zone/ }).click();
  await button(page, "Duplicate this radar").click();
  await page.getByText("Receiver", { exact: true }).click();
  await type(page, "Noise figure", "1.97");
  await settled(page);
  // kTB in 50 MHz is −97.0 dBm.
  expect(await page.locator(".figures").innerText()).toMatch(/−95\.0\s+changed[^]*−101\.0/);
  const changeKm2 = parseFloat(await areaText(page)) - before;
  expect(changeKm2).toBeGreaterThan(1);
  expect(parseFloat(await page.locator(".change").innerText())).toBeCloseTo(changeKm2, 0);

  await page.getByRole("button", { name: /^Noise figure is changed/ }).click();
  expect((await studyOf(page)).radars[1]).toEqual({ name: "North 2", system: 5, position: expect.any(Array) });
  await button(page, "Remove this radar").click();
  await settled(page);
  expect(parseFloat(await areaText(page))).toBe(before);
});

test("a preset does not inherit the frequency of the one before, and a radar's fixed tuning is in view", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await page.getByText("Receiver", { exact: true }).click();
  await type(page, "Tuned to", "16.1");
  await settled(page);
  expect(await page.locator(".figures").innerText()).toMatch(/Tuned only to, GHz\s+16\.1\s*changed/);
  await openTab(page, "Transmitter");
  for (const label of ["Satellite feeder uplink, 15.43–15.63 GHz", "Fixed link, 0.6 m dish"])
    await page.getByLabel("Start from a preset").selectOption({ label });
  await settled(page);
  expect((await studyOf(page)).transmitter.frequencyGhz).toBe(16.1);
});

test("a layer whose result the server has dropped is computed again", async (context) => {
  const server = await ownServer({ env: { RADARZONE_LIMITS: '{"results": 1}' } });
  const { page } = await visit(context, { server, study: smallStudy(), expected: /410/ });
  await (await fetch(`${server.url}/api/zones`, { method: "POST", body: JSON.stringify(smallStudy()) })).json();
  const fetched = page.waitForResponse((response) => response.url().includes("pictures/max-eirp") && response.ok());
  await button(page, "Allowed EIRP").click();
  await fetched;
  await settled(page);
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("a newer change cancels the older run, and a cancelled run leaves the zone stale", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  // Held back, so that each run is still under way however fast the machine.
  await page.route("**/events", () => undefined);
  const change = async (text: string) =>
    (await Promise.all([page.waitForRequest("**/events"), type(page, "Height", text)]))[0].url();
  const cancellation = () => page.waitForRequest((request) => request.method() === "DELETE");
  const older = await change("60");
  const [first, newer] = await Promise.all([cancellation(), change("70")]);
  const [second] = await Promise.all([cancellation(), button(page, "Cancel").click()]);
  expect([first, second].map((request) => `${request.url()}/events`)).toEqual([older, newer]);
  expect(await areaText(page)).toContain("Stale");

  await page.unroute("**/events");
  await page.route(/jobs\/zones$/, () => undefined);
  await button(page, "Compute").click();
  await page.getByRole("status", { name: "Area of the exclusion zone" }).getByText("Draft").waitFor();
});
