import { expect, test } from "vitest";
import { parseStudy, studyFaults } from "../../../server/study/parse-study.js";
import { onRoute, studyWith, TRACK } from "./studies.js";

const fixed = { pointing: { mode: "fixed", azimuthDeg: 5 } };
const system2 = (given = {}) => studyWith({ radar: { system: 2, altitudeM: 5000, ...given } });

test("a route without a facing stays without one", () => {
  expect(parseStudy(onRoute(TRACK)).radars[0]).not.toHaveProperty("facing");
});

test.each([
  ["without a route", (facing) => studyWith({ radar: { facing } })],
  ["beside a heading", (facing) => onRoute(TRACK, { facing, headingDeg: 10 })],
  ["with a fixed beam", (facing) => onRoute(TRACK, { facing, ...fixed })],
])('%s, a facing is refused unless it is "any"', (_, studyOf) => {
  expect(studyFaults(studyOf("astern"))).toMatchObject([{ field: "radars[0].facing" }]);
  expect(studyFaults(studyOf("any"))).toEqual([]);
});

test.each([
  [{}, true],
  [{ ifBandwidthMhz: 7.2, wideIfBandwidthMhz: 26.7 }, undefined],
  [{ ifBandwidthMhz: 7.2, wideIfMode: true }, true],
  [{ wideIfMode: false }, false],
])("System 2 with %j has a wide mode: %s, and parses back to itself", (given, wideIfMode) => {
  const study = parseStudy(system2(given));
  expect(study.radars[0].wideIfMode).toBe(wideIfMode);
  expect(study.radars[0].ifBandwidthMhz).toBe(7.2);
  expect(parseStudy(study)).toEqual(study);
});

test("a wide mode needs its bandwidth", () => {
  expect(studyFaults(studyWith({ radar: { wideIfMode: true } }))).toMatchObject([
    { field: "radars[0].wideIfBandwidthMhz" },
  ]);
});
