import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { kmlOf } from "../../../server/export/kml.js";
import { geometryOf } from "../../../server/analysis/contours/outline.js";
import { ZONE_FILES } from "../../../server/export/zone-files.js";
import { outsideTool } from "../../support/outside.js";
import { scratchFolder } from "../../support/scratch.js";
import { TRANSMITTER } from "../../support/studies.js";
import { expectInert, hillyStudy, hostileStudy, oceanStudy, SHOWN_NAMES, zonesOf } from "./report-support.js";

/** The features as GDAL reads them. */
function readByGdal(context, kml: string, ...options: string[]) {
  const file = path.join(scratchFolder(), "zones.kml");
  writeFileSync(file, kml);
  const args = ["-f", "GeoJSON", "/vsistdout/", file, "-dim", "XY", ...options];
  return JSON.parse(execFileSync(outsideTool(context, "ogr2ogr"), args, { encoding: "utf8", maxBuffer: 1e8 })).features;
}

/** By PROJ's equal-area projection of the ellipsoid. */
function areaByGdalKm2(context, kml: string, [lon, lat]) {
  const [{ geometry }] = readByGdal(context, kml, "-t_srs", `+proj=laea +lon_0=${lon} +lat_0=${lat} +ellps=WGS84`);
  const ringM2 = (ring) =>
    Math.abs(ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0)) / 2;
  return (
    geometry.coordinates
      .flatMap((rings) => rings.map((ring, i) => (i === 0 ? 1 : -1) * ringM2(ring)))
      .reduce((a, b) => a + b) / 1e6
  );
}

function elements(node, name: string): XmlElement[] {
  const children = node.children.filter((child) => child instanceof XmlElement);
  return children.flatMap((child) => (child.name === name ? [child] : elements(child, name)));
}

test("GDAL reads the zone, with its holes and islands, in the same place and with the same area", async (context) => {
  const zones = await zonesOf(hillyStudy());
  const { outline, areaKm2 } = zones.exclusion;
  const geometry = geometryOf(outline);
  expect(geometry.coordinates.length).toBeGreaterThan(1);
  expect(geometry.coordinates.some((rings) => rings.length > 1)).toBe(true);
  const kml = await ZONE_FILES["zones.kml"].make(zones);
  const features = readByGdal(context, kml);
  expect(features[0].geometry).toEqual(geometry);
  expect(areaByGdalKm2(context, kml, [20, 50]) / areaKm2).toBeCloseTo(1, 4);
  expect(features[0].properties).toMatchObject({
    kind: "exclusion",
    thresholdDb: -6,
    areaKm2: expect.closeTo(areaKm2, 3),
  });
  expect(features.map(({ properties }) => properties.kind)).toEqual([
    "exclusion",
    "contour",
    "contour",
    "contour",
    "radar",
  ]);
  expect(features.at(-1).geometry).toEqual({ type: "Point", coordinates: [20, 50] });
});

test("a zone across the antimeridian keeps its area, and its longitudes stay in range", async (context) => {
  const zones = await zonesOf(oceanStudy({ position: [179.97, -25] }));
  const kml = kmlOf(zones);
  const longitudes = readByGdal(context, kml)[0]
    .geometry.coordinates.flat(2)
    .map(([lon]) => lon);
  expect([Math.min(...longitudes), Math.max(...longitudes)]).toEqual([-180, 180]);
  expect(areaByGdalKm2(context, kml, [179.97, -25]) / zones.exclusion.areaKm2).toBeCloseTo(1, 4);
});

test("a truncated zone says so in its name, balloon, style and attributes, with the warnings", async (context) => {
  const zones = await zonesOf(oceanStudy({}, { area: { radiusKm: 5, cellM: 200 } }));
  const kml = kmlOf(zones);
  const [{ properties }] = readByGdal(context, kml);
  expect(properties.Name).toMatch(/^TRUNCATED/);
  expect(properties.description).toContain("goes on beyond");
  expect(Number(properties.truncated)).toBe(1);
  expect(properties.warnings).toBe(zones.warnings.join("\n"));
  expect(elements(parseXml(kml), "styleUrl")[0].text).toBe("#truncated");
  expect(Number(readByGdal(context, kmlOf(await zonesOf(oceanStudy())))[0].properties.truncated)).toBe(0);
});

test("a flight is drawn at its altitudes and an area on the ground, each in a style that exists", async (context) => {
  const route = {
    type: "LineString",
    coordinates: [
      [-140, -41, 1000],
      [-139.7, -41, 3000],
    ],
  };
  const operatingArea = {
    type: "Polygon",
    coordinates: [
      [
        [-140, -41.3],
        [-139.9, -41.3],
        [-139.9, -41.2],
        [-140, -41.3],
      ],
    ],
  };
  const radars = [
    { system: 6, route },
    { system: 3, operatingArea },
  ];
  const kml = kmlOf(
    await zonesOf(
      oceanStudy({}, { radars, transmitter: { ...TRANSMITTER, powerDbm: -30 }, area: { radiusKm: 5, cellM: 1000 } }),
      { draft: true },
    ),
  );
  const document = parseXml(kml);
  const [line] = elements(document, "LineString");
  expect(elements(line, "altitudeMode")[0].text).toBe("absolute");
  expect(elements(line, "coordinates")[0].text).toMatch(/^-140,-41,1000 -139\.85,-41\.0000\d+,2000 -139\.7,-41,3000$/);
  expect(readByGdal(context, kml).at(-1).geometry).toEqual(operatingArea);
  const styles = elements(document, "Style").map(({ attributes }) => `#${attributes.id}`);
  for (const { text } of elements(document, "styleUrl")) expect(styles).toContain(text);
});

test("an empty zone is a placemark without a shape", async (context) => {
  const [zone] = readByGdal(
    context,
    kmlOf(await zonesOf(oceanStudy({}, { transmitter: { ...TRANSMITTER, powerDbm: -50 } }))),
  );
  expect(zone).toMatchObject({ geometry: null, properties: { kind: "exclusion", areaKm2: 0 } });
});

test("names stay text, in the file and in its balloons", async (context) => {
  const kml = kmlOf(await zonesOf(hostileStudy()));
  const radars = readByGdal(context, kml).filter(({ properties }) => properties.kind === "radar");
  expect(radars.map(({ properties }) => properties.Name)).toEqual(SHOWN_NAMES);
  const balloons = elements(parseXml(kml), "description")
    .map(({ text }) => text)
    .join("");
  expect(balloons).not.toContain("$[");
  const page = await expectInert(context, balloons);
  expect(await page.locator("h3").allTextContents()).toEqual(expect.arrayContaining(SHOWN_NAMES));
  expect(await page.textContent("body")).toContain(SHOWN_NAMES.join(" "));
});
