import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { button, field, openTab, studyOf, type } from "./driver.js";
import { ownServer, smallStudy, visit } from "./session.js";

const send = (server, method, route, body) =>
  fetch(`${server.url}/api/${route}`, { method, body: body instanceof Buffer ? body : JSON.stringify(body) });

test("an earlier version is restored, and so is a deleted study", async (context) => {
  const { page } = await visit(context, { server: await ownServer(), study: smallStudy() });
  const before = await field(page, "Height").inputValue();
  await type(page, "Height", "20");
  await button(page, "Save").click();
  await page.getByRole("status", { name: "Saving" }).getByText("Saved", { exact: true }).waitFor();
  await button(page, "Studies").click();
  await button(page, "Earlier versions of Small").click();
  await button(page, "Restore").click();
  await page.getByRole("button", { name: /^Version 2/ }).waitFor();
  await expect.poll(() => field(page, "Height").inputValue(), { timeout: 20_000 }).toBe(before);

  await button(page, "Delete Small").click();
  await button(page, "Move to Deleted").click();
  await page.getByText("None yet.").waitFor();
  await button(page, "Deleted").click();
  await button(page, "Restore").click();
  await page.getByText("None. A deleted").waitFor();
  await button(page, "Jobs").click();
  await page.getByText("Nothing is running").waitFor();
  await button(page, "Saved").click();
  await button(page, "Delete Small").waitFor();
});

test("a kept review is listed, run again and opened, and its DEM is not deleted without a question", async (context) => {
  const server = await ownServer();
  const flat = (heightM) => Buffer.alloc(2 * 1201 * 1201, Buffer.from([heightM >> 8, heightM & 255]));
  await send(server, "PUT", "terrain/N37W105.hgt", flat(1000));
  const study = smallStudy({ name: "Hill <b>case</b>", terrain: { sources: ["terrain/N37W105.hgt"] } });
  await send(server, "POST", "studies", study);
  await send(server, "POST", "review", { study, sites: [{ name: "Loud", position: [-104.7, 37.5], powerDbm: 40 }] });
  const { page } = await visit(context, { server, study: smallStudy() });

  await openTab(page, "Terrain");
  await button(page, "Delete N37W105.hgt from the server").click();
  for (const name of [/^Saved studies/, /^Kept results/])
    expect(await page.getByRole("list", { name }).innerText()).toBe(study.name);
  await button(page, "Keep the file").click();

  await button(page, "Studies").click();
  await button(page, "Kept results").click();
  const row = page.getByRole("button", { name: /^Hill <b>case/ });
  await row.click();
  await button(page, "Run it again").click();
  await page.getByText("It still holds.").waitFor();
  await send(server, "PUT", "terrain/N37W105.hgt?replace=true", flat(2000));
  await row.click();
  await row.click();
  await button(page, "Run it again").click();
  await page.getByText("This terrain has changed: terrain/N37W105.hgt.").waitFor();
  await button(page, "Open its study").click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  expect(await studyOf(page)).toMatchObject({ ...study, sites: [{ name: "Loud", status: "applied-for" }] });

  await openTab(page, "Terrain");
  await button(page, "Use Sample terrain, Colorado").click();
  await button(page, "Remove terrain/N37W105.hgt from the study").click();
  await button(page, "Delete N37W105.hgt from the server").click();
  await button(page, "Delete for good").click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  expect(existsSync(path.join(server.dataDir, "terrain/N37W105.hgt"))).toBe(false);
});
