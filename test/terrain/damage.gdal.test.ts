// Damage to a file's keys makes its CRS an uncommon one, which starts GDAL.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../terrain/input-error.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { seededRandom } from "../support/random.js";
import { scratchFolder } from "../support/scratch.js";
import { describeOne, gdal } from "./gdal.js";
import { dem } from "./scenes.js";

const BOUNDS = [20, 47, 20.04, 47.04];
const hills = (lon, lat) => Math.round(500 + 200 * Math.sin(lon * 300) * Math.cos(lat * 200));

test.for(["NONE", "DEFLATE", "LZW", "ZSTD", "LERC", "PACKBITS", "LZMA"])(
  "with %s, any cut is refused, and random damage never crashes",
  async (compression, context) => {
    const file = path.join(scratchFolder(), "dem.tif");
    gdal(context, "gdal_translate", [
      "-ot",
      "Int16",
      "-co",
      `COMPRESS=${compression}`,
      "-co",
      "BLOCKYSIZE=8",
      dem(BOUNDS, hills),
      file,
    ]);
    const whole = readFileSync(file);
    const intact = await describeOne(file);
    const random = seededRandom(7);
    for (let trial = 0; trial < 20; trial++) {
      writeFileSync(file, whole.subarray(0, Math.floor(random() * whole.length)));
      await expect(openTerrain([file])).rejects.toThrow(InputError);
    }
    for (let trial = 0; trial < 100; trial++) {
      const damaged = Buffer.from(whole);
      for (let i = 0; i < 3; i++) damaged[Math.floor(random() ** 3 * whole.length)] = random() * 256;
      writeFileSync(file, damaged);
      await describeOne(file).catch((error) => expect(error).toBeInstanceOf(InputError));
    }
    // A decoder that failed must still serve the next file.
    writeFileSync(file, whole);
    expect(await describeOne(file)).toEqual(intact);
  },
);
