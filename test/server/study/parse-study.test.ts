import { describe, expect, test } from "vitest";
import { z } from "zod";
import { altitudeSpanM, flies, routeAltitudesM } from "../../../server/radio/stations.js";
import { parseStudy, studyFaults } from "../../../server/study/parse-study.js";
import { studySchema } from "../../../server/study/schema.js";
import { InputError } from "../../../terrain/input-error.js";
import { PANEL } from "../radio/stations.js";
import { AREA, collection, feature, FLIGHT, inArea, line, onRoute, studyWith, TRACK } from "./studies.js";

const radarIn = (study) => parseStudy(study).radars[0];
const radar = (changes) => studyWith({ radar: changes });
const transmitter = (changes) => studyWith({ transmitter: changes });
const asSystem = (changes, radars = [{ system: 6, position: [0, 0], altitudeM: 5000 }]) => ({
  radars,
  transmitter: changes,
});

describe("defaults", () => {
  test("are those of the documented interface", () => {
    expect(parseStudy(studyWith())).toMatchObject({
      version: 1,
      terrain: { sources: [], gaps: "refuse" },
      radars: [{ name: "Radar 1", heightM: 100, pointing: { mode: "worst" }, feederLossDb: 0 }],
      transmitter: { polarisation: "vertical", antenna: { pattern: "isotropic", gainDbi: 0 }, polarisationLossDb: 0 },
      propagation: {
        timePercent: 10,
        deltaN: 45,
        n0: 325,
        pressureHpa: 1013,
        temperatureC: 15,
        terrainUnderAirPaths: true,
        lowFlierDucting: true,
      },
      criterionDb: -6,
    });
  });

  test("an override changes one value of Table 1, and only for its own radar", () => {
    expect(radarIn(radar({ antenna: { gainDbi: 40 } })).antenna).toMatchObject({
      gainDbi: 40,
      azimuthBeamwidthDeg: 0.25,
    });
    expect(radarIn(studyWith()).antenna.gainDbi).toBe(43);
  });

  test.each([
    studyWith(),
    onRoute(FLIGHT, { system: 6, pointing: { mode: "scan", percent: 1 }, spacingKm: 2 }),
    onRoute(feature(FLIGHT), { system: 3 }),
    inArea(AREA, { system: 3, altitudeRangeM: [1000, 2000] }),
    radar({ system: undefined, heightM: 5, ifBandwidthMhz: 10, noiseFigureDb: 3, antenna: PANEL }),
    asSystem({ system: 3, altitudeM: 500, bandwidthMhz: 37 }),
    asSystem({ system: 4, chirpBandwidthMhz: 0, antenna: { pattern: "f699" } }),
    studyWith({
      terrain: {
        sources: ["a.tif", { path: "b", heightUnit: "foot" }],
        gaps: "stop",
        zones: feature(AREA, { zone: "sea" }),
        landCover: { sources: ["c.tif"], heightsM: { 10: 15 } },
      },
    }),
  ])("a parsed study is plain JSON that parses back to itself (%#)", (input) => {
    const study = parseStudy(input);
    expect(parseStudy(JSON.parse(JSON.stringify(study)))).toStrictEqual(study);
  });

  test("the schema converts to JSON Schema", () => {
    const { properties } = z.toJSONSchema(studySchema, { io: "input" });
    expect(properties.radars).toMatchObject({
      maxItems: 100,
      items: { properties: { route: { anyOf: [{ type: "string" }, { type: "object" }] } } },
    });
  });
});

