import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { filesIn } from "../../../server/http/store/multipart.js";
import { scratchFolder } from "../../support/scratch.js";
import { sharedServer } from "./client.js";

const server = sharedServer({ env: { RADARZONE_LIMITS: '{"uploadBytes": 100000}' } });

const PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';
const grid = (heightM, west = 20) =>
  `ncols 8\nnrows 8\nxllcorner ${west}\nyllcorner 50\ncellsize 0.01\n${`${heightM} `.repeat(64)}\n`;
const vrt = (source) =>
  `<VRTDataset rasterXSize="8" rasterYSize="8"><SRS>EPSG:4326</SRS><GeoTransform>20,0.01,0,50.08,0,-0.01</GeoTransform><VRTRasterBand dataType="Int16" band="1">${source}</VRTRasterBand></VRTDataset>`;
const vrtOf = (name) => vrt(`<SimpleSource><SourceFilename relativeToVRT="1">${name}</SourceFilename></SimpleSource>`);

function formOf(files) {
  const form = new FormData();
  for (const [name, content] of Array.isArray(files) ? files : Object.entries(files))
    form.append("files", new Blob([content]), name);
  return form;
}

async function putSet(name, files) {
  const response = await fetch(`${server.url}/api/terrain/sets/${name}`, { method: "PUT", body: formOf(files) });
  return { status: response.status, json: await response.json() };
}

const height = (source, at = "20.04,50.04") =>
  server.get(`/api/terrain/height?at=${at}&sources=${encodeURIComponent(JSON.stringify([source]))}`);
const stored = () => readdirSync(path.join(server.dataDir, "terrain"));

test("a set becomes one source, which can be sent again, replaced and removed", async () => {
  const files = { "a.asc": grid(100), "a.prj": PRJ, "b.asc": grid(200, 21), "b.prj": PRJ };
  const { status, json } = await putSet("tiles", files);
  expect([status, SCHEMAS.TerrainEntry.parse(json).source]).toEqual([201, "terrain/tiles"]);
  expect(json.description.files.map((file) => file.path)).toEqual(["terrain/tiles/a.asc", "terrain/tiles/b.asc"]);
  expect((await height(json.source, "21.04,50.04")).json.heightM).toBe(200);
  expect((await server.get("/api/terrain")).json).toEqual([json]);
  expect((await putSet("tiles", files)).status).toBe(200);
  const other = { "a.asc": grid(300), "a.prj": PRJ };
  expect((await putSet("tiles", other)).status).toBe(409);
  expect((await putSet("tiles?replace=true", other)).status).toBe(200);
  expect(readdirSync(path.join(server.dataDir, "terrain/tiles"))).not.toContain("b.asc");
  expect((await server.call("DELETE", "/api/terrain/tiles")).status).toBe(204);
  expect(stored()).toEqual([]);
});

test("a set that is refused says why, and leaves nothing behind", async () => {
  for (const [files, status, message] of [
    [{ "a.asc": grid(1) }, 400, /a.asc has no coordinate reference system/],
    [{ "a.prj": PRJ }, 400, /holds no terrain/],
    [{ "../a.asc": grid(1) }, 400, /not a plain file name/],
    [
      [
        ["a.asc", grid(1)],
        ["A.ASC", grid(2)],
      ],
      400,
      /Two files are named/,
    ],
    [{ "a.asc": grid(900), "a.prj": PRJ, "n.asc": grid(7), "n.prj": PRJ }, 400, /cover the same ground/],
    [{ "a.asc": Buffer.alloc(100_001) }, 413, /over the limit/],
  ]) {
    const answer = await putSet("bad", files);
    expect([answer.status, answer.json.error.message]).toEqual([status, expect.stringMatching(message)]);
  }
  expect((await server.call("PUT", "/api/terrain/sets/bad", "words")).error.message).toMatch(/multipart/);
  expect(stored()).toEqual([]);
});

test("a folder that was not uploaded is never replaced", async () => {
  server.put("terrain/own/notes.txt", "mine");
  expect((await putSet("own?replace=true", { "a.asc": grid(1), "a.prj": PRJ })).status).toBe(409);
});

