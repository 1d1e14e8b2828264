import type { Page } from "playwright-core";
import { carryRadar, field, launch, mapIdle, onMap, openTab, settled } from "../browser/driver.js";
import { startServer } from "../support/serve.js";

const DROPS = [
  [-104.9, 37.55],
  [-104.8, 37.5],
  [-104.95, 37.45],
  [-104.75, 37.6],
  [-105, 37.6],
];
const POWERS_DBM = ["0", "1", "2", "4", "5"];

/** By the page's own clock: from the next `event` until the frame with a new zone, draft or full, goes to the GPU. */
async function timed(page: Page, event: string, act: () => Promise<void>) {
  await mapIdle(page);
  const watch = await page.evaluateHandle((type) => {
    const view = document.querySelector<HTMLElement>(".map-view");
    let began = NaN;
    addEventListener(type, ({ timeStamp }) => (began = timeStamp), { capture: true, once: true });
    const elapsed = new Promise<number>((resolve) => {
      new MutationObserver((_, observer) => {
        if (Number.isNaN(began) || !["draft", "final"].includes(view.dataset.zone)) return;
        observer.disconnect();
        resolve(performance.now() - began);
      }).observe(view, { attributeFilter: ["data-zone"] });
    });
    return { elapsed };
  }, event);
  await act();
  const elapsedMs = await watch.evaluate(({ elapsed }) => elapsed);
  await settled(page);
  return elapsedMs;
}

/** What the GPU then needs for a frame: little on a real one, and much where Chromium paints in software. */
function paintMs(map) {
  const gl = map.getCanvas().getContext("webgl2");
  const began = performance.now();
  map.redraw();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return performance.now() - began;
}

const median = (values: number[]) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

/** Medians of five, on the land example and the built page, at 1366 × 768. */
export async function pageTimings(chromiumPath = "/usr/bin/chromium") {
  const server = await startServer();
  const browser = await launch(chromiumPath).catch(async (error) => (await server.stop(), Promise.reject(error)));
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.setDefaultTimeout(240_000);
    await page.goto(`${server.url}?example=land`);
    await settled(page);
    const [dropsMs, changesMs, paintsMs] = [[], [], []];
    for (const place of DROPS) {
      await carryRadar(page, place);
      dropsMs.push(await timed(page, "mouseup", () => page.mouse.up()));
    }
    await openTab(page, "Transmitter");
    for (const power of POWERS_DBM) {
      // Typed and entered at once, before the field would take the number by itself.
      await field(page, "Power").selectText();
      const enter = async () => {
        await page.keyboard.insertText(power);
        await page.keyboard.press("Enter");
      };
      changesMs.push(await timed(page, "input", enter));
      await mapIdle(page);
      paintsMs.push(await onMap(page, paintMs));
    }
    return {
      firstZoneAfterDropMs: median(dropsMs),
      powerChangeRedrawnMs: median(changesMs),
      paintMs: median(paintsMs),
    };
  } finally {
    await browser.close();
    await server.stop();
  }
}
