import { Command } from "commander";
import { PRODUCT } from "../analysis/scene/product.js";
import { from, wholeNumber } from "./option-helpers.js";
import { addSimulate } from "./simulate-options.js";

export function program(): Command {
  const root = new Command("radarzone")
    .description("Where a transmitter would interfere with a 15.4–17.3 GHz radar (ITU-R M.1730-2)")
    .version(PRODUCT.version)
    .showHelpAfterError("(radarzone --help lists the commands, and radarzone COMMAND --help their options)")
    .exitOverride();

  root
    .command("init")
    .description("write a study to start from, which runs on the built-in terrain")
    .argument("[file]", "the file to write", "study.json")
    .option("--template <kind>", "the kind of radar: land, ship or air")
    .option("--at <place>", 'where it is: a town, such as "Galle", or LON,LAT, such as --at=-104.6,37.4')
    .action(from(async () => (await import("./init.js")).initCommand));

  root
    .command("zones")
    .description("draw a study's exclusion zone, and write it as GeoJSON, GeoTIFF and CSV")
    .argument("<study>", "the study's JSON file")
    .requiredOption("--out <folder>", "where to write the results")
    .option("--report", "write report.html too")
    .option("--kml", "write zones.kml too, for Google Earth")
    .option("--kmz", "write zones.kmz too, for Google Earth, with the raster")
    .option("--gpkg", "write zones.gpkg too, a GeoPackage")
    .option("--shp", "write zones-shp.zip too, a set of Shapefiles")
    .option("--qgis", "write a QGIS style beside each raster")
    .option("--boundary <corners>", "write a boundary round the zone, with at most this many corners", wholeNumber)
    .option("--clip <land-or-file>", 'keep the zone and its boundary to "land", or to the polygons in a file')
    .option("--json", "print summary.json")
    .option("--threads <count>", "how many threads to use (default: one for each core)", wholeNumber)
    .option("--redis <url>", "have workers trace the rays, through this Redis (or set RADARZONE_REDIS)")
    .action(from(async () => (await import("./zones.js")).zonesCommand));

  root
    .command("separation")
    .description("tabulate the zone's range and area for each combination of some of the transmitter's values")
    .argument("<study>", "the study's JSON file")
    .option("--power-dbm <list>", "powers, such as --power-dbm=-10,0,10")
    .option("--height-m <list>", "heights above the surface; altitudes, if the transmitter flies")
    .option("--frequency-ghz <list>", "frequencies")
    .option("--off-axis-deg <list>", "how far the beam is kept from the radar, in azimuth")
    .option("--out <folder>", "where to write the table as JSON and CSV, and a report")
    .option("--json", "print JSON")
    .option("--threads <count>", "how many threads to use (default: one for each core)", wholeNumber)
    .action(from(async () => (await import("./separation.js")).separationCommand));
  root
    .command("audit")
    .description("check a study's zone against places traced on their own profiles; exits with 3 if it falls short")
    .argument("<study>", "the study's JSON file")
    .option("--places <count>", "how many places to trace, from 100 to 1000000 (default: 10000)", wholeNumber)
    .option("--seed <number>", "another seed chooses other places", wholeNumber)
    .option("--json", "print JSON")
    .option("--threads <count>", "how many threads to use (default: one for each core)", wholeNumber)
    .action(from(async () => (await import("./audit.js")).auditCommand));

  root
    .command("path")
    .description("show the link budget from one place to each radar")
    .argument("<study>", "the study's JSON file")
    .requiredOption("--at <lon,lat>", "where the transmitter stands, such as --at=-104.6,37.4")
    .option("--json", "print JSON")
    .option("--time-share", "add the share of the time over the limit, with weather, scan and hopping together")
    .option("--profile", "with --json, add each path's terrain profile")
    .action(from(async () => (await import("./path.js")).pathCommand));

  root
    .command("review")
    .description("judge a list of transmitters, singly and summed; exits with 3 unless all is a plain pass")
    .argument("<study>", "the study's JSON file")
    .argument("<sites>", "a CSV, xlsx or GeoJSON file of sites, or a register's folder or zip")
    .option("--layout <name-or-file>", "what the list's columns mean; a known register needs none")
    .option("--crs <crs>", "the CRS of the list's coordinates, if not WGS 84, such as EPSG:27700")
    .option("--out <folder>", "where to write the report, and the results as JSON, CSV and GeoJSON")
    .option("--case-reference <text>", "your own reference for the case, for the report")
    .option("--applicant <text>", "who applies, for the report")
    .option("--author <text>", "who writes the report")
    .option("--date <text>", "the report's date, as it should be printed")
    .option("--json", "print JSON")
    .option("--threads <count>", "how many threads to use (default: one for each core)", wholeNumber)
    .option("--redis <url>", "have workers trace the paths, through this Redis (or set RADARZONE_REDIS)")
    .action(from(async () => (await import("./review.js")).reviewCommand));

  root
    .command("sites")
    .description("show how a list of sites is read: each column's meaning, the first sites, and the rows left out")
    .argument("<list>", "a CSV, xlsx or GeoJSON file of sites, or a register's folder or zip")
    .option("--layout <name-or-file>", "what the list's columns mean; a known register needs none")
    .option("--crs <crs>", "the CRS of the list's coordinates, if not WGS 84, such as EPSG:27700")
    .option("--study <file>", "leave out the rows that cannot matter to this study's radars, as a review does")
    .option("--save-layout <file>", "write the layout that was used, to edit and give as --layout")
    .option("--json", "print JSON")
    .action(from(async () => (await import("./sites.js")).sitesCommand));

  addSimulate(root);
  root
    .command("systems")
    .description("show the radars of Table 1, with their noise, thresholds and assumptions")
    .argument("[number]", "one system, from 1 to 6")
    .option("--json", "print JSON")
    .action(from(async () => (await import("./systems.js")).systemsCommand));

  root
    .command("terrain")
    .description("look at elevation files")
    .command("info")
    .description("show each file's CRS, extent, cell size, height range and gaps")
    .argument("<sources...>", 'files, folders, or "sample"')
    .option("--crs <crs>", "the CRS of a file that has none, such as EPSG:21781")
    .option("--json", "print JSON")
    .action(from(async () => (await import("./terrain-info.js")).terrainInfoCommand));

  root
    .command("serve")
    .description("serve the map and the HTTP API")
    .option("--port <number>", "0 for any free port (default: 8730)")
    .option("--host <address>", "any but loopback needs a token (default: 127.0.0.1)")
    .option("--data <folder>", "for saved studies and terrain (default: radarzone-data)")
    .option("--token <token>", "what clients must send as a bearer token")
    .option("--threads <count>", "how many threads trace rays (default: one for each core)")
    .option("--redis <url>", "have workers trace the rays, through this Redis")
    .option("--public-url <url>", "the address at which users reach the server through a reverse proxy")
    .option("--map-style <url>", "the MapLibre style of the page's optional street map")
    .addHelpText("after", "\nEach option is also a variable, from RADARZONE_PORT (or PORT) to RADARZONE_MAP_STYLE.")
    .action(from(async () => (await import("./serve.js")).serveCommand));

  root
    .command("worker")
    .description("trace rays for servers and commands on other machines")
    .option("--redis <url>", "the Redis that they use, as redis://:PASSWORD@HOST:PORT (required)")
    .option("--data <folder>", "what the studies' terrain paths start from (default: radarzone-data)")
    .option("--threads <count>", "how many threads trace rays (default: one for each core)")
    .addHelpText("after", "\nEach option is also a variable: RADARZONE_REDIS, RADARZONE_DATA and RADARZONE_THREADS.")
    .action(from(async () => (await import("./worker.js")).workerCommand));

  return root;
}
