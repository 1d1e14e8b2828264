import { expect, test } from "vitest";
import { button, chooseFile, openTab, studyOf } from "./driver.js";
import { smallStudy, visit } from "./session.js";

async function imported(page, text: string, rows: number) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Import").click()]);
  await Promise.all([
    page.waitForResponse(/api\/jobs\/review/),
    chooser.setFiles({ name: "sites.csv", mimeType: "text/csv", buffer: Buffer.from(text) }),
  ]);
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
