import axe from "axe-core";
import { expect, test } from "vitest";
import { button, exported, field, mapIdle, openTab, settled, type } from "./driver.js";
import { ownServer, smallStudy, visit } from "./session.js";

const DEVICES = {
  laptop: {},
  tablet: { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true },
  phone: { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
};

async function seriousFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const overflows = await page.evaluate(
    () => document.documentElement.scrollWidth > document.documentElement.clientWidth,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
    .concat(overflows ? ["The page is wider than the screen"] : []);
}

for (const [name, device] of Object.entries(DEVICES)) {
  test(`axe finds nothing serious in any panel on a ${name}`, async (context) => {
    const sites = [{ name: "Mast", position: [-104.78, 37.51], status: "applied-for" }];
    const { page } = await visit(context, { device, study: smallStudy({ sites }) });
    const findings = [];
    const audit = async () => {
      await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
      findings.push(...(await seriousFindings(page)));
    };
    for (const tab of ["Radars", "Network", "Terrain", "Model"]) await openTab(page, tab).then(audit);
    await openTab(page, "Review");
    await page.getByRole("table", { name: "Sites" }).waitFor();
    await button(page, "Layers").click().then(audit);
    await openTab(page, "Transmitter");
    await type(page, "Check one place", "37.55, -104.75");
    await page.getByRole("group", { name: "Link budget" }).waitFor().then(audit);
    // Two lines at most: squeezed beside the other things in its row, it would have a line for each letter.
    expect((await page.locator(".drawer-head .grow").boundingBox()).height).toBeLessThan(40);
    await type(page, "Frequency", "16000");
    await page.getByRole("alert").waitFor();
    await button(page, "Export").click().then(audit);
    await button(page, "Studies").click().then(audit);
    await button(page, "Close").click();
    await button(page, "New study").click();
    await page.getByRole("combobox", { name: "At or near" }).fill("Galle");
    await page.getByRole("listbox").getByRole("option").first().waitFor().then(audit);
    expect(findings).toEqual([]);
  });
}

test("the keyboard alone changes a value, moves the radar, asks why, and undoes", async (context) => {
  const { page } = await visit(context, { study: smallStudy() });
  const tabTo = async (target) => {
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(field(page, "Height"));
  await page.keyboard.press("Shift+ArrowUp");
  expect(await field(page, "Height").inputValue()).toBe("110");

  await tabTo(page.locator(".map canvas"));
  await page.keyboard.press("Enter");
  await page.getByRole("group", { name: "Link budget" }).waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("region", { name: "Path" }).waitFor({ state: "hidden" });

  await tabTo(page.getByRole("button", { name: /^North: drag/ }));
  await page.keyboard.press("Shift+ArrowUp");
  await settled(page);
  expect(Number(await field(page, "Latitude").inputValue())).toBeGreaterThan(37.501);
  await page.keyboard.press("Control+z");
  expect(await field(page, "Latitude").inputValue()).toBe("37.5");

  await tabTo(page.getByRole("tab", { name: "Radars" }));
  await page.keyboard.press("ArrowRight");
  await field(page, "Power").waitFor();
});

test("a server with a token asks for it, and then serves tiles, runs and downloads", async (context) => {
  const secret = "a-token-made-for-this-test";
  const server = await ownServer({ env: { RADARZONE_TOKEN: secret } });
  const { page } = await visit(context, { server, wait: false, expected: /401/ });
  const enter = async (text: string) => {
    await page.getByLabel("access token").fill(text);
    await button(page, "Open the map").click();
  };
  await enter("not-the-token");
  await page.getByText("That token was not accepted").waitFor();
  const statuses = new Map();
  page.on("response", (response) => statuses.set(response.url(), response.status()));
  await enter(secret);
  await settled(page);
  await mapIdle(page);
  expect((await exported(page, "Report")).bytes.toString()).toContain("<html");
  expect([...statuses].filter(([url, status]) => url.includes("/relief/") && status === 200).length).toBeGreaterThan(0);
  expect([...statuses].filter(([url, status]) => status === 401 || url.includes(secret))).toEqual([]);
});
