import { writeFileSync } from "node:fs";
import path from "node:path";
import { destination } from "../../terrain/geodesy.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { seededRandom } from "../support/random.js";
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
