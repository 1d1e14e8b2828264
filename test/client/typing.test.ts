import { expect, test } from "vitest";
import { AREA, FIGURE, MASK, RANGE, ROUTE, shownAs } from "../../client/forms/codecs.js";
import { areaFigure, levelText, plain, powerText } from "../../client/lib/format.js";
import { parseAngle, parseNumber, parsePlace } from "../../client/lib/parse.js";
import { parseQuantity, parseQuantityRange } from "../../client/lib/units.js";
import { fixed } from "../../server/study/figures.js";

test.each([
  ["37.5", "latitude", 37.5],
  ["37°30′ N", "latitude", 37.5],
  ["S 33 52 30", "latitude", -33.875],
  ["-0 30", "latitude", -0.5],
  [`104°48'36"W`, "longitude", -104.81],
  ["−104:48.6", "longitude", -104.81],
])("%s is read as a %s of %d", (text, axis, degrees) => {
  expect(parseAngle(text, axis)).toBe(degrees);
});

test.each(["", "91", "37 60", "37.5 30", "-37 S", "37 E", "N 37 S", "37,5", "north"])("%j is no latitude", (text) => {
  expect(parseAngle(text, "latitude")).toBeUndefined();
});

test.each([
  "37.5, -104.8",
  "37.5 -104.8",
  "37°30′N 104°48′W",
  "104.8 W, 37.5 N",
  "N37 30 W104 48",
  "37.5000° N, 104.8000° W",
])("%s is read as one place", (text) => expect(parsePlace(text)).toEqual([-104.8, 37.5]));

test("text that could mean two things is not guessed at", () => {
  expect(["37,5", "37 30", "-104.8, 37.5"].map(parsePlace)).toEqual([undefined, undefined, undefined]);
  expect(["1,500", "0x10", "1e999", "3 dB", " "].map(parseNumber)).toEqual(Array(5).fill(undefined));
});

test.each([
  ["1 W", "dBm", 30],
  ["2w", "dBm", 33.0103],
  ["100 mW", "dBm", 20],
  ["1 MW", "dBm", 90],
  ["0,5 kW", "dBm", 56.9897],
  ["20 dBW", "dBm", 50],
  ["−3 dbm", "dBm", -3],
  ["100 ft", "m AGL", 30.48],
  ["100 m AGL", "m AGL", 100],
  ["10 NM", "km", 18.52],
  ["3,5", "dB", 3.5],
  ["0,125", "dB", 0.125],
  ["1e3", "m", 1000],
  ["16350 MHz", "GHz", 16.35],
  ["500 khz", "MHz", 0.5],
  ["36 ns", "µs", 0.036],
  ["10 dBd", "dBi", 12.15],
  ["59 °F", "°C", 15],
  ["10 %", "% of time", 10],
])("%s in a field of %s is %d", (text, unit, value) => expect(parseQuantity(text, unit)).toBe(value));

test.each([
  ["1,500", "m"],
  ["-1,500 ft", "m"],
  ["1,500.5", "m"],
  ["1 500", "m"],
  ["1 mw", "dBm"],
  ["0 W", "dBm"],
  ["-1 W", "dBm"],
  ["3 dB", "dBm"],
  ["1 W", "m"],
  ["100 m AMSL", "m AGL"],
  ["1 constructor", "m"],
  ["W", "dBm"],
])("%s in a field of %s is refused", (text, unit) => expect(parseQuantity(text, unit)).toBeUndefined());

test("a range's unit holds for both ends", () => {
  expect(parseQuantityRange("1000 to 2000 ft", "m")).toEqual([304.8, 609.6]);
  expect(parseQuantityRange("500 m to 2 km", "m")).toEqual([500, 2000]);
  expect(parseQuantityRange("15,7-16,2", "GHz")).toEqual([15.7, 16.2]);
});

test.each([
  [RANGE, "15.7-16.2", [15.7, 16.2]],
  [RANGE, "-100 to 300", [-100, 300]],
  [FIGURE, "18.2, 49", [18.2, 49]],
  [FIGURE, "120–443", { min: 120, max: 443 }],
  [FIGURE, "up to 640", { max: 640 }],
  [
    MASK,
    "25, 0\n50 -20\n",
    [
      { offsetMhz: 25, levelDb: 0 },
      { offsetMhz: 50, levelDb: -20 },
    ],
  ],
  [
    ROUTE,
    "37, -104, 900\n38, -105, 800",
    {
      type: "LineString",
      coordinates: [
        [-104, 37, 900],
        [-105, 38, 800],
      ],
    },
  ],
  [
    AREA,
    "0, 0\n0, 2\n1, 0",
    {
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [2, 0],
          [0, 1],
          [0, 0],
        ],
      ],
    },
  ],
])("a field reads what is typed, and again what it shows (%#)", (codec, text, value) => {
  expect(codec.parse(text)).toEqual(value);
  expect(codec.parse(shownAs(codec, value))).toEqual(value);
});

test("figures keep their zeros and signs, and a small zone is not shown as none", () => {
  expect([plain(100), plain(0), plain(-0.0001), fixed(-0.04, 1), levelText(10), levelText(-6)]).toEqual([
    "100",
    "0",
    "0",
    "0.0",
    "+10",
    "−6",
  ]);
  expect([0.0123, 883.94, 12345.6].map(areaFigure)).toEqual(["0.0123", "883.9", "12\u202f346"]);
  expect([-30, 3, 30, 70].map(powerText)).toEqual(["1 µW", "2 mW", "1 W", "10 kW"]);
});
