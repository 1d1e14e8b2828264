import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadStudy } from "../../../server/study/load-study.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { readStudyFile } from "../../../server/study/read-study.js";
import { InputError } from "../../../terrain/input-error.js";
import { scratchFolder } from "../../support/scratch.js";
import { AREA, feature, FLIGHT, GPX, LINK, MSI, onRoute, studyWith } from "./studies.js";

const WITH_FILES = {
  terrain: { sources: ["sample", { path: "dem" }], zones: "zones.json", landCover: { sources: ["cover.tif"] } },
  radars: [
    { system: 6, route: "flight.gpx" },
    { system: 3, operatingArea: "zones.json", antenna: { file: "panel.msi", gainDbi: 20 } },
  ],
  transmitter: { ...LINK, antenna: { pattern: "file", file: "panel.msi" }, azimuthDeg: 10 },
  propagation: { deltaNMap: "DN50.TXT", n0Map: "N050.TXT" },
};

function folderWith(study) {
  const folder = scratchFolder();
  const files = {
    "study.json": study,
    "flight.gpx": GPX,
    "panel.msi": MSI,
    "zones.json": JSON.stringify(feature(AREA, { zone: "sea" })),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}

const readContent = (content) => readStudyFile(path.join(folderWith(content), "study.json"));

test("a study's small files are read into it, from its own folder, and its large ones stay paths", async () => {
  const { study, baseDir } = await readContent(JSON.stringify(WITH_FILES));
  expect(study).toMatchObject({
    terrain: { sources: ["sample", { path: "dem" }], zones: { features: [{ geometry: AREA }] } },
    radars: [{ route: FLIGHT }, { operatingArea: AREA, antenna: { pattern: "file", gainDbi: 20 } }],
    transmitter: { antenna: { pattern: "file", name: "Panel 15", gainDbi: 17.15 } },
    propagation: WITH_FILES.propagation,
  });
  expect(JSON.stringify(study)).not.toContain(baseDir);
  expect(parseStudy(JSON.parse(JSON.stringify(study)))).toStrictEqual(study);
});

test.each([
  ["zones.json", "terrain.zones"],
  ["flight.gpx", "radars[0].route"],
  ["panel.msi", "radars[1].antenna.file"],
  ["dem", "terrain.sources[1]"],
  ["cover.tif", "terrain.landCover.sources[0]"],
  ["DN50.TXT", "propagation.deltaNMap"],
  ["N050.TXT", "propagation.n0Map"],
])("resolvePath can refuse %s, and the fault names %s", async (refused, field) => {
  const folder = folderWith("");
  const resolvePath = (name) => {
    if (name === refused || name === "sample") throw new InputError("not allowed");
    return path.join(folder, name);
  };
  await expect(loadStudy(WITH_FILES, { resolvePath })).rejects.toThrow(`${field}: not allowed`);
});

test("loading leaves its input as it was", async () => {
  const input = structuredClone(WITH_FILES);
  await loadStudy(input, { baseDir: folderWith("") });
  expect(input).toEqual(WITH_FILES);
});

test("a file that is absent is named as the study wrote it", async () => {
  await expect(readContent(JSON.stringify(onRoute("lost.gpx")))).rejects.toThrow(
    /^radars\[0\]\.route: lost\.gpx: there is no such file/,
  );
  await expect(readStudyFile(scratchFolder())).rejects.toThrow(/this is a folder/);
});

const TEXT = JSON.stringify({ name: "Málaga", ...studyWith() }, null, 2);

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${TEXT.replaceAll("\n", "\r\n")}`],
  ["Windows-1252", Buffer.from(TEXT, "latin1")],
  ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
])("a study saved with %s reads the same", async (_, content) => {
  expect((await readContent(content)).study).toEqual(parseStudy(JSON.parse(TEXT)));
});

test.each([
  [Buffer.from(`\xef\xbb\xbf${TEXT}`, "latin1"), /line 2: .*save the file as UTF-8/],
  ['{\n"name": "a",\n}', /line 3, column 1: remove the comma/],
  ['{"name": "a",\n"name": "b"}', /"name" is already given on line 1/],
  ['{"criterionDb": -6,5}', /decimals with a point/],
  ['{"name": "C:\\dem"}', /backslash/],
  [" \n", /is empty/],
])("a fault in the JSON is placed and explained (%#)", async (content, message) => {
  await expect(readContent(content)).rejects.toThrow(message);
});
