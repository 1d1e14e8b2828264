// Drives the built page in Chromium. It knows nothing of the test runner, so that the benchmark can use it too.
import { readFile } from "node:fs/promises";
import { chromium, type Page } from "playwright-core";

export function launch(executablePath: string) {
  // Should the page ever ask for an outside host, the request is noted and goes nowhere.
  const offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args: offline });
}

/** Until the full zone of the study as it now stands is on the screen. */
export async function settled(page: Page) {
  await page.locator('.map-view[data-zone="final"][data-run="idle"]').waitFor();
}

/** Until the map has drawn all that it has, tiles too. */
export function mapIdle(page: Page) {
  return onMap(page, (map) => new Promise((resolve) => map.once("idle", () => resolve(null)).triggerRepaint()));
}

export async function onMap(page: Page, ask, argument?) {
  const map = await page.locator(".map").evaluateHandle((element) => element.map);
  return map.evaluate(ask, argument);
}

/** Where a place is on the screen. */
export function pixelOf(page: Page, place: number[]) {
  const project = (map, at) => {
    const [{ x, y }, box] = [map.project(at), map.getCanvas().getBoundingClientRect()];
    return [box.left + x, box.top + y];
  };
  return onMap(page, project, place) as Promise<[number, number]>;
}

export async function clickAt(page: Page, place: number[]) {
  await page.mouse.click(...(await pixelOf(page, place)));
}

/** The vertices of a layer's lines, as the map has them in view. */
export async function drawnPoints(page: Page, layer: string): Promise<number[][]> {
  await mapIdle(page);
  const query = (map, id) => map.queryRenderedFeatures({ layers: [id] }).flatMap((one) => one.geometry.coordinates);
  const numbers = (await onMap(page, query, layer)).flat(Infinity);
  return Array.from({ length: numbers.length / 2 }, (_, index) => numbers.slice(2 * index, 2 * index + 2));
}

/** The map's red, green and blue at each of these offsets in pixels from its middle. */
export async function coloursAt(page: Page, offsets: number[][]): Promise<number[][]> {
  await mapIdle(page);
  const read = (map, pixels) => {
    map.redraw();
    const { width, height } = map.getCanvas();
    const pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(map.getCanvas(), 0, 0);
    return pixels.map(([x, y]) => [...pen.getImageData(width / 2 + x, height / 2 + y, 1, 1).data]);
  };
  return onMap(page, read, offsets);
}

/** Whether the map is warm, as land and the zone are, rather than blue, at each of these offsets. */
export async function warmAt(page: Page, offsets: number[][]) {
  return (await coloursAt(page, offsets)).map(([red, , blue]) => red > blue);
}

/** Picks the first radar up and carries it to a place, without letting go. */
export async function carryRadar(page: Page, to: number[]) {
  await page.locator(".radar-marker").first().hover();
  await page.mouse.down();
  await page.mouse.move(...(await pixelOf(page, to)), { steps: 4 });
}

export const field = (page: Page, label: string) => page.getByRole("textbox", { name: new RegExp(`^${label}(,|$)`) });
export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
export const areaText = (page: Page) => page.getByRole("status", { name: "Area of the exclusion zone" }).innerText();

export async function type(page: Page, label: string, text: string) {
  await field(page, label).fill(text);
  await field(page, label).press("Enter");
}

export async function chooseFile(page: Page, buttonName: string, name: string, content: string | Buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, buttonName).click()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function download(page: Page, start: () => Promise<unknown>) {
  const [file] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** Saves an item of the Export menu. */
export async function exported(page: Page, item: string) {
  await button(page, "Export").click();
  const file = await download(page, () => page.getByRole("button", { name: item }).click());
  await button(page, "Export").click();
  return file;
}

export const studyOf = async (page: Page) => JSON.parse((await exported(page, "Study file")).bytes.toString());

export const confirmImport = (page) => page.getByRole("button", { name: /^Import \d+ sites?$/ }).click();

/** Types into a place search, and picks the first place offered. */
export async function searchPlace(page: Page, label: string, text: string) {
  await page.getByRole("combobox", { name: label }).fill(text);
  await page.getByRole("listbox", { name: "Places" }).getByRole("option").first().click();
}

/** Fills in "New study", without creating it. The sample terrain covers "Walsenburg". */
export async function askForStudy(page: Page, place: string, radar = "On land") {
  await button(page, "New study").click();
  await button(page, radar).click();
  await searchPlace(page, "At or near", place);
}

/** Makes a new study at a searched place, and waits for its zone. */
export async function newStudy(page: Page, place: string, radar?: "On land" | "On a ship" | "In the air") {
  await askForStudy(page, place, radar);
  await button(page, "Create the study").click();
  await page.waitForURL(/draft=/);
  await settled(page);
}
