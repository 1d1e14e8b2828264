import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readRefractivityMap } from "../../terrain/refractivity.js";
import { scratchFolder } from "../support/scratch.js";

// Linear on each side of 180°, and continuous at 0°.
const deltaN = (lonEast, lat) => 40 + lat / 10 + Math.abs(lonEast - 180) / 12;
const ROWS = Array.from({ length: 121 }, (_, row) =>
  Array.from({ length: 241 }, (_, column) => deltaN(column * 1.5, 90 - row * 1.5).toFixed(3)).join("   "),
);

function saved(content) {
  const file = path.join(scratchFolder(), "DN50.TXT");
  writeFileSync(file, content);
  return file;
}

test.for([
  ["plain", ROWS.join("\n")],
  ["from Windows", `\ufeff ${ROWS.join(" \r\n ")}\r\n\r\n`],
  ["in UTF-16", Buffer.from(`\ufeff${ROWS.join("\r\n")}`, "utf16le")],
])("a map, %s, is read bilinearly from 90° N and eastward from 0°", async ([, content]) => {
  const at = await readRefractivityMap(saved(content));
  for (const [lon, lat] of [
    [0, 90],
    [10.3, 47.7],
    [-104.8, 37.5],
    [-0.2, -33],
    [180, -90],
    [200, 1],
  ])
    expect(at([lon, lat])).toBeCloseTo(deltaN((lon + 360) % 360, lat), 9);
});

test("a map of the wrong shape or kind is refused, with the line", async () => {
  const read = (rows, options?) => readRefractivityMap(saved(rows.join("\n")), options);
  await expect(read(ROWS.slice(1))).rejects.toThrow(/DN50.TXT has 120 rows/);
  await expect(read(ROWS.with(4, "1 2 3"))).rejects.toThrow(/3 numbers on line 5/);
  await expect(read(ROWS.with(6, ROWS[6].replace(".", ",")))).rejects.toThrow(/"63,100" on line 7/);
  await expect(read(ROWS, { quantity: "n0" })).rejects.toThrow(/is it N050.TXT\?/);
});
