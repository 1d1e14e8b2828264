import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { listZipBytes, unpackEntries } from "../../terrain/formats/zip.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { scratchFolder } from "../support/scratch.js";
import { dem } from "./scenes.js";

const unpackZip = (bytes, name, mostBytes) => unpackEntries(listZipBytes(bytes, name), name, mostBytes);
const zip = (files) => Buffer.from(zipSync(files));

/** The same archive, with a false unpacked size for each of its files. */
function claiming(archive, bytes) {
  const copy = Buffer.from(archive);
  for (let at = -1; (at = copy.indexOf("PK\x01\x02", at + 1, "latin1")) >= 0;) copy.writeUInt32LE(bytes, at + 24);
  return copy;
}

function opening(archive) {
  const [baseDir, cacheDir] = [scratchFolder(), scratchFolder()];
  writeFileSync(path.join(baseDir, "dem.zip"), archive);
  const kept = () => (existsSync(path.join(cacheDir, "unpacked")) ? readdirSync(path.join(cacheDir, "unpacked")) : []);
  return { terrain: openTerrain(["dem.zip"], { baseDir, cacheDir }), kept };
}

test("a zip gives its files, without folders and hidden ones, up to the limit and no further", () => {
  const archive = zip({
    a: { "b.txt": Buffer.from("hello") },
    "__MACOSX/b": Buffer.alloc(9),
    "c.txt": Buffer.alloc(5),
  });
  expect(unpackZip(archive, "x.zip", 10).map(({ name, bytes }) => [name, [...bytes]])).toEqual([
    ["a/b.txt", [104, 101, 108, 108, 111]],
    ["c.txt", [0, 0, 0, 0, 0]],
  ]);
  expect(() => unpackZip(archive, "x.zip", 9)).toThrow(/^x.zip unpacks to more than/);
});

test("a zip that holds more than it claims is refused, and leaves nothing in the cache", async () => {
  const archive = claiming(zip({ "a.tif": Buffer.alloc(3e6) }), 5000);
  expect(() => unpackZip(archive, "x.zip", 1e4)).toThrow(/^x.zip is damaged/);
  const { terrain, kept } = opening(archive);
  await expect(terrain).rejects.toThrow(/^dem.zip is damaged.*wrong size/);
  expect(kept()).toEqual([]);
});

test("a small zip may not unpack to over 256 MB, nor may the zips within it", async () => {
  const large = claiming(zip({ "a.tif": Buffer.alloc(9), "b.tif": Buffer.alloc(9) }), 130e6);
  for (const archive of [large, zip({ "inner.zip": large })])
    await expect(opening(archive).terrain).rejects.toThrow(/^dem.zip unpacks to more than 256 MB/);
  const deep = zip({ "1.zip": zip({ "2.zip": zip({ "a.tif": Buffer.alloc(9) }) }) });
  await expect(opening(deep).terrain).rejects.toThrow(/zips within zips/);
});

test("a zip of too many files is refused", () => {
  const files = Object.fromEntries(Array.from({ length: 10_001 }, (_, i) => [`f${i}`, new Uint8Array()]));
  expect(() => unpackZip(zipSync(files, { level: 0 }), "x.zip", 1e9)).toThrow(/over 10000 files/);
});

test.for(["../a.tif", "a/../../b.tif", "/a.tif", "..\\a.tif", "C:/a.tif"])(
  "the path %s in a zip is refused",
  (name) => {
    expect(() => unpackZip(zip({ [name]: Buffer.alloc(1) }), "x.zip", 9)).toThrow(/leads out of it/);
  },
);

test("a zip of zips of tiles is one source", async () => {
  const tile = (west, heightM) => readFileSync(dem([west, 47, west + 0.02, 47.02], () => heightM));
  const { terrain } = opening(zip({ "a/1.zip": zip({ "1.tif": tile(20, 100) }), "2.tif": tile(21, 200) }));
  const { heightAt } = await terrain;
  expect([await heightAt([20.01, 47.01]), await heightAt([21.01, 47.01])]).toEqual([100, 200]);
});
