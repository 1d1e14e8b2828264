import { readFileSync } from "node:fs";
import path from "node:path";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, test } from "vitest";
import { loadStudy, parseGeometryFile } from "../../../server/study/load-study.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { studyCaveats } from "../../../server/study/study-caveats.js";
import { InputError } from "../../../terrain/input-error.js";
import { line, onRoute } from "./studies.js";

const baseDir = path.join(import.meta.dirname, "cases");
const read = (content, kind = "route") => parseGeometryFile(Buffer.from(content), "given", kind as "route");
const readCase = (name) => read(readFileSync(path.join(baseDir, name)));
const codesOf = (route) => (route.importCaveats ?? []).map(({ code }) => code);
const ofRoutes = (study) => studyCaveats(study).filter(({ field }) => field === "radars[0].route");
/** Points from "x y, x y z". */
const points = (text) => text.split(",").map((point) => point.trim().split(" ").map(Number));

const iso = (seconds) => new Date(1.7e12 + 1000 * seconds).toISOString();
const gpxPoints = (tag, list, timesS?) =>
  list
    .map(
      ([lon, lat, ele], at) =>
        `<${tag} lon="${lon}" lat="${lat}">${ele === undefined ? "" : `<ele>${ele}</ele>`}${timesS ? `<time>${iso(timesS[at])}</time>` : ""}</${tag}>`,
    )
    .join("");
const trk = (list, timesS?) => `<trk><trkseg>${gpxPoints("trkpt", list, timesS)}</trkseg></trk>`;
const rte = (list) => `<rte>${gpxPoints("rtept", list)}</rte>`;
const gpx = (...parts) => `<gpx>${parts.join("")}</gpx>`;
const every = (stepS, count) => Array.from({ length: count }, (_, at) => at * stepS);

/** Twelve points eastward, 555 m apart. At one a minute, that is 18 knots. */
const SAILED = every(1, 12).map((at) => [(-10_000 + 5 * at) / 1000, -5]);

describe("a false position", () => {
  test("at 0, 0 leaves the clean route, and is said by the stored study too", async () => {
    const study = await loadStudy(onRoute("ship-lost-fix.gpx", { system: 3 }), { baseDir });
    expect(study.radars[0].route!.coordinates).toEqual(points("-10 -5, -9.95 -5, -9.9 -5, -9.85 -5"));
    expect(await readCase("ship-clean.gpx")).toEqual(line(...study.radars[0].route!.coordinates));
    const stored = parseStudy(JSON.parse(JSON.stringify(study)));
    expect(stored).toEqual(study);
    expect(ofRoutes(stored)).toMatchObject([
      { code: "route-jump-left-out", message: expect.stringContaining("[0, 0]") },
    ]);
  });

  test.each([
    ["0, 0 before the first fix", 0, "0 0, 0 0", undefined],
    ["0, 0 at the end", 12, "0 0", undefined],
    ["a wrong sign, without times", 5, "-9.98 5", undefined],
    ["two points 55 km aside, without times", 5, "-9.98 -4.5, -9.979 -4.5", undefined],
    ["a stale first fix, by its speed", 0, "-12 -5", 60],
    ["a jump of 11 km in a minute at 18 knots", 5, "-9.98 -4.9", 60],
  ])("is left out: %s", async (_, at, text, stepS) => {
    const given = SAILED.toSpliced(at, 0, ...points(text));
    const route = await read(gpx(trk(given, stepS && every(stepS, given.length))));
    expect(route.coordinates).toEqual(SAILED);
    expect(codesOf(route)).toEqual(["route-jump-left-out"]);
  });

  const excursion = SAILED.toSpliced(5, 0, [-9.98, -4.5]);
  const outAndBack = [...SAILED, [-8, -5], ...SAILED.toReversed()];
  const thenFar = [...SAILED, [-7, -5], [-3, -5]];
  test.each([
    ["long legs after short ones", thenFar, trk],
    ["the same, stamped a second apart by a planning program", thenFar, (list) => trk(list, every(1, 14))],
    ["a trip out and back the same way", outAndBack, trk],
    ["a planned trip aside", excursion, rte],
    [
      "a trip aside with hours to make it",
      excursion,
      (list) =>
        trk(
          list,
          every(60, 13).map((s, at) => s + 9000 * (+(at > 4) + +(at > 5))),
        ),
    ],
    ["a route through 0, 0", points("-1 0.5, -0.5 0, 0 0, 0.5 0"), trk],
    ["an ocean crossing by 0, 0", points("-20 10, -10 2, 0 0, 8 -10"), rte],
  ])("is not seen in %s", async (_, given, write) => {
    expect((await read(gpx(write(given)))).coordinates).toEqual(given);
  });

  test("that is written in a study is kept, and said", () => {
    const given = SAILED.toSpliced(5, 0, [0, 0]);
    const study = parseStudy(onRoute(line(...given), { system: 3 }));
    expect(study.radars[0].route).toEqual(line(...given));
    expect(ofRoutes(study)).toMatchObject([{ code: "route-jump-kept", effect: "may-overstate" }]);
  });

  test("is not guessed where half of a log is somewhere else", async () => {
    const two = [...SAILED, ...SAILED.map(([lon]) => [lon, 5])];
    await expect(read(gpx(trk(two, every(60, 24))))).rejects.toThrow(/12 of its 24 points.*one vessel/);
  });
});

