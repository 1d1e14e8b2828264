import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runSites } from "../../../../server/index.js";
import { scratchFolder } from "../../../support/scratch.js";
import { OPEN_OCEAN, TRANSMITTER } from "../../../support/studies.js";

test("a long list loses only the rows that cannot matter, however its file is cut into pieces", async () => {
  const [lon, lat] = OPEN_OCEAN;
  const study = { radars: [{ system: 3, position: OPEN_OCEAN }], transmitter: TRANSMITTER };
  const kinds = [
    ["in band", 1, 16, 20], // 111 km off: about 156 dB of free space, against a main beam of 43 dBi
    ["strong and near", 0.002, 8, 80],
    ["other band", 1, 8, 0],
    ["faint", 5, 16, -50],
    ["far", 15, 16, 20],
  ];
  const rows = Array.from({ length: 15_000 }, (_, index) => {
    const [name, northDeg, frequencyGhz, powerDbm] = kinds[index % 5];
    return `"${name}, ${"é".repeat(40)}",existing,${lon},${lat + northDeg},${frequencyGhz},${powerDbm}\n`;
  });
  const file = path.join(scratchFolder(), "register.csv");
  writeFileSync(file, `name,status,lon,lat,frequency_ghz,power_dbm\n${rows.join("")}`);
  const list = await runSites(file, { study });
  expect(list.leftOut.map(({ reason, count }) => `${count} ${reason}`)).toEqual([
    "3000 frequency",
    "3000 distance",
    "3000 too-far",
  ]);
  expect(list.sites.map(({ name }) => name.split(",")[0])).toEqual(
    Array(3000).fill(["in band", "strong and near"]).flat(),
  );
});
