// Against a local server with the buckets' layout. No test contacts the real ones.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { download } from "../../terrain/copernicus/download.js";
import { InputError } from "../../terrain/input-error.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { groundAt } from "../../terrain/profile.js";
import { reliefTile } from "../../terrain/relief.js";
import { SEA } from "../../terrain/surface.js";
import { loadWindow, nativeSpacingM } from "../../terrain/window.js";
import { scratchFolder } from "../support/scratch.js";
import { dem, profile, worstErrorM } from "./scenes.js";

const plane = (lon, lat) => 600 + 200 * (lon - 20) + 300 * (lat - 50);
const N49 = "Copernicus_DSM_COG_30_N49_00_E020_00_DEM";
const N50 = "Copernicus_DSM_COG_30_N50_00_E020_00_DEM";

function tile(west, south, columns, rows, heightAt = plane) {
  const bounds = [west, south + 1 / rows, west + 1 - 1 / columns, south + 1];
  return readFileSync(dem(bounds, heightAt, { cellDeg: [1 / columns, 1 / rows] }));
}

/** `interfere` may answer a request itself, and then returns true. */
async function mirror(tiles, interfere = () => false) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const [, bucket, key, file] = request.url.split("/");
    const names = Object.keys(tiles).filter((name) => name.includes(bucket.endsWith("90m") ? "COG_30" : "COG_10"));
    const body = key === "tileList.txt" ? names.join("\r\n") + "\r\n" : file === `${key}.tif` ? tiles[key] : undefined;
    if (interfere(request, response, body)) return;
    response.statusCode = body === undefined ? 404 : 200;
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close().closeAllConnections());
  const options = { copernicusMirror: `http://127.0.0.1:${server.address().port}`, cacheDir: scratchFolder() };
  const cached = () => readdirSync(options.cacheDir, { recursive: true }).filter((name) => name.includes("_DEM"));
  return { requests, options, cached };
}

const disc = (centre, radiusKm) => [{ centre, radiusKm }];
const load = async (sources, options, reaches) =>
  loadWindow(await openTerrain(sources, options), reaches, { stepM: 93 });

test("tiles on both sides of 50° N are fetched once, joined without a seam, and credited", async () => {
  const { requests, options } = await mirror({ [N49]: tile(20, 49, 1200, 1200), [N50]: tile(20, 50, 800, 1200) });
  const progress = [];
  const terrain = await openTerrain(["copernicus-90"], { ...options, onDownload: (step) => progress.push(step) });
  expect(nativeSpacingM(terrain)).toBeCloseTo(40_008_000 / 360 / 1200, 1);
  expect(await reliefTile(terrain, 8, 142, 87)).toBeUndefined();
  expect(requests).toEqual([]);

  const [loaded] = await Promise.all([0, 1].map(() => loadWindow(terrain, disc([20.5, 50], 10), { stepM: 93 })));
  expect(worstErrorM(profile(loaded.window, [20.45, 49.95], [20.55, 50.05], 20), plane)).toBeLessThan(0.01);
  expect(loaded).toMatchObject({
    filledVoids: 0,
    surfaceModel: true,
    attributions: [expect.stringMatching(/WorldDEM-90 © DLR/)],
  });
  expect((await loaded.files()).map((file) => file.path)).toEqual(
    [N49, N50].map((name) => `copernicus-90/${name}.tif`),
  );
  expect(progress.at(-1).bytes).toBe(progress.at(-1).totalBytes);
  await load(["copernicus-90"], options, disc([20.5, 50], 10));
  expect(await reliefTile(terrain, 8, 142, 87)).toBeDefined();
  expect(requests).toEqual(
    ["tileList.txt", `${N49}/${N49}.tif`, `${N50}/${N50}.tif`].map((key) => `/copernicus-dem-90m/${key}`),
  );
});

test("the mirror and cache can come from the environment, and south-western tiles are named for their corner", async () => {
  const { options, cached } = await mirror({
    Copernicus_DSM_COG_30_S14_00_W066_00_DEM: tile(-66, -14, 120, 120, () => 150),
  });
  vi.stubEnv("RADARZONE_COPERNICUS_MIRROR", `${options.copernicusMirror}/{bucket}/`).stubEnv(
    "RADARZONE_CACHE_DIR",
    options.cacheDir,
  );
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await (await openTerrain(["copernicus-90"])).heightAt([-65.5, -13.5])).toBe(150);
  expect(cached()).toHaveLength(1);
});