describe("a moving radar", () => {
  test("flies at its route's altitudes, unless the study gives its own", () => {
    expect(routeAltitudesM(radarIn(onRoute(FLIGHT, { system: 6 })))).toEqual([3000, 4500.5]);
    expect(routeAltitudesM(radarIn(onRoute(FLIGHT, { system: 6, altitudeM: 900 })))).toEqual([900, 900]);
    expect(routeAltitudesM(radarIn(onRoute(FLIGHT, { system: 6, heightM: 9 })))).toBeUndefined();
  });

  test("stays on the surface if it is a ship, whatever elevations its track recorded", () => {
    expect(flies(radarIn(onRoute(FLIGHT, { system: 3 })))).toBe(false);
  });

  test("flies through its area's band", () => {
    expect(altitudeSpanM(radarIn(inArea(AREA, { system: 3, altitudeRangeM: [1000, 2000] })))).toEqual([1000, 2000]);
  });

  test("takes lines that meet as one route, and passes over labels", () => {
    const label = feature({ type: "Point", coordinates: [0, 0] });
    const route = collection(feature(line([1, 1], [2, 2], [2, 2])), label, feature(line([2, 2], [3, 3])));
    expect(radarIn(onRoute(route)).route).toEqual(line([1, 1], [2, 2], [3, 3]));
  });

  test("has its area's ring closed and flattened", () => {
    const open = {
      type: "Polygon",
      coordinates: [
        [
          [80, 6, 0],
          [81, 6, 0],
          [81, 7, 0],
        ],
      ],
    };
    expect(radarIn(inArea(open)).operatingArea).toEqual(AREA);
  });
});

describe("a Table 1 radar as the transmitter", () => {
  test.each([
    [1, 49.03, 0.1],
    [2, 58.45, 0.3987],
    [3, 73.01, 0.00216],
    [4, 33.01, 0.039],
    [5, 70, 0.00072],
    [6, 56.99, 0.2],
  ])("System %i sends %f dBm at a duty cycle of %f", (system, powerDbm, dutyCycle) => {
    const { transmitter } = parseStudy(asSystem({ system, heightM: 10 }));
    expect(transmitter.powerDbm).toBeCloseTo(powerDbm, 2);
    expect((transmitter.pulseWidthUs * transmitter.pulseRatePps) / 1e6 / dutyCycle).toBeCloseTo(1, 2);
  });

  test("has its antenna, height and polarisation, each of which can be overridden", () => {
    expect(parseStudy(asSystem({ system: 4 })).transmitter).toMatchObject({
      heightM: 8,
      polarisation: "horizontal",
      antenna: { pattern: "m1851", gainDbi: 37 },
    });
    const flown = parseStudy(asSystem({ system: 4, altitudeM: 900, powerDbm: 20 })).transmitter;
    expect([flown.heightM, flown.altitudeM, flown.powerDbm]).toEqual([undefined, 900, 20]);
  });

  test("tunes as near to the radar as it can", () => {
    const against = (victim) =>
      parseStudy(asSystem({ system: 5 }, [{ position: [0, 0], ...victim }])).transmitter.frequencyGhz;
    expect([against({ system: 3, frequencyGhz: 15.8 }), against({ system: 4 })]).toEqual([15.8, 16.2]);
  });
});