describe("several lines", () => {
  test("that nearly meet are joined, and the gap is said", async () => {
    expect(await readCase("flight-in-two-tracks.kml")).toMatchObject({
      coordinates: points("-30.2 40 3000, -30.1 40 3000, -30.099 40 3000, -30 40 3000"),
      importCaveats: [{ code: "route-joined", effect: "note", message: expect.stringContaining("85 m") }],
    });
  });

  test("are joined in order of time", async () => {
    const timesS = every(60, 12);
    const route = await read(gpx(trk(SAILED.slice(6), timesS.slice(6)), trk(SAILED.slice(0, 6), timesS)));
    expect(route.coordinates).toEqual(SAILED);
  });

  test("that are far apart are refused, but one track's segments are joined with a warning", async () => {
    const far = gpx(trk(SAILED), trk(points("-9 -5, -8.99 -5")));
    await expect(read(far)).rejects.toThrow(/line 2 does not start where line 1 ends, but 104.8 km away/);
    const { importCaveats } = await read(far.replace("</trk><trk>", ""));
    expect(importCaveats).toMatchObject([{ code: "route-joined", effect: "may-understate" }]);
  });

  test("that are cut at 180° are one leg", async () => {
    expect(await readCase("ship-cut-at-180.geojson")).toEqual(line([179.9, -30], [-179.9, -30]));
  });

  test("give the track, and not the route planned for it, unless the track is a mere start", async () => {
    const [short, long] = [points("-10 -5, -9.94 -5.01"), points("-10 -5, -9 -5")];
    const [sailed, planned] = await Promise.all([short, long].map((plan) => read(gpx(rte(plan), trk(SAILED)))));
    expect([sailed.coordinates, planned.coordinates]).toEqual([SAILED, long]);
    expect([sailed, planned].flatMap(codesOf)).toEqual(["route-line-left-out", "route-line-left-out"]);
  });
});

test("a polygon that is cut at 180° is one area", async () => {
  const coordinates = [
    [points("179 0, 180 0, 180 1, 179 1, 179 0")],
    [points("-180 0, -179 0, -179 1, -180 1, -180 0")],
  ];
  const area = await read(JSON.stringify({ type: "MultiPolygon", coordinates }), "operatingArea");
  expect(new Set(area.coordinates[0].map(String))).toEqual(new Set(["179,0", "-179,0", "-179,1", "179,1"]));
});

test("a long flight is thinned within the error that it states, and keeps a turn back along its own line", async () => {
  // It weaves and climbs across 180°, then flies due north, back by 1 km, and north again.
  const weave = (at) => [
    ((359.9 + at / 4000) % 360) - 180,
    60 + 0.01 * Math.sin(at / 90),
    3000 + 200 * Math.sin(at / 37),
  ];
  const [lon, lat, altitudeM] = weave(10_099);
  const northM = every(1, 60).map((at) => 100 * (at < 20 ? at + 1 : at < 30 ? 39 - at : at - 19));
  const given = [...every(1, 10_100).map(weave), ...northM.map((metres) => [lon, lat + metres / 111_400, altitudeM])];
  const { coordinates, importCaveats } = await read(gpx(trk(given)));
  expect(importCaveats![0].message).toMatch(/within 5 m of it horizontally and 2 m vertically/);
  expect(coordinates.length).toBeLessThan(2000);
  expect(coordinates.slice(-3)).toEqual([given[10_119], given[10_129], given.at(-1)]);

  const inverse = (from, to) => geographiclib.Geodesic.WGS84.Inverse(from[1], from[0], to[1], to[0]);
  let [leg, asideM, aboveM] = [0, 0, 0];
  for (const point of given.slice(1, 10_100)) {
    const [from, to] = coordinates.slice(leg, leg + 2);
    const [whole, part] = [inverse(from, to), inverse(from, point)];
    const turn = ((part.azi1! - whole.azi1!) * Math.PI) / 180;
    const share = (part.s12! * Math.cos(turn)) / whole.s12!;
    asideM = Math.max(asideM, Math.abs(part.s12! * Math.sin(turn)));
    aboveM = Math.max(aboveM, Math.abs(point[2] - from[2] - share * (to[2] - from[2])));
    if (String(point) === String(to)) leg++;
  }
  expect(asideM).toBeLessThanOrEqual(5);
  expect(aboveM).toBeLessThanOrEqual(2);
});