test("nothing is asked for where an earlier source has the heights", async () => {
  const { requests, options } = await mirror({ [N49]: tile(20, 49, 120, 120) });
  await load([dem([20.3, 49.3, 20.7, 49.7], plane), "copernicus-90"], options, disc([20.5, 49.5], 5));
  expect(requests).toEqual([]);
});

test("an unlisted tile is sea over the ocean, and missing over land", async () => {
  const { options } = await mirror({ [N49]: tile(20, 49, 120, 120) });
  const ocean = await load(["copernicus-90"], options, disc([-30, 20], 30));
  expect([ocean.missingLand, groundAt(ocean.window, [-30, 20]).zone]).toEqual([undefined, SEA]);
  expect((await load(["copernicus-90"], options, disc([25.5, 49.5], 5))).missingLand).toBeDefined();
});

test("GLO-90 stands in where GLO-30 withholds a tile, and only there", async () => {
  const fine = { Copernicus_DSM_COG_10_N49_00_E020_00_DEM: tile(20, 49, 360, 360, () => 30) };
  const { options, cached } = await mirror({
    ...fine,
    [N49]: tile(20, 49, 120, 120),
    [N50]: tile(20, 50, 80, 120, () => 90),
  });
  const { window, caveats, attributions } = await load(["copernicus-30"], options, disc([20.5, 50], 5));
  expect([49.97, 50.03].map((lat) => groundAt(window, [20.5, lat]).heightM)).toEqual([30, 90]);
  expect(caveats).toMatchObject([{ message: expect.stringMatching(/GLO-90 was used/) }, { code: "terrain-thinned" }]);
  expect([attributions.length, cached().length]).toEqual([2, 2]);
});

const cutOff = (response, body) =>
  response.writeHead(200, { "content-length": body.length }).write(body.subarray(0, 999), () => response.destroy());
const FAULTS = {
  "a server error": (response) => response.writeHead(503).end(),
  "a broken connection": cutOff,
  "half a file": (response, body) => response.end(body.subarray(0, body.length / 2)),
  "a sign-in page": (response) => response.end("<html>Sign in</html>"),
  "another place's tile": (response) => response.end(tile(21, 49, 120, 120)),
  "a listed tile that is not there": (response) => response.writeHead(404).end(),
};

test.for(Object.keys(FAULTS))("%s is an error, never sea, and leaves nothing in the cache", async (fault) => {
  const interfere = ({ url }, response, body) => url.endsWith(".tif") && (FAULTS[fault](response, body), true);
  const { options, cached } = await mirror({ [N49]: tile(20, 49, 120, 120) }, interfere);
  const error = await load(["copernicus-90"], options, disc([20.5, 49.5], 5)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/N49_00_E020_00_DEM.tif could not be downloaded/);
  expect(cached()).toEqual([]);
});

test("without the list of tiles, even the ocean is an error", async () => {
  const { options } = await mirror({}, (_, response) => response.writeHead(403).end());
  await expect(load(["copernicus-90"], options, disc([-30, 20], 5))).rejects.toThrow(
    /tileList.txt could not be downloaded: HTTP 403/,
  );
});

test("a passing failure is tried again", async () => {
  let failures = 0;
  const interfere = ({ url }, response, body) =>
    url.endsWith(".tif") && failures++ < 1 && (cutOff(response, body), true);
  const { options } = await mirror({ [N49]: tile(20, 49, 120, 120) }, interfere);
  expect(await (await openTerrain(["copernicus-90"], options)).heightAt([20.5, 49.5])).toBeCloseTo(550, 3);
});

test("a silent server times out, and a download can be cancelled", async () => {
  const { options } = await mirror({}, () => true);
  const job = {
    url: `${options.copernicusMirror}/a/b`,
    destination: path.join(options.cacheDir, "b"),
    check: async () => {},
  };
  await expect(download({ ...job, silenceMs: 30 })).rejects.toThrow(/no answer/);
  await expect(download({ ...job, signal: AbortSignal.timeout(30) })).rejects.toMatchObject({ name: "TimeoutError" });
  expect(readdirSync(options.cacheDir)).toEqual([]);
});

test("a damaged tile in the cache is named, so that it can be deleted", async () => {
  const { options } = await mirror({});
  mkdirSync(path.join(options.cacheDir, "copernicus-dem-90m"));
  writeFileSync(path.join(options.cacheDir, "copernicus-dem-90m", `${N49}.tif`), "II*\0");
  await expect(load(["copernicus-90"], options, disc([20.5, 49.5], 5))).rejects.toThrow(
    /delete .*N49_00_E020_00_DEM.tif/,
  );
});
