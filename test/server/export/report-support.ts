import { type Browser, chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { loadStudy } from "../../../server/study/load-study.js";
import { stated } from "../../../terrain/caveat.js";
import { outsideTool } from "../../support/outside.js";
import { demAround, hills, OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";

export const HOSTILE_NAMES = [
  "<script>window.ran=1</script>",
  `"'><img src=x onerror="window.ran=1">`,
  "]]></description></style></title></svg><b id=out>",
  "a\u0000b\u001b[31m\u0085\u202e\uffff\ud800z",
  "=SUM(A1)",
  "&lt; $[name] $&",
];

/** As a reader should see each. */
export const SHOWN_NAMES = HOSTILE_NAMES.with(3, "a\ufffdb\ufffd[31m\ufffd\ufffd\ufffd\ufffdz");

export async function zonesOf(study, options = {}) {
  return computeZones(await loadStudy(study, {}), options);
}

/** −93.985 dBm of noise and 0 dBi, so that 40 dBm reaches about 13 km. */
export function oceanStudy(radar = {}, changes = {}) {
  return {
    radars: [{ ...PLAIN_RADAR, position: OPEN_OCEAN, heightM: 100, ...radar }],
    transmitter: { ...TRANSMITTER, powerDbm: 40 },
    area: { radiusKm: 30, cellM: 300 },
    ...changes,
  };
}

/** Its zone has holes and islands. */
export function hillyStudy(changes = {}) {
  const position = [20, 50];
  const terrain = { sources: [demAround(position, 16, hills)] };
  return oceanStudy(
    { position, heightM: 60 },
    { terrain, transmitter: { ...TRANSMITTER, powerDbm: 37 }, area: { radiusKm: 14, cellM: 100 }, ...changes },
  );
}

/** An aircraft over the radar's flat beam. It is clear within this radius, and in the beam farther out. */
export function beyondTheRimStudy() {
  return {
    radars: [{ name: "Ship", system: 5, position: OPEN_OCEAN, heightM: 100 }],
    transmitter: { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, altitudeM: 8000 },
    area: { radiusKm: 30, cellM: 1000 },
  };
}

/** The same zones, as if their audit had found a miss. No study is known that makes one. */
export function fallingShort(zones) {
  const misses = [{ at: [-140.25, -41.5], iOverNDb: -2.5 }];
  const short = { code: "audit-short", effect: "may-understate", message: "The audit falls short." };
  return {
    ...zones,
    ...stated([short, ...zones.caveats]),
    audit: { ...zones.audit, interfering: 50, heldPercent: 91.239, worstMissDb: 3.5, fallsShort: true, misses },
  };
}

export function hostileStudy() {
  const radars = HOSTILE_NAMES.map((name, index) => ({ name, system: 3, position: [-140 + index / 5, -41] }));
  return oceanStudy({}, { name: HOSTILE_NAMES.join(" "), radars, area: { radiusKm: 5, cellM: 500 } });
}

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Opens a page offline. The test fails if the page asks for anything or the browser complains. */
export async function opened(context, html: string, options = {}) {
  browser ??= chromium.launch({ executablePath: outsideTool(context, "chromium") });
  const page = await (await browser).newPage({ offline: true, ...options });
  const trouble: string[] = [];
  page.on("request", (request) => trouble.push(request.url()));
  page.on("console", (message) => trouble.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.setContent(html);
  return page;
}

/** With the content security policy off, so that it is the escaping that is tested. */
export async function expectInert(context, html: string) {
  const page = await opened(context, html, { bypassCSP: true });
  expect(await page.locator("script, img, #out, [onerror]").count()).toBe(0);
  expect(await page.evaluate("window.ran")).toBeUndefined();
  return page;
}

/** The text of each cell of the rows that have this heading. */
export function rowsOf(page, heading: string) {
  return page.$$eval(
    "tbody tr",
    (rows, heading) =>
      rows
        .filter((row) => row.cells[0].textContent === heading)
        .map((row) => [...row.cells].slice(1).map((cell) => cell.textContent.trim())),
    heading,
  );
}

/** From the map's own labelled graticule: where a longitude and latitude are drawn. */
export async function graticuleOf(page) {
  const labels = await page.$$eval(".map > text:not([class])", (texts) =>
    texts.map((text) => ({
      label: text.textContent,
      x: text.getAttribute("x"),
      y: text.transform.baseVal[0]?.matrix.f,
    })),
  );
  const degrees = ({ label }) => parseFloat(label) * (/[WS]/.test(label) ? -1 : 1);
  const meridians = labels.filter(({ x }) => x !== null);
  const parallels = labels.filter(({ x }) => x === null);
  const eastOfFirst = (longitude) => ((longitude - degrees(meridians[0]) + 540) % 360) - 180;
  const mercator = (latitude) => Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360));
  const northOfFirst = (latitude) => mercator(latitude) - mercator(degrees(parallels[0]));
  const perDegree = (meridians.at(-1).x - meridians[0].x) / eastOfFirst(degrees(meridians.at(-1)));
  const perNorthing = (parallels.at(-1).y - parallels[0].y) / northOfFirst(degrees(parallels.at(-1)));
  return ([lon, lat]) => [
    Number(meridians[0].x) + perDegree * eastOfFirst(lon),
    parallels[0].y + perNorthing * northOfFirst(lat),
  ];
}

/** The colour of one of the map's pictures at some points, as Chromium decodes it. */
export function coloursAt(page, layer: string, points) {
  return page.$eval(
    `.map image.${layer}`,
    async (element, points) => {
      const image = Object.assign(new Image(), { src: element.href.baseVal });
      await image.decode();
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      const density = image.width / element.width.baseVal.value;
      return points.map(([x, y]) => {
        const at = 4 * (Math.floor(y * density) * image.width + Math.floor(x * density));
        return [...data.slice(at, at + 4)];
      });
    },
    points,
  );
}
