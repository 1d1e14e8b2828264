import { existsSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import path from "node:path";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { writeDem } from "../../support/dem.js";
import { scratchFolder } from "../../support/scratch.js";
import { eventually, runCommand, sharedServer, smallStudy } from "./client.js";

const server = sharedServer({ env: { RADARZONE_LIMITS: '{"uploadBytes": 3000000}' } });

function level(heightM, tags?) {
  const dem = { bounds: [19.8, 49.8, 20.2, 50.2], cellDeg: 0.005, heightAt: () => heightM, tags };
  return readFileSync(writeDem(path.join(scratchFolder(), "dem.tif"), dem));
}

const upload = (name, bytes) => server.call("PUT", `/api/terrain/${name}`, bytes);
const query = (sources) => `sources=${encodeURIComponent(JSON.stringify(sources))}`;
const heightOf = async (source, at = "20,50") =>
  SCHEMAS.Height.parse((await server.get(`/api/terrain/height?at=${at}&${query([source])}`)).json).heightM;
const listed = async (name, kind = "terrain") =>
  (await server.get(`/api/terrain?kind=${kind}`)).json.find((entry) => entry.name === name);
const folder = () => path.join(server.dataDir, "terrain");
const unfinished = () => (existsSync(folder()) ? readdirSync(folder()) : []).filter((name) => name.startsWith("."));

test("an uploaded DEM is listed, described and usable in a study under its source", async () => {
  const { status, json } = await upload("plain.tif", level(250));
  expect([status, json.source]).toEqual([201, "terrain/plain.tif"]);
  expect(SCHEMAS.TerrainEntry.parse(json).description.files[0].heightRangeM).toEqual([250, 250]);
  expect(await listed("plain.tif")).toEqual(json);
  const study = smallStudy({ terrain: { sources: [json.source] } }, { position: [20, 50] });
  expect((await server.post("/api/zones", study)).json.summary.radars[0].altitudeM).toBe(350);
  expect(await heightOf(json.source, "21,50")).toBeNull();

  const info = SCHEMAS.TerrainInfo.parse((await server.post("/api/terrain/info", { sources: [json.source] })).json);
  expect(info.bounds).toEqual([19.7975, 49.7975, 20.2025, 50.2025]);
  const command = await runCommand(["terrain", "info", path.join(folder(), "plain.tif"), "--json"]);
  expect(JSON.parse(command.stdout).bounds).toEqual(info.bounds);

  expect((await server.call("DELETE", "/api/terrain/plain.tif")).status).toBe(204);
  expect(await listed("plain.tif")).toBeUndefined();
  expect((await server.post("/api/zones", study)).error.message).toContain("does not exist");
  expect((await server.call("DELETE", "/api/terrain/plain.tif")).status).toBe(404);
});

test("a different file replaces another only when asked to, and then nothing of the old one is used", async () => {
  const study = smallStudy({ terrain: { sources: ["terrain/twice.tif"] } }, { position: [20, 50] });
  await upload("twice.tif", level(100));
  expect((await upload("twice.tif", level(100))).status).toBe(200);
  expect((await upload("twice.tif", level(200))).status).toBe(409);
  await server.post("/api/zones", study);
  expect(await heightOf("terrain/twice.tif")).toBe(100);
  expect((await upload("twice.tif?replace=true", level(200))).status).toBe(200);
  expect(await heightOf("terrain/twice.tif")).toBe(200);
  expect((await server.post("/api/zones", study)).json.summary.radars[0].altitudeM).toBe(300);
});

test("a file without a CRS is refused until one is given, which is then remembered", async () => {
  const bare = level(70, { 34735: undefined });
  expect((await upload("bare.tif", bare)).error.message).toMatch(/^bare.tif .*crs/i);
  const { json } = await upload("bare.tif?crs=EPSG:4326", bare);
  expect(json.source).toEqual({ path: "terrain/bare.tif", crs: "EPSG:4326" });
  expect((await listed("bare.tif")).source).toEqual(json.source);
  expect(await heightOf(json.source)).toBe(70);
});

test("an SRTM tile is placed by the name that it is uploaded under", async () => {
  const { json } = await upload("N44E005.hgt", Buffer.alloc(2 * 1201 ** 2).fill(Uint8Array.of(1, 44)));
  expect(await heightOf(json.source, "5.5,44.5")).toBe(300);
});

test("a refractivity map is told apart from the other, and land cover has its own folder", async () => {
  const map = (value) => `${`${value} `.repeat(241)}\n`.repeat(121);
  expect((await upload("a.txt?kind=refractivity", map(45))).json).toMatchObject({
    source: "refractivity/a.txt",
    key: "deltaNMap",
  });
  await upload("b.txt?kind=refractivity", map(325));
  expect((await listed("b.txt", "refractivity")).key).toBe("n0Map");
  expect((await upload("c.txt?kind=refractivity", "1 2 3")).status).toBe(400);
  expect((await upload("cover.tif?kind=land-cover", level(10))).json.source).toBe("land-cover/cover.tif");
  expect(await listed("cover.tif")).toBeUndefined();
});

test("an upload that is damaged, too large or broken off leaves nothing behind", async () => {
  expect((await upload("bad.tif", "words")).error.message).toContain("bad.tif is not a GeoTIFF");
  expect((await upload("bad.tif", level(1).subarray(0, 5000))).status).toBe(400);
  expect((await upload("bad.docx", level(1))).status).toBe(400);
  expect((await upload("bad.tif", Buffer.alloc(3_000_001))).status).toBe(413);
  const unannounced = await fetch(`${server.url}/api/terrain/bad.tif`, {
    method: "PUT",
    body: new Blob([Buffer.alloc(5e6)]).stream(),
    duplex: "half",
  });
  expect([unannounced.status, (await unannounced.json()).error.message]).toEqual([
    413,
    expect.stringContaining("3 MB"),
  ]);

  const broken = request(`${server.url}/api/terrain/bad.tif`, { method: "PUT" }).on("error", () => undefined);
  broken.write(level(1));
  await eventually(unfinished).toHaveLength(1);
  broken.destroy();
  await eventually(unfinished).toEqual([]);
  expect(await listed("bad.tif")).toBeUndefined();
});

test("a folder of tiles is listed as one source, and a broken file with its fault", async () => {
  server.put("terrain/tiles/a.tif", level(1));
  server.put("terrain/tiles/b.tif", level(2));
  server.put("terrain/broken.tif", "words");
  expect((await listed("tiles")).description.files).toHaveLength(2);
  expect((await listed("broken.tif")).fault).toContain("not a GeoTIFF");
  expect((await server.call("DELETE", "/api/terrain/tiles")).status).toBe(409);
});

test("relief is a PNG where there is terrain and nothing elsewhere, and browsing downloads nothing", async () => {
  const tile = (place, sources) => server.get(`/api/terrain/relief/${place}.png?${query(sources)}`);
  const [first, again] = [await tile("9/106/198", ["sample"]), await tile("9/106/198", ["sample"])];
  expect(first.bytes.toString("latin1", 1, 4)).toBe("PNG");
  expect(again.bytes.equals(first.bytes)).toBe(true);
  expect((await tile("9/10/198", ["sample"])).status).toBe(204);
  expect((await tile("1/5/0", ["sample"])).status).toBe(400);
  expect((await tile("9/106/198", "sample")).error.field).toBe("sources");

  expect((await tile("9/106/198", ["copernicus-90"])).status).toBe(204);
  expect(await heightOf("copernicus-30")).toBeNull();
  expect((await server.post("/api/terrain/info", { sources: ["copernicus-90"] })).json.extents).toEqual([
    [-180, -90, 180, 90],
  ]);
  expect(server.mirrorRequests).toEqual([]);
});

test("the basemap is cut to the bounds asked for", async () => {
  const { land } = SCHEMAS.Basemap.parse((await server.get("/api/basemap?bounds=79.5,5,83,10")).json);
  const latitudes = land.geometry.coordinates.flat(2).map(([, latitude]) => latitude);
  // Dondra Head, Sri Lanka's southern tip, is at 5.92° N.
  expect(Math.min(...latitudes)).toBeCloseTo(5.92, 1);
  expect(Math.max(...latitudes)).toBeLessThanOrEqual(10);
  expect((await server.get("/api/basemap?bounds=1,2,3")).error.field).toBe("bounds");
});
