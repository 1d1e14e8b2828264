import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { button, chooseFile, confirmImport, openTab, studyOf } from "./driver.js";
import { smallStudy, visit } from "./session.js";

async function imported(page, text: string, rows: number) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Import").click()]);
  await chooser.setFiles({ name: "sites.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await Promise.all([page.waitForResponse(/api\/jobs\/review/), confirmImport(page)]);
  await page
    .getByRole("table", { name: "Sites" })
    .locator("tbody tr")
    .nth(rows - 1)
    .waitFor();
  return (await studyOf(page)).sites.map(({ name, status }) => `${name} ${status}`);
}

test("a new list replaces an existing site only if it is the same one, and says so", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await openTab(page, "Review");
  await chooseFile(
    page,
    "Import a site list",
    "old.csv",
    "name,lat,lon,status\n,37.6,-104.9,existing\nMast,37.4,-104.7,existing\n",
  );
  await confirmImport(page);
  await button(page, "Show the path from Mast").waitFor();

  expect(await imported(page, "name,lat,lon\n,37.6,-104.9\nMast,37.45,-104.7\n", 4)).toEqual([
    "Site 1 applied-for",
    "Mast applied-for",
    "Site 1 existing",
    "Mast existing",
  ]);
  expect(await imported(page, "name,lat,lon\nMast,37.4,-104.7\n", 2)).toEqual(["Mast applied-for", "Site 1 existing"]);
  await page.getByText("The list replaced 1 existing site").waitFor();

  await button(page, "Show the path from Mast").click();
  await page.getByRole("region", { name: "Path" }).waitFor();
  await button(page, "Undo").click();
  await page.getByRole("region", { name: "Path" }).waitFor({ state: "detached" });
});

test("a list with unknown headings is explained in the preview, and its layout is saved", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  await openTab(page, "Review");
  await chooseFile(
    page,
    "Import a site list",
    "asemat.csv",
    "Nimi;lon;lat;Teho;Maksu\n<b>Mäki</b>;-104,7;37,45;0,001;120\n",
  );
  await page
    .getByRole("alert")
    .getByText(/"Teho": .*may hold the power/)
    .waitFor();
  await page.getByLabel("Meaning of Nimi").selectOption("name");
  await page.getByLabel("Meaning of Teho").selectOption("power");
  await page.getByLabel("Unit of Teho").selectOption("W");
  if (process.env.RADARZONE_SCREENSHOT) await page.screenshot({ path: process.env.RADARZONE_SCREENSHOT });
  await page.getByLabel("Meaning of Maksu").selectOption("ignore");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save the layout").click()]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8")).columns).toContainEqual({
    column: "Teho",
    means: "power",
    unit: "W",
  });
  await confirmImport(page);
  await page.getByText(/not from the list: the frequency \(16 GHz\)/).waitFor();
  expect((await studyOf(page)).sites).toMatchObject([{ name: "<b>Mäki</b>", powerDbm: 0 }]);
});
