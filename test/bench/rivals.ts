import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { isInstalled, measure, run } from "./process.js";

const tilesIn = (terrain: string) => readdirSync(terrain).filter((name) => name.endsWith(".tif"));

/** Converts the tiles, which is not counted, and gives a function that times Longley-Rice on one thread. */
export function splat(terrain: string, cwd: string) {
  if (!isInstalled("splat") || !isInstalled("gdal_translate")) return undefined;
  for (const name of tilesIn(terrain)) {
    const tile = `${name.slice(0, 3)}${name.slice(4, 8)}`.toUpperCase() + ".hgt";
    run("gdal_translate", ["-q", "-of", "SRTMHGT", path.join(terrain, name), tile], cwd);
    run("srtm2sdf", ["-d", "/dev/null", tile], cwd);
  }
  // Its longitudes are west-positive. Then the ground, the air, 16 000 MHz, the climate, vertical, 50 % and 10 %.
  writeFileSync(path.join(cwd, "site.qth"), "site\n7.3\n279.8\n100m\n");
  writeFileSync(path.join(cwd, "site.lrp"), "15\n0.005\n301\n16000\n5\n1\n0.5\n0.1\n");
  return () => measure("splat", "-t site -L 30 -R 100 -metric -olditm -o map.ppm -ngs".split(" "), cwd, 1);
}

/** Visibility alone. Warping the tiles to 100 m cells for it is not counted. */
export function viewshed(terrain: string, cwd: string) {
  if (!isInstalled("gdal_viewshed")) return undefined;
  const warp = [
    "-q",
    "-t_srs",
    "+proj=aeqd +lon_0=80.2 +lat_0=7.3 +datum=WGS84",
    ..."-te -100050 -100050 100050 100050 -tr 100 100 -r bilinear -dstnodata None".split(" "),
  ];
  run("gdalwarp", [...warp, ...tilesIn(terrain).map((name) => path.join(terrain, name)), "dem.tif"], cwd);
  return measure(
    "gdal_viewshed",
    "-q -ox 0 -oy 0 -oz 100 -tz 30 -md 100000 -cc 0.713 dem.tif view.tif".split(" "),
    cwd,
    5,
  );
}
