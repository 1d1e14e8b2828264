// A review's time against the length of its list, whole process. After a build: node --import tsx test/bench/review.ts

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { destination } from "../../terrain/geodesy.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { seededRandom } from "../support/random.js";

const DATA = process.env.RADARZONE_REFERENCE_DATA ?? path.join(import.meta.dirname, "../../../shared/data");
const TERRAIN = path.resolve(DATA, "terrain/sri-lanka");
const POSITION = [80.35, 7.6] as const;

/** Fixed links spread evenly over 100 km around the radar, on 17 channels, a quarter of them existing. */
export function linksCsv(count: number) {
  const random = seededRandom(count);
  const rows = Array.from({ length: count }, (_, index) => {
    const [longitude, latitude] = destination(POSITION, 360 * random(), 100 * Math.sqrt(random()));
    const place = `${longitude.toFixed(5)},${latitude.toFixed(5)},${10 + Math.round(40 * random())}`;
    const signal = `${15_730 + 28 * Math.floor(17 * random())},${Math.round(20 * random())},${7 * 2 ** Math.floor(3 * random())}`;
    return `Link ${index + 1},${index % 4 === 0 ? "existing" : "applied-for"},${place},${signal},${Math.round(360 * random())}`;
  });
  return `name,status,longitude,latitude,height_m,frequency_mhz,power_dbm,bandwidth_mhz,azimuth_deg\n${rows.join("\n")}\n`;
}

export function linksStudy(radar: object = { system: 5 }) {
  return {
    terrain: { sources: [TERRAIN] },
    radars: [{ position: POSITION, ...radar }],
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

/** The seconds that `review --json` takes for each count of sites, remedies included; undefined without the terrain. */
export async function benchReview({ counts = [1000, 10_000, 100_000] } = {}) {
  if (!existsSync(TERRAIN)) return undefined;
  const folder = mkdtempSync(path.join(tmpdir(), "radarzone-bench-"));
  try {
    const study = writeStudy(folder, linksStudy());
    return counts.map((sites) => {
      const list = path.join(folder, "sites.csv");
      writeFileSync(list, linksCsv(sites));
      const began = performance.now();
      try {
        execFileSync(process.execPath, [COMMAND, "review", study, list, "--json"], {
          stdio: ["ignore", "ignore", "pipe"],
        });
      } catch (error) {
        if (error.status !== 3) throw error;
      }
      return { sites, seconds: Math.round((performance.now() - began) / 10) / 100 };
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === import.meta.filename) console.table(await benchReview());
