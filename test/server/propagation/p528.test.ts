import { expect, test } from "vitest";
import { p528 } from "../../../server/propagation/p528/p528.js";
import { InputError } from "../../../terrain/input-error.js";

const LINK = {
  frequencyGhz: 16.35,
  distanceKm: 100,
  lowM: 15,
  highM: 10_000,
  polarisation: "horizontal",
  timePercent: 10,
};

test.for([
  [1, 0, 1.5, 1000, 110.8],
  [50, 1, 1000, 1000, 116.4],
  [95, 1, 15, 10_000, 143.9],
])("the ITU's table for 15.5 GHz and %d percent is met at %d km", ([timePercent, distanceKm, lowM, highM, lossDb]) => {
  const result = p528({ ...LINK, frequencyGhz: 15.5, timePercent, distanceKm, lowM, highM });
  expect(Math.abs(result.lossDb - lossDb)).toBeLessThan(0.06);
});

// From an independent implementation that agrees with NTIA's program.
test.for([
  [100, "line-of-sight", [152.6054, 156.7596, 1.0614, 0, -5.2155]],
  [423, "line-of-sight", [174.0264, 169.2526, 7.4318, 9.0655, -11.7235]],
  [428, "diffraction", [182.558, 169.3477, 7.6415, 17.4367, -11.8679]],
  [600, "troposcatter", [238.1921, 172.2739, 13.7573, 65.1705, -13.0096]],
])("at %d km from an aircraft at 10 km the mode is %s, and each part is right", ([distanceKm, mode, partsDb]) => {
  const result = p528({ ...LINK, distanceKm });
  const fields = ["lossDb", "freeSpaceLossDb", "gasLossDb", "excessLossDb", "variabilityLossDb"];
  expect(fields.map((field) => result[field])).toEqual(partsDb.map((partDb) => expect.closeTo(partDb, 2)));
  expect(result).toMatchObject({ mode, warnings: [] });
  expect([result.lowHorizonKm, result.highHorizonKm]).toEqual([
    expect.closeTo(16.30885, 3),
    expect.closeTo(408.4202, 3),
  ]);
});

test("between two aircraft in thin air the median loss is that of free space", () => {
  const { lossDb } = p528({ ...LINK, distanceKm: 10, lowM: 20_000, highM: 20_000, timePercent: 50 });
  expect(lossDb).toBeCloseTo(20 * Math.log10((4 * Math.PI * 10_000 * 16.35e9) / 299_792_458), 1);
});

test("the corners of the allowed ranges all give a finite loss", () => {
  const corners = {
    frequencyGhz: [0.1, 22.235, 30],
    distanceKm: [0.001, 10, 1300],
    polarisation: ["horizontal", "vertical"],
    timePercent: [1, 99],
    lowM: [1.5, 20_000],
    highM: [1.5, 20_000],
  };
  const links = Object.entries(corners).reduce(
    (partial, [field, values]) => partial.flatMap((link) => values.map((value) => ({ ...link, [field]: value }))),
    [{}],
  );
  expect(links.filter((link) => link.lowM <= link.highM && !Number.isFinite(p528(link).lossDb))).toEqual([]);
});

test.for([
  [{ frequencyGhz: 16_350 }, "frequencyGhz: must be a number from 0.1 to 30, not 16350"],
  [{ timePercent: 0.1 }, "timePercent: must be a number from 1 to 99"],
  [{ distanceKm: -1 }, "distanceKm: "],
  [{ distanceKm: "100" }, 'distanceKm: must be a number from 0 to 1300, not "100"'],
  [{ lowM: 1 }, "lowM: "],
  [{ highM: NaN }, "highM: "],
  [{ lowM: 12_000 }, "exchange them"],
  [{ polarisation: "circular" }, 'polarisation: must be "horizontal" or "vertical"'],
  [{ distanceKm: 0, lowM: 10_000 }, "in one place"],
])("%o is refused with a message that says why", ([change, message]) => {
  expect(() => p528({ ...LINK, ...change })).toThrow(InputError);
  expect(() => p528({ ...LINK, ...change })).toThrow(message);
});
