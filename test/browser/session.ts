import { afterAll, expect, onTestFinished, type TestContext } from "vitest";
import { outsideTool } from "../support/outside.js";
import { startServer } from "../support/serve.js";
import { launch, settled } from "./driver.js";

let browser: ReturnType<typeof launch> | undefined;
let shared: ReturnType<typeof startServer> | undefined;

afterAll(async () => {
  await (await browser)?.close();
  await (await shared)?.stop();
});

export async function ownServer(options?: Parameters<typeof startServer>[0]) {
  const server = await startServer(options);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

/**
 * A fresh visitor's page, on the file's one server unless another is given, and on `study` once that is saved there.
 * The test fails if the page logs an error other than those `expected`,
 * or asks anything of another origin than the server's and those `allowed`.
 */
export async function visit(
  context: TestContext,
  {
    server = undefined,
    study = undefined,
    address = "/?example=land",
    wait = true,
    expected = /^$/,
    allowed = [],
    device = {},
  } = {},
) {
  browser ??= launch(outsideTool(context, "chromium"));
  server ??= await (shared ??= startServer());
  if (study !== undefined) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(study) };
    address = `/?study=${(await (await fetch(new URL("/api/studies", server.url), request)).json()).id}`;
  }
  const visitor = await (await browser).newContext({ viewport: { width: 1366, height: 768 }, ...device });
  visitor.setDefaultTimeout(Number(process.env.BROWSER_TIMEOUT_MS ?? 240_000));
  const trouble: string[] = [];
  const origins = [server.url, ...allowed].map((url) => new URL(url).origin);
  visitor.on("request", (request) => origins.includes(new URL(request.url()).origin) || trouble.push(request.url()));
  visitor.on("console", (line) => line.type() === "error" && !expected.test(line.text()) && trouble.push(line.text()));
  visitor.on("weberror", (error) => trouble.push(String(error.error().stack)));
  onTestFinished(async () => {
    await visitor.close();
    expect(trouble.join("\n")).toBe("");
  });
  const page = await visitor.newPage();
  await page.goto(new URL(address, server.url).href);
  if (wait) await settled(page);
  return { page, server };
}

/** A study on the sample terrain that is quick to compute. */
export function smallStudy(changes = {}) {
  return {
    name: "Small",
    terrain: { sources: ["sample"], gaps: "stop" },
    radars: [{ name: "North", system: 5, position: [-104.8, 37.5] }],
    transmitter: { frequencyGhz: 16, powerDbm: -10, bandwidthMhz: 50, heightM: 30 },
    area: { radiusKm: 20, cellM: 200 },
    ...changes,
  };
}
