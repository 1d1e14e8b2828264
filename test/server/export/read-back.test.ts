import { beforeAll, describe, expect, test } from "vitest";
import { kmlOf } from "../../../server/export/kml.js";
import { ZONE_FILES } from "../../../server/export/zone-files.js";
import { parseGeometryFile } from "../../../server/study/load-study.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { line, TRANSMITTER } from "../../support/studies.js";
import { oceanStudy, zonesOf } from "./report-support.js";

const points = (text) => text.split(",").map((point) => point.trim().split(" ").map(Number));
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings.map(points) });

let drawn;
beforeAll(async () => {
  drawn = await zonesOf(
    oceanStudy({}, { transmitter: { ...TRANSMITTER, powerDbm: 20 }, area: { radiusKm: 3, cellM: 300 } }),
  );
});

/** The zones of a fixed radar, which are quick to draw, given to other radars. */
function zonesWith(...given) {
  const { radars } = parseStudy({ radars: given, transmitter: TRANSMITTER });
  const [zone] = drawn.radars;
  return {
    ...drawn,
    study: { ...drawn.study, radars },
    radars: radars.map((radar) => ({ ...zone, plan: { ...zone.plan, platform: { ...zone.plan.platform, radar } } })),
  };
}

describe.each([
  ["zones.geojson", (zones) => Buffer.concat(ZONE_FILES["zones.geojson"].make(zones))],
  ["zones.kml", (zones) => Buffer.from(kmlOf(zones))],
])("%s", (name, fileOf) => {
  test.each([
    ["a ship's route", "route", line(points("-30 40, -29.9 40.05")), { system: 3 }],
    [
      "a flight across 180° and back",
      "route",
      line(points("179.95 -30 900, -179.9 -30.05 2000, 179.97 -30.1 500")),
      {},
    ],
    ["a flight with a point on 180°", "route", line(points("179.9 -30 900, 180 -30.1 950, -179.9 -30 900")), {}],
    ["an area", "operatingArea", polygon("1 1, 2 1, 2 2, 1 1"), { altitudeM: 900 }],
    [
      "an area with holes, across 180°",
      "operatingArea",
      polygon(
        "179 0, -179 0.3, -179 2, 179 2, 179 0",
        "179.5 1, -179.5 1, -179.5 1.5, 179.5 1",
        "179.1 1, 179.2 1, 179.2 1.1, 179.1 1",
      ),
      { altitudeRangeM: [900, 2000] },
    ],
  ])("gives back %s", async (_, kind, geometry, radar) => {
    const file = fileOf(zonesWith({ system: 6, [kind]: geometry, ...radar }));
    expect(await parseGeometryFile(file, name, kind as "route")).toEqual(geometry);
  });

  test("gives back the route of the radar that is named, and names them all otherwise", async () => {
    const routes = [line(points("1 1, 1.1 1")), line(points("1.1 1, 1.2 1"))];
    const file = fileOf(zonesWith(...["Tern", "Skua"].map((name, at) => ({ name, system: 3, route: routes[at] }))));
    expect(await parseGeometryFile(file, name, "route", { radarName: "Skua" })).toEqual(routes[1]);
    await expect(parseGeometryFile(file, name, "route")).rejects.toThrow('2 radars ("Tern", "Skua")');
  });
});
