import { writeFileSync } from "node:fs";
import path from "node:path";
import { destination } from "../../terrain/geodesy.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { seededRandom } from "../support/random.js";
import { TRANSMITTER } from "../support/studies.js";
import { measure } from "./process.js";

const POSITION = [80.35, 7.6] as const;

/** Fixed links spread evenly over 100 km around the radar, on 17 channels, a quarter of them existing. */
function linksCsv(count: number) {
  const random = seededRandom(count);
  const rows = Array.from({ length: count }, (_, index) => {
    const [longitude, latitude] = destination(POSITION, 360 * random(), 100 * Math.sqrt(random()));
    const place = `${longitude.toFixed(5)},${latitude.toFixed(5)},${10 + Math.round(40 * random())}`;
    const signal = `${15_730 + 28 * Math.floor(17 * random())},${Math.round(20 * random())},${7 * 2 ** Math.floor(3 * random())}`;
    return `Link ${index + 1},${index % 4 === 0 ? "existing" : "applied-for"},${place},${signal},${Math.round(360 * random())}`;
  });
  return `name,status,longitude,latitude,height_m,frequency_mhz,power_dbm,bandwidth_mhz,azimuth_deg\n${rows.join("\n")}\n`;
}

function linksStudy(terrain: string, radar: object) {
  return {
    terrain: { sources: [terrain] },
    radars: [radar],
    transmitter: {
      frequencyGhz: 16,
      powerDbm: 10,
      bandwidthMhz: 28,
      heightM: 30,
      antenna: { pattern: "f699", gainDbi: 37 },
      elevationDeg: 0,
    },
  };
}

/** `review --json`, remedies included. Each of these lists fails, which is exit status 3. */
export function review(terrain: string, cwd: string, sites: number, radar: object = { system: 5, position: POSITION }) {
  writeFileSync(path.join(cwd, "sites.csv"), linksCsv(sites));
  const study = writeStudy(cwd, linksStudy(terrain, radar));
  return measure(process.execPath, [COMMAND, "review", study, "sites.csv", "--json"], cwd, sites > 10_000 ? 1 : 3, 3);
}

/** Writes a study and its list, and gives the arguments of their review. Each list here fails, which is exit status 3. */
function reviewArguments(cwd: string, study: object, headings: string, rows: string[]) {
  writeFileSync(path.join(cwd, "sites.csv"), `${headings}\n${rows.join("\n")}\n`);
  return ["review", writeStudy(cwd, study), "sites.csv", "--json"];
}

const SHIP = [79, 7] as const;

/** Applications of −5 dBm, spread evenly over 30 km around System 3 at sea and over its tuning range. */
export function crowdedReview(terrain: string, cwd: string, sites = 10_000) {
  const random = seededRandom(sites);
  const rows = Array.from({ length: sites }, (_, index) => {
    const [longitude, latitude] = destination(SHIP, 360 * random(), 30 * Math.sqrt(random()));
    return `Site ${index + 1},${longitude.toFixed(5)},${latitude.toFixed(5)},${(15_700 + 1600 * random()).toFixed(2)},-5`;
  });
  const study = { terrain: { sources: [terrain] }, radars: [{ system: 3, position: SHIP }], transmitter: TRANSMITTER };
  return reviewArguments(cwd, study, "name,longitude,latitude,frequency_mhz,power_dbm", rows);
}

/** Links 10 to 80 km inland from the coast that a ship patrols, on 17 channels, a quarter of them existing. */
export function patrolReview(terrain: string, cwd: string, sites = 300) {
  const random = seededRandom(sites);
  const rows = Array.from({ length: sites }, (_, index) => {
    const latitude = 6.4 + 1.1 * random();
    const longitude = 79.95 + 0.25 * Math.max(0, 7 - latitude) + 0.6 * random();
    const place = `${longitude.toFixed(5)},${latitude.toFixed(5)},${10 + Math.round(40 * random())}`;
    const signal = `${16_276 + 28 * Math.floor(17 * random())},${Math.round(360 * random())}`;
    return `Link ${index + 1},${index % 4 === 0 ? "existing" : "applied-for"},${place},${signal}`;
  });
  const coordinates = [
    [79.6, 7.4],
    [79.65, 6.93],
    [79.8, 6.3],
  ];
  const study = {
    terrain: { sources: [terrain] },
    radars: [{ name: "Ship", system: 3, heightM: 30, route: { type: "LineString", coordinates } }],
    transmitter: {
      frequencyGhz: 16.5,
      powerDbm: 20,
      bandwidthMhz: 28,
      heightM: 30,
      antenna: { pattern: "f699", gainDbi: 37, diameterM: 0.6 },
    },
  };
  return reviewArguments(cwd, study, "name,status,longitude,latitude,height_m,frequency_mhz,azimuth_deg", rows);
}
