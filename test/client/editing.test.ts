import { expect, test } from "vitest";
import { differences } from "../../client/lib/differences.js";
import { withAltitudes } from "../../client/lib/geometry.js";
import { withValue } from "../../client/lib/key-path.js";
import { resolved } from "../../client/state/check.js";
import { chooseSystem, placeRadar } from "../../client/state/radars.js";
import { systems } from "../../client/state/server.js";
import { edit, redo, startWith, study, undo } from "../../client/state/study.js";
import { describeSystems } from "../../server/radio/table-1/systems.js";
import { parseStudy, studyFaults } from "../../server/study/parse-study.js";

systems.value = describeSystems();

const transmitter = { frequencyGhz: 16, powerDbm: 0, bandwidthMhz: 50, heightM: 30 };
const studyWith = (radar) => ({ radars: [{ position: [10, 50], ...radar }], transmitter });

test("an edit changes one key and leaves the others, known or not, and the original", () => {
  const before = Object.freeze({ odd: {}, radars: [{ system: 5, later: 1 }] });
  const after = withValue(before, "radars[0].scan.sectorDeg", 90);
  expect(after).toEqual({ odd: {}, radars: [{ system: 5, later: 1, scan: { sectorDeg: 90 } }] });
  expect(withValue(after, "radars[0].scan.sectorDeg", undefined)).toEqual(before);
  expect(differences(before, after)).toEqual([{ path: "radars[0].scan.sectorDeg", before: undefined, after: 90 }]);
});

test("undo and redo step through edits, and an edit that changes nothing is no step", () => {
  startWith(studyWith({ system: 5 }));
  edit({ criterionDb: -10 });
  edit({ criterionDb: -10, name: undefined });
  undo();
  expect(study.value).toEqual(studyWith({ system: 5 }));
  redo();
  expect(study.value.criterionDb).toBe(-10);
});

test("a radar stays sound through every change of system and of kind of place", () => {
  const route = {
    type: "LineString",
    coordinates: [
      [10, 50, 4000],
      [10.1, 50, 5000],
    ],
  };
  const area = {
    type: "Polygon",
    coordinates: [
      [
        [10, 50],
        [11, 50],
        [10, 51],
        [10, 50],
      ],
    ],
  };
  const starts = [
    { system: 5, heightM: 100 },
    { system: 4, heightM: 25 },
    { system: 1, position: undefined, route, spacingKm: 2 },
    { system: 6, position: undefined, operatingArea: area, altitudeRangeM: [1000, 3000] },
  ];
  const places = [
    ["position", [11, 51]],
    [
      "route",
      {
        ...route,
        coordinates: [
          [10, 50],
          [11, 50],
        ],
      },
    ],
    ["operatingArea", area],
  ];
  const steps = [
    ...[1, 2, 3, 4, 5, 6, undefined].map((number) => () => chooseSystem(0, number)),
    ...places.map(
      ([key, place]) =>
        () =>
          placeRadar(0, key, place),
    ),
  ];
  for (const start of starts) {
    for (const pair of steps.flatMap((first) => steps.map((second) => [first, second]))) {
      startWith(studyWith(start));
      for (const step of pair) {
        resolved.value = parseStudy(study.value);
        step();
        expect(studyFaults(study.value), JSON.stringify(study.value.radars)).toEqual([]);
      }
    }
  }
});

test("a new system brings its own height, unless the user had given another", () => {
  const heightAfter = (heightM) => {
    startWith(studyWith({ system: 5, heightM }));
    chooseSystem(0, 4);
    return parseStudy(study.value).radars[0].heightM;
  };
  expect([100, 25].map(heightAfter)).toEqual([8, 25]);
});

test("editing a route keeps its altitudes", () => {
  const before = [
    [0, 0, 1000],
    [1, 0, 3000],
    [2, 0, 6000],
  ];
  const altitudes = (points) => withAltitudes(points, before).map((point) => point[2]);
  expect(
    altitudes([
      [0, 0],
      [1, 5],
      [2, 0],
    ]),
  ).toEqual([1000, 3000, 6000]);
  expect(
    altitudes([
      [0, 0],
      [0.5, 0],
      [1, 0],
      [2, 0],
    ]),
  ).toEqual([1000, 2000, 3000, 6000]);
  expect(
    altitudes([
      [0, 0],
      [2, 0],
    ]),
  ).toEqual([1000, 6000]);
});