describe("bad input is refused by its field, with the way to mend it", () => {
  const flying = { system: 6, altitudeM: 5000 };
  const apart = [15.8, 16.1].map((frequencyGhz) => ({ system: 5, position: [0, 0], frequencyGhz }));
  const projected = { ...TRACK, crs: { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32644" } } };
  test.each([
    [radar({ hieghtM: 5 }), "radars[0].hieghtM", /did you mean "heightM"/],
    [transmitter({ gainDbi: 5 }), "transmitter.gainDbi", /belongs inside "antenna"/],
    [studyWith({ remarks: 5 }), "remarks", /no notes/],
    [transmitter({ eirpDbm: 5 }), "transmitter.eirpDbm", /EIRP less the antenna's gain/],
    [radar({ position: [37.5, -104.8] }), "radars[0].position", /try \[-104.8, 37.5\]/],
    [radar({ position: [500000, 4100000] }), "radars[0].position", /not projected/],
    [radar({ position: undefined }), "radars[0].position", /is missing.*route/],
    [radar({ route: TRACK }), "radars[0].route", /not both/],
    [radar({ system: 7 }), "radars[0].system", /one of 1, 2/],
    [radar({ system: 6 }), "radars[0].altitudeM", /System 6 flies/],
    [radar({ system: undefined, heightM: 5 }), "radars[0].ifBandwidthMhz", /"system"/],
    [radar({ heightM: 5, altitudeM: 5 }), "radars[0].altitudeM", /not both/],
    [radar({ altitudeM: 35000 }), "radars[0].altitudeM", /feet, write 10668/],
    [radar({ altitudeRangeM: [1, 2] }), "radars[0].altitudeRangeM", /only to an operatingArea/],
    [radar({ spacingKm: 2 }), "radars[0].spacingKm", /one position/],
    [radar({ frequencyGhz: 17 }), "radars[0].frequencyGhz", /outside the radar's tuning range/],
    [radar({ pointing: { mode: "scan" } }), "radars[0].pointing.percent", /is missing/],
    [radar({ pointing: { mode: "scan", percent: 99 } }), "radars[0].pointing.percent", /write 1$/],
    [radar({ pointing: { percent: 1 } }), "radars[0].pointing.percent", /set mode to "scan"/],
    [radar({ pointing: { mode: "fixed" } }), "radars[0].pointing.azimuthDeg", /is missing/],
    [onRoute(TRACK, { system: 6 }), "radars[0].altitudeM", /route has no altitudes/],
    [onRoute(line([1, 1, 0], [2, 2, 0]), { system: 6 }), "radars[0].altitudeM", /route has no altitudes/],
    [onRoute(line([1, 1, 900], [2, 2]), { system: 6 }), "radars[0].route", /\[2, 2\] has no altitude/],
    [onRoute(line([1, 1, 900], [2, 2, 35000]), { system: 6 }), "radars[0].route", /in metres/],
    [onRoute(line([1, 1], [37, -104])), "radars[0].route", /point 2 .*latitude beyond 90°/],
    [onRoute(line([1, 1], ["2", "2"])), "radars[0].route", /point 2 .*without quotes/],
    [onRoute(line([1, 1], [1, 1])), "radars[0].route", /two different places/],
    [
      onRoute(line(...Array.from({ length: 10001 }, (_, i) => [i / 1000, 0]))),
      "radars[0].route",
      /simplify it to 10000/,
    ],
    [onRoute(collection(feature(TRACK), feature(TRACK))), "radars[0].route", /line 2 does not start where line 1 ends/],
    [onRoute(AREA), "radars[0].route", /under operatingArea/],
    [onRoute(projected), "radars[0].route", /EPSG:4326/],
    [
      onRoute([
        [1, 1],
        [2, 2],
      ]),
      "radars[0].route",
      /GeoJSON LineString/,
    ],
    [onRoute("track.gpx"), "radars[0].route", /loadStudy/],
    [inArea(TRACK), "radars[0].operatingArea", /under route/],
    [inArea({ type: "Polygon", coordinates: AREA.coordinates[0] }), "radars[0].operatingArea", /list of rings/],
    [inArea(AREA, { altitudeRangeM: [2, 1] }), "radars[0].altitudeRangeM", /write \[1, 2\]/],
    [transmitter({ frequencyGhz: 16000 }), "transmitter.frequencyGhz", /in MHz, write 16$/],
    [transmitter({ powerDbm: "30" }), "transmitter.powerDbm", /without quotes/],
    [transmitter({ powerDbm: undefined }), "transmitter.powerDbm", /is missing/],
    [transmitter({ heightM: undefined }), "transmitter.heightM", /is missing/],
    [transmitter({ altitudeM: 100 }), "transmitter.altitudeM", /not both/],
    [
      transmitter({ heightM: undefined, altitudeM: 100, clutter: { model: "p2108", locationPercent: 50 } }),
      "transmitter.clutter",
      /flies/,
    ],
    [
      studyWith({ radar: flying, transmitter: { frequencyGhz: 8, clutter: { model: "p2108", locationPercent: 50 } } }),
      "transmitter.clutter",
      /10 GHz/,
    ],
    [transmitter({ pulseWidthUs: 1 }), "transmitter.pulseRatePps", /needs both/],
    [transmitter({ pulseWidthUs: 100, pulseRatePps: 20000 }), "transmitter.pulseWidthUs", /duty cycle of 2,/],
    [transmitter({ chirpBandwidthMhz: 10 }), "transmitter.chirpBandwidthMhz", /needs pulseWidthUs/],
    [transmitter({ azimuthDeg: 10 }), "transmitter.azimuthDeg", /does not apply to the pattern "isotropic"/],
    [transmitter({ antenna: { pattern: "f699" } }), "transmitter.antenna.gainDbi", /is missing/],
    [
      transmitter({ antenna: { pattern: "f699", gainDbi: 50, diameterM: 0.3 } }),
      "transmitter.antenna.diameterM",
      /about 32 dBi/,
    ],
    [transmitter({ antenna: { pattern: "dish.msi" } }), "transmitter.antenna.pattern", /under the key "file"/],
    [transmitter({ antenna: { pattern: "file" } }), "transmitter.antenna.file", /is missing/],
    [
      transmitter({ antenna: { ...PANEL, vertical: PANEL.vertical.toReversed() } }),
      "transmitter.antenna.vertical[1]",
      /rising angle/,
    ],
    [
      transmitter({ emissionMask: [{ offsetMhz: 5, levelDb: -30 }] }),
      "transmitter.emissionMask[0].offsetMhz",
      /count from the carrier/,
    ],
    [asSystem({ system: 6 }), "transmitter.altitudeM", /is missing/],
    [asSystem({ system: 5 }, apart), "transmitter.frequencyGhz", /no one frequency/],
    [
      studyWith({ radar: flying, propagation: { timePercent: 0.1 } }),
      "propagation.timePercent",
      /1 % or more.*"Radar 1" flies/,
    ],
    [studyWith({ radar: flying, propagation: { timeBasis: "worst-month" } }), "propagation.timeBasis", /"annual"/],
    [
      transmitter({ heightM: undefined, altitudeM: 100, frequencyGhz: 35 }),
      "transmitter.frequencyGhz",
      /30 GHz.*the transmitter flies/,
    ],
    [studyWith({ propagation: { timePercent: 99.9 } }), "propagation.timePercent", /write 0.1$/],
    [
      studyWith({ terrain: { sources: [{ path: "a", heightUnit: "feet" }] } }),
      "terrain.sources[0].heightUnit",
      /"foot"/,
    ],
    [
      studyWith({ terrain: { sources: [{ path: "a", noData: 0 }] } }),
      "terrain.sources[0].noData",
      /did you mean "nodata"/,
    ],
    [studyWith({ terrain: { sources: [5] } }), "terrain.sources[0]", /file or folder/],
    [studyWith({ terrain: { zones: feature(AREA, { zone: "lake" }) } }), "terrain.zones", /polygon 1 .*not "lake"/],
    [
      studyWith({ terrain: { landCover: { sources: ["a"], heightsM: { forest: 15 } } } }),
      "terrain.landCover.heightsM.forest",
      /whole numbers/,
    ],
    [studyWith({ radars: Array(101).fill({ system: 5, position: [0, 0] }) }), "radars", /at most 100/],
    [studyWith({ radars: Array(2).fill({ name: "A", system: 5, position: [0, 0] }) }), "radars[1].name", /radars\[0\]/],
    [studyWith({ version: 2, novelty: 1 }), "version", /upgrade/],
  ])("case %#, at $1", (input, field, message) => {
    expect(studyFaults(input)[0]).toEqual({ field, message: expect.stringMatching(message) });
    expect(() => parseStudy(input)).toThrow(InputError);
  });

  test.each([null, [], "study", 5])("%j is no study", (input) => {
    expect(() => parseStudy(input)).toThrow(/^The study must be an object/);
  });

  test("no value in any place makes the checks themselves fail", () => {
    const sound = parseStudy({
      ...onRoute(FLIGHT, { system: 6 }),
      terrain: { sources: [{ path: "a" }], zones: feature(AREA, { zone: "sea" }) },
      transmitter: { system: 4 },
    });
    const visit = (owner) => {
      for (const [key, value] of Object.entries(owner)) {
        for (const odd of [undefined, null, "", -1, 1e300, NaN, [], [[]], [null], {}]) {
          owner[key] = odd;
          for (const { message } of studyFaults(sound)) expect(message).not.toMatch(/Invalid|\[object/);
        }
        owner[key] = value;
        if (typeof value === "object") visit(value);
      }
    };
    visit(sound);
    expect(studyFaults(sound)).toEqual([]);
  });

  test("a transmitter outside the band is an adjacent-band study, not a fault", () => {
    expect(studyFaults(transmitter({ frequencyGhz: 14.9 }))).toEqual([]);
  });
});