test("one zip, or one grid with its CRS, is uploaded as a file", async () => {
  const archive = Buffer.from(zipSync({ "a.asc": Buffer.from(grid(150)), "a.prj": Buffer.from(PRJ) }));
  for (const [name, bytes] of [
    ["a.zip", archive],
    ["a.asc?crs=EPSG:4326", Buffer.from(grid(150))],
  ])
    expect((await height((await server.call("PUT", `/api/terrain/${name}`, bytes)).json.source)).json.heightM).toBe(
      150,
    );
});

test("no VRT, side file or zip leads outside the data folder", async () => {
  const outside = path.join(scratchFolder(), "outside.asc");
  writeFileSync(outside, grid(777));
  writeFileSync(`${outside}.prj`, PRJ);
  server.put("terrain/v/inside.asc", grid(555));
  const folder = path.join(server.dataDir, "terrain/v");
  const relative = path.relative(folder, outside);
  symlinkSync(outside, path.join(folder, "link.asc"));
  server.put("terrain/v/nested.vrt", vrtOf(relative));
  server.put("terrain/v/disguised.tif", vrtOf(relative));
  const answerTo = async (text, name) => {
    server.put(`terrain/v/${name}`, text);
    return height(`terrain/v/${name}`);
  };
  expect((await answerTo(vrtOf("inside.asc"), "good.vrt")).json.heightM).toBe(555);

  const raw = vrt(`<SourceFilename>${outside}</SourceFilename>`).replace(
    'band="1"',
    'band="1" subClass="VRTRawRasterBand"',
  );
  for (const [index, [text, message]] of [
    [vrtOf(outside), /is an absolute path/],
    [raw, /is an absolute path/],
    ...[relative, "link.asc", "nested.vrt", "disguised.tif"].map((name) => [
      vrtOf(name),
      /leads out of the data folder/,
    ]),
    ...[`/vsigzip/${outside}`, `${server.url}/a.tif`, `GTIFF_DIR:1:${outside}`].map((name) => [
      vrtOf(name),
      /not a plain file/,
    ]),
    // GDAL also takes the name as an attribute, which we do not look for. It finds no such file among its copies.
    [vrt(`<SimpleSource SourceFilename="${outside}"/>`), /cannot be read/],
  ].entries())
    expect((await answerTo(text, `${index}.vrt`)).error.message, text).toMatch(message);

  expect((await answerTo(vrtOf("loop.vrt"), "loop.vrt")).error.message).toMatch(/refers to itself/);
  symlinkSync(`${outside}.prj`, path.join(folder, "inside.prj"));
  expect((await height("terrain/v/inside.asc")).error.message).toMatch(/inside.prj.* leads out of the data folder/);
  for (const name of [outside, `../../../../../../..${outside}`]) {
    const archive = Buffer.from(zipSync({ "a.vrt": Buffer.from(vrtOf(name)) }));
    expect((await answerTo(archive, `${name.length}.zip`)).error.message).toMatch(/which is outside it/);
    expect((await putSet("out", { "a.vrt": vrtOf(name) })).json.error.message).toMatch(/absolute path|leads out/);
  }
});

test("a form's files come out whole wherever its bytes are cut, and a form that ends early is refused", async () => {
  const files = { "é.bin": "\r\n--\r\n\r\n--x", empty: "", "b.txt": "plain" };
  const sent = new Response(formOf(files));
  const bytes = Buffer.from(await sent.arrayBuffer());
  const read = async (whole, size) => {
    async function* pieces() {
      for (let at = 0; at < whole.length; at += size) yield await Promise.resolve(whole.subarray(at, at + size));
    }
    const found = {};
    for await (const { name, content } of filesIn(pieces(), sent.headers.get("content-type")!)) {
      found[name] = "";
      for await (const piece of content) found[name] += Buffer.from(piece).toString();
    }
    return found;
  };
  for (const size of [1, 7, 1000]) expect(await read(bytes, size)).toEqual(files);
  await expect(read(bytes.subarray(0, -20), 7)).rejects.toThrow(/ends before its last file/);
});
