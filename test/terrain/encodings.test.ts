import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openTerrain } from "../../terrain/open-terrain.js";
import { scratchFolder } from "../support/scratch.js";
import { compareWithGdal, gdal } from "./gdal.js";
import { ARC_3, dem, discWindow } from "./scenes.js";

const BOUNDS = [10, 48, 10.25, 48.1];
const hills = (lon, lat) => 300 + 400 * Math.sin(lon * 90) * Math.cos(lat * 130);
const holed = (lon, lat) => (lon < 10.06 && lat > 48.03 ? NaN : hills(lon, lat));
const TILES = "-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48";

function translate(context, source, options, name = "out.tif") {
  const file = path.join(scratchFolder(), name);
  gdal(context, "gdal_translate", [...options.split(" ").filter(Boolean), source, file]);
  return file;
}

test.for([
  "-co ENDIANNESS=BIG -co BLOCKYSIZE=1",
  "-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2",
  "-co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2",
  "-co COMPRESS=LZW -co PREDICTOR=3 -co BLOCKYSIZE=121",
  "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=2",
  `-ot Float64 -co COMPRESS=ZSTD -co PREDICTOR=3 ${TILES}`,
  "-ot Int32 -co COMPRESS=PACKBITS -co BIGTIFF=YES -co ENDIANNESS=BIG",
  `-ot Int16 -co COMPRESS=LZMA ${TILES}`,
  `-co COMPRESS=LERC ${TILES}`,
  "-ot Int16 -co COMPRESS=LERC_DEFLATE",
  `-co SPARSE_OK=YES ${TILES}`,
  "-ot Int16 -scale 0 100 0 1000 -a_scale 0.1 -a_offset 25",
  "-b 1 -b 1 -co COMPRESS=LZW -co PREDICTOR=2",
  `-b 1 -b 1 -co INTERLEAVE=BAND ${TILES}`,
  "-b 1 -b mask -colorinterp_2 alpha -a_nodata none -ot UInt16",
  "-mask mask,1 -a_nodata none -ot UInt16 --config GDAL_TIFF_INTERNAL_MASK YES",
  "-ot UInt16 -a_nodata 0 -co NBITS=12",
  "-of COG -co BLOCKSIZE=128 -mo AREA_OR_POINT=Area",
  "-a_ullr 10 48 10.25 48.1",
  "-a_ullr 350 48.1 350.25 48",
])("a GeoTIFF written with %s reads as in GDAL", async (options, context) => {
  const worst = await compareWithGdal(context, translate(context, dem(BOUNDS, holed, { nodata: -5000 }), options));
  expect(worst.cellM).toBeLessThan(0.001);
  expect(worst.heightM).toBeLessThan(0.1);
  expect(worst.positionM).toBeLessThan(0.01);
});

test.for([`-co SPARSE_OK=YES ${TILES}`, `-co COMPRESS=LERC_ZSTD ${TILES}`])(
  "gaps whose nodata is NaN stay gaps with %s",
  async (options, context) => {
    const terrain = await openTerrain([translate(context, dem(BOUNDS, holed, { nodata: NaN }), options)]);
    expect(await terrain.heightAt([10.01, 48.09])).toBeNull();
    expect(await terrain.heightAt([10.2, 48.05])).toBeCloseTo(hills(10.2, 48.05), 3);
  },
);

test("a big-endian file with the floating-point predictor, which GDAL itself misreads, is refused", async (context) => {
  const file = translate(context, dem(BOUNDS, hills), "-co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=3");
  await expect(openTerrain([file])).rejects.toThrow(/out.tif is big-endian with the floating-point predictor/);
});

test("a rotated grid is placed as GDAL places it", async (context) => {
  const matrix = [8e-4, 3e-4, 0, 10, 2e-4, -8e-4, 0, 48, 0, 0, 0, 0, 0, 0, 0, 1];
  const file = dem(BOUNDS, hills, { tags: { 33550: undefined, 33922: undefined, 34264: ["double", matrix] } });
  const worst = await compareWithGdal(context, file);
  expect(worst.heightM).toBeLessThan(0.1);
  expect(worst.positionM).toBeLessThan(0.01);
});

test.for([-32767, -32768, -9999, 32767, 65535, -3.4028234663852886e38, NaN])(
  "%d is a gap even when undeclared",
  async (mark) => {
    const terrain = await openTerrain([dem(BOUNDS, (lon) => (lon < 10.1 ? mark : 200))]);
    expect([await terrain.heightAt([10.05, 48.05]), await terrain.heightAt([10.2, 48.05])]).toEqual([null, 200]);
  },
);

test("a source's own nodata and unit override the file", async () => {
  const file = dem(BOUNDS, (lon) => (lon < 10.1 ? 0 : 1000));
  const terrain = await openTerrain([{ path: file, nodata: 0, heightUnit: "foot" }]);
  expect(await terrain.heightAt([10.05, 48.05])).toBeNull();
  expect(await terrain.heightAt([10.2, 48.05])).toBeCloseTo(304.8, 4);
});

test("a band's unit of feet is converted", async () => {
  const metadata = '<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">ft</Item></GDALMetadata>';
  const terrain = await openTerrain([dem(BOUNDS, () => 1000, { tags: { 42112: ["text", metadata] } })]);
  expect(await terrain.heightAt([10.2, 48.05])).toBeCloseTo(304.8, 4);
});

test("pictures are not taken for heights", async (context) => {
  const source = dem(BOUNDS, hills);
  await expect(openTerrain([translate(context, source, "-ot Byte -b 1 -b 1 -b 1")])).rejects.toThrow(/colour picture/);
  const shaded = await discWindow([translate(context, source, "-ot Byte -scale")], [10.1, 48.05], 1);
  expect(shaded.caveats).toMatchObject([{ effect: "may-understate", message: expect.stringMatching(/8-bit/) }]);
  const classes = translate(context, source, "-ot Byte -scale -co PHOTOMETRIC=PALETTE");
  await expect(discWindow([classes], [10.1, 48.05], 1)).rejects.toThrow(/colours or classes/);
});

test("SRTM tiles, plain or packed, and DTED agree in the south-west", async (context) => {
  const ground = (lon, lat) => Math.round(hills(lon, lat)) - 300;
  const source = dem([-66, -14, -65, -13], ground, { cellDeg: ARC_3 });
  const plain = translate(context, source, "-of SRTMHGT -ot Int16", "S14W066.hgt");
  const folder = scratchFolder();
  writeFileSync(path.join(folder, "s14w066.hgt.gz"), gzipSync(readFileSync(plain)));
  const zip = path.join(scratchFolder(), "renamed.zip");
  gdal(context, "gdal_translate", ["-of", "SRTMHGT", "-ot", "Int16", source, `/vsizip/${zip}/S14W066.hgt`]);
  const dted = translate(context, source, "-of DTED -ot Int16", "renamed.dt1");
  const places = [
    [-66, -14],
    [-65, -13],
    [-65.25, -13.1],
    [-65.9, -13.7],
    [-65.5, -13.5],
  ];
  expect(places.some((place) => ground(...place) < 0)).toBe(true);
  for (const file of [plain, folder, zip, dted]) {
    const terrain = await openTerrain([file]);
    for (const place of places) expect(await terrain.heightAt(place), file).toBe(ground(...place));
  }
});
