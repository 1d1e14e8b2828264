import type { Command } from "commander";
import { from, wholeNumber } from "./option-helpers.js";

export function addSimulate(root: Command): void {
  root
    .command("simulate")
    .description("study a whole network statistically; exits with 3 unless every radar passes")
    .argument("<study>", "the study's JSON file, with a deployment or sites")
    .argument("[sites]", "a CSV, xlsx or GeoJSON file of sites, or a register's folder or zip")
    .option("--layout <name-or-file>", "what the list's columns mean; a known register needs none")
    .option("--crs <crs>", "the CRS of the list's coordinates, if not WGS 84, such as EPSG:27700")
    .option("--out <folder>", "where to write the report, the curves, the map of sources and the zone")
    .option("--boundary <corners>", "write a boundary round each zone, with at most this many corners", wholeNumber)
    .option("--kml", "write zones.kml too, for Google Earth")
    .option("--kmz", "write zones.kmz too, for Google Earth, with the map of sources")
    .option("--gpkg", "write zones.gpkg too, a GeoPackage")
    .option("--shp", "write zones-shp.zip too, a set of Shapefiles")
    .option("--clip <land-or-file>", 'keep the zone and its boundary to "land", or to the polygons in a file')
    .option("--json", "print JSON")
    .option("--threads <count>", "how many threads to use (default: one for each core)", wholeNumber)
    .option("--redis <url>", "have workers do the work, through this Redis (or set RADARZONE_REDIS)")
    .action(from(async () => (await import("./simulate.js")).simulateCommand));
}
