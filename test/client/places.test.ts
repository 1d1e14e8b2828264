import { expect, test } from "vitest";
import { coastLines } from "../../client/lib/coasts.js";
import { titleOf } from "../../client/lib/title.js";
import { offTuneRadars } from "../../client/lib/tuning.js";
import { examples } from "../../client/state/server.js";
import { edit, startWith, study, undo } from "../../client/state/study.js";
import { parseStudy } from "../../server/study/parse-study.js";

const STUDY = {
  radars: [{ name: "North", system: 5, position: [80, 6] }],
  transmitter: { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, heightM: 10 },
};

const nameAfter = (changes) => (edit(changes), study.value.name);

test("an example's title lasts until its radars or its transmitter change", () => {
  examples.value = [{ id: "one", name: "A radar against a 1 W link" }];
  startWith({ ...STUDY, name: "A radar against a 1 W link" });
  expect(nameAfter({ "area.cellM": 50 })).toBe("A radar against a 1 W link");
  expect(nameAfter({ "transmitter.powerDbm": 20 })).toBe("System 5 against 100 mW at 16 GHz");
  undo();
  expect(study.value.name).toBe("A radar against a 1 W link");
});

test("a template's title follows the study, and names its town only until the radar moves", () => {
  startWith({ ...STUDY, name: titleOf(STUDY, "Galle") });
  expect(nameAfter({ "radars[0].system": 3 })).toBe("System 3 against 1 W at 16 GHz, near Galle");
  expect(nameAfter({ "transmitter.powerDbm": "loud" })).toBe("System 3 against a transmitter at 16 GHz, near Galle");
  expect(nameAfter({ "radars[0].position": [81, 7] })).toBe("System 3 against a transmitter at 16 GHz");
});

test("a title of the user's own stays", () => {
  startWith({ ...STUDY, name: titleOf(STUDY) });
  edit({ name: "Case 12, near Galle" });
  expect(nameAfter({ "radars[0].position": [81, 7] })).toBe("Case 12, near Galle");
});

test.each([
  [17, {}, [16.175]],
  [15, {}, [15.725]],
  [16.2, {}, []],
  [16, { frequencyGhz: 15.8 }, [15.8]],
])("a 50 MHz carrier at %d GHz is tuned wholly into System 5's 15.7–16.2 GHz (%#)", (frequencyGhz, held, tuned) => {
  const { radars, transmitter } = parseStudy({
    radars: [{ ...STUDY.radars[0], ...held }],
    transmitter: { ...STUDY.transmitter, frequencyGhz },
  });
  expect(offTuneRadars(radars, transmitter).map(({ onTuneGhz }) => onTuneGhz)).toEqual(tuned);
});

test.each([
  [[16.19, 17.3], 16.19],
  [[16.29, 17.21], undefined],
])("a radar that interferes is not tuned out of its own range, %j", (ownRangeGhz, tunedGhz) => {
  const { radars, transmitter } = parseStudy({ ...STUDY, transmitter: { ...STUDY.transmitter, frequencyGhz: 17 } });
  expect(offTuneRadars(radars, transmitter, ownRangeGhz)[0].onTuneGhz).toBe(tunedGhz);
});

test("land that is cut at 180° or by the box has no coast there", () => {
  const ring = [
    [-180, 1],
    [-178, 2],
    [-177, 5],
    [-180, 5],
    [-180, 1],
  ];
  expect(coastLines({ coordinates: [[ring]] }, [175, 0, 185, 5])).toEqual([ring.slice(0, 3)]);
});
