import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { COMMAND, writeStudy } from "../support/command.js";
import { writeDem } from "../support/dem.js";
import { TRANSMITTER } from "../support/studies.js";
import { measure, run } from "./process.js";
import { zones } from "./zones.js";

const studyOn = (file: string, position: number[]) => ({
  terrain: { sources: [file] },
  radars: [{ system: 5, position, heightM: 100 }],
  transmitter: TRANSMITTER,
  area: { radiusKm: 5 },
});

/** 100 000 × 100 000 cells of 0.9″, whose absent blocks are 0 m. */
export function onSparseDem(cwd: string) {
  const options = "-ot Float32 -a_srs EPSG:4326 -a_ullr 10 55 35 30 -co TILED=YES -co SPARSE_OK=YES -co BIGTIFF=YES";
  run("gdal_create", [..."-outsize 100000 100000".split(" "), ...options.split(" "), "sparse.tif"], cwd);
  return zones(studyOn("sparse.tif", [20, 47]), cwd, 3);
}

/** The slowest refusal of a study on a damaged DEM, with the heap held to 64 MB. */
export function onDamagedDems(cwd: string) {
  const dem = (name: string, tags = {}) =>
    writeDem(path.join(cwd, name), { bounds: [19.9, 46.9, 20.1, 47.1], cellDeg: 0.001, heightAt: () => 300, tags });
  const cut = dem("cut.tif");
  writeFileSync(cut, readFileSync(cut).subarray(0, 50_000));
  const [huge, million] = [
    ["long", [4e9]],
    ["long", [1e6]],
  ];
  const files = [
    cut,
    dem("huge.tif", { 256: huge, 257: huge }),
    dem("one-strip.tif", { 256: million, 257: million, 278: million, 259: ["short", [8]] }),
    dem("not-deflate.tif", { 259: ["short", [8]] }),
  ];
  const results = files.map((file) => {
    const args = [
      "--max-old-space-size=64",
      COMMAND,
      "zones",
      writeStudy(cwd, studyOn(file, [20, 47])),
      "--out",
      "out",
    ];
    return measure(process.execPath, args, cwd, 3, 2);
  });
  return results.reduce((a, b) => (b.seconds > a.seconds ? b : a));
}