describe("a table", () => {
  const PLACES = points("-10.5 -5.25, -10.49 -5.25, -10.48 -5.26");

  test.each([
    [
      "from AIS, unsorted, with positions not available",
      "MMSI,BaseDateTime,LAT,LON,SOG,VesselName\n1,2024-01-31T00:05:00,-5.26,-10.48,9,TERN\n1,2024-01-31T00:01:00,-5.25,-10.5,9,TERN\n1,2024-01-31T00:02:00,91,181,9,TERN\n1,2024-01-31T00:03:00,-5.25,-10.49,9,\n",
      ["route-rows-left-out", "route-sorted"],
    ],
    [
      "with semicolons, decimal commas and a title, over midnight",
      "Fahrt 3\r\nDatum;Uhrzeit;Breite;Länge\r\n31.01.2024;23:58;-5,25;-10,5\r\n01.02.2024;00:00;-5,25;-10,49\r\n01.02.2024;00:02;-5,26;-10,48\r\n",
      [],
    ],
    [
      "with dates that can be read in two ways",
      "# Timestamp,Latitude,Longitude\n01/02/2024 11:58:00 PM,-5.25,-10.5\n01/03/2024 12:00:00 AM,-5.25,-10.49\n01/03/2024 12:02:00 AM,-5.26,-10.48\n",
      ["route-dates-assumed"],
    ],
    [
      "with tabs, hemispheres and Unix times, newest first",
      "time\tlat\tN/S\tlon\n1700000240000\t5.26\tS\t10.48W\n1700000120000\t5.25\tS\t10.49W\n1700000000000\t5.25\tS\t10.5W\n",
      ["route-sorted"],
    ],
    [
      "with one column for the place, and altitudes without a unit",
      'Timestamp,Callsign,Position,Altitude\n1700000000,X,"-5.25,-10.5",900\n1700000010,X,"-5.25,-10.49",900\n1700000020,X,"-5.26,-10.48",900\n',
      ["route-altitudes-unread"],
    ],
    [
      "of waypoints, with heights above the ground",
      "name,lon,lat,Altitude AGL (m)\nA,-10.5,-5.25,9\nB,-10.49,-5.25,9\nC,-10.48,-5.26,9\n",
      ["route-altitudes-unread", "route-times-unread"],
    ],
  ])("%s gives the route", async (_, text, codes) => {
    const route = await read(text);
    expect(route.coordinates).toEqual(PLACES);
    expect(codesOf(route)).toEqual(codes);
  });

  test.each([
    ["Altitude (ft)", [304.8, 609.6, 609.6]],
    ["alt_m", [1000, 2000, 2000]],
    ["altitudeFeet", [304.8, 609.6, 609.6]],
  ])(
    "has altitudes in the unit of %s, and the higher neighbour's where one is missing",
    async (heading, altitudesM) => {
      const route = await read(`lat,lon,${heading}\n1,1,1000\n1,1.1,\n1,1.2,2000`);
      expect(route.coordinates.map((point) => point[2])).toEqual(altitudesM);
      expect(codesOf(route)).toContain("route-altitudes-filled");
    },
  );

  test("keeps its caveats as an area too", async () => {
    const operatingArea = await read("lat,lon\n1,1\n1,2\n91,181\n2,2\n1,1", "operatingArea");
    const study = parseStudy(onRoute(undefined, { system: 3, operatingArea }));
    expect(studyCaveats(study)).toContainEqual(
      expect.objectContaining({ code: "route-rows-left-out", field: "radars[0].operatingArea" }),
    );
  });

  test.each([
    ["mmsi,ship name,lat,lon\n1,Tern,1,1\n2,Skua,1,1.1", /2 vessels .*"1 Tern", "2 Skua"/],
    ["name,lat,lon\nTern,1,1\nSkua,1,2\nTern,1,1.1\nSkua,1,2.1", /"Tern", "Skua"/],
    ["lat,lon\n1,5,2,5\n1,6,2,6", /line 2 has 4 cells.*decimal comma/],
    ["lat,lon,time\n1,2,1700000000\n1,2.1,soon", /line 3: the time "soon"/],
    ['lat,lon,alt ft\n1.5,2.5,"1,500"\n1.6,2.5,900', /may mark thousands/],
    ["lat,lon\n4807.038,1131.0\n4807.1,1131.2", /line 2: .*not in degrees/],
    ["lat,lon,gps lat,gps lon\n1,2,3,4", /more than one set/],
    ["lat,lon\n91,181", /no row has a position/],
  ])("that is faulty is refused with its cause (%#)", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
    await expect(read(text)).rejects.toBeInstanceOf(InputError);
  });
});
