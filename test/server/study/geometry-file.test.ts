import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseGeometryFile } from "../../../server/study/load-study.js";
import { InputError } from "../../../terrain/input-error.js";
import { AREA, collection, feature, FLIGHT, GPX, TRACK } from "./studies.js";

const read = (content, kind = "route") => parseGeometryFile(Buffer.from(content), "given", kind as "route");
const kml = (...placemarks) =>
  `<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2"><Document><Folder>${placemarks.map((inside) => `<Placemark>${inside}</Placemark>`).join("")}</Folder></Document></kml>`;
const path = (mode, coordinates = "\n\t80,6,3000\n\t80.5, 6.25, 4500.5\n") =>
  kml(
    `<LineString>${mode && `<altitudeMode>${mode}</altitudeMode>`}<coordinates>${coordinates}</coordinates></LineString>`,
  );
const ring = (coordinates) => `<LinearRing><coordinates>${coordinates}</coordinates></LinearRing>`;
const OUTER = `<outerBoundaryIs>${ring("80,6,0 81,6,0 81,7,0 80,6,0")}</outerBoundaryIs>`;

test.each([
  ["a GeoJSON collection", JSON.stringify(collection(feature(FLIGHT)))],
  ["a GPX track in segments", GPX],
  ["a GPX route", GPX.replace(/<\/?trkseg>/g, "").replaceAll("trk", "rte")],
  ["GPX in UTF-16", Buffer.from(`\uFEFF${GPX}`, "utf16le")],
  ["GPX in a code page", Buffer.from(GPX.replace("UTF-8", "ISO-8859-1"), "latin1")],
  ["GPX after an empty line", `\r\n${GPX}`],
  ["KML with absolute altitudes", path("absolute")],
  [
    "a KML track",
    kml(
      "<gx:Track><altitudeMode>absolute</altitudeMode><gx:coord>80 6 3000</gx:coord><gx:coord>80.5 6.25 4500.5</gx:coord></gx:Track>",
    ),
  ],
  ["KMZ", zipSync({ "files/other.kml": Buffer.from(path("")), "doc.kml": Buffer.from(path("absolute")) })],
])("%s gives the same flight", async (_, content) => {
  expect((await read(content)).coordinates).toEqual(FLIGHT.coordinates);
});

test.each(["", "clampToGround", "relativeToGround"])(
  "KML in the mode %j has no altitudes above sea level",
  async (mode) => {
    expect(await read(path(mode))).toEqual(TRACK);
  },
);

test("a KML polygon keeps its hole, and a closed line is an area too", async () => {
  const hole = `<innerBoundaryIs>${ring("80.7,6.1 80.9,6.1 80.9,6.3 80.7,6.1")}</innerBoundaryIs>`;
  const { coordinates } = await read(kml(`<Polygon>${hole}${OUTER}</Polygon>`), "operatingArea");
  expect(coordinates).toEqual([
    AREA.coordinates[0],
    [
      [80.7, 6.1],
      [80.9, 6.1],
      [80.9, 6.3],
      [80.7, 6.1],
    ],
  ]);
  expect(await read(path("", "80,6 81,6 81,7 80,6"), "operatingArea")).toEqual(AREA);
});

test("zones come from a property, or from a KML placemark's data or name, in their order", async () => {
  const expected = collection(feature(AREA, { zone: "sea" }), feature(AREA, { zone: "inland" }));
  const data = '<name>Lake</name><ExtendedData><Data name="zone"><value>inland</value></Data></ExtendedData>';
  expect(
    await read(kml(`<name>Sea</name><Polygon>${OUTER}</Polygon>`, `${data}<Polygon>${OUTER}</Polygon>`), "zones"),
  ).toEqual(expected);
  const multi = { type: "MultiPolygon", coordinates: [AREA.coordinates] };
  expect(
    await read(
      JSON.stringify(collection(feature(multi, { ZONE: "Sea", id: 1 }), feature(AREA, { zone: "inland" }))),
      "zones",
    ),
  ).toEqual(expected);
});

test.each([
  ["", /given is empty/],
  ["80;6\n81;7", /not GeoJSON, GPX, KML or KMZ/],
  [Buffer.from('\xef\xbb\xbf{"name": "\x95\\"}', "latin1"), /save the file as UTF-8/],
  ["// by hand\n{}", /no comments/],
  ["<html></html>", /neither GPX nor KML/],
  [GPX.slice(0, -20), /given: line \d is not well-formed/],
  [GPX.replace('"6.25"', '"6,25"'), /"lat" of point 2 is "6,25"/],
  [GPX.replace('lat="6" ', ""), /"lat" of point 1 is missing/],
  [GPX.replace(/<trk>[^]*<\/trk>/, ""), /holds no line/],
  [path("", "80,5,6,25 81,5,7,25"), /point 1 .*decimal points/],
  [`<kml>${"<a>".repeat(50000)}${"</a>".repeat(50000)}</kml>`, /nested too deeply/],
  [zipSync({ "route.dxf": new Uint8Array(9) }), /no KML file/],
  [zipSync({ "doc.kml": Buffer.from(path("")) }).slice(0, 60), /damaged or cut short/],
])("a faulty file is refused with its cause (%#)", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
  await expect(read(content)).rejects.toBeInstanceOf(InputError);
});
