import { describe, expect, test } from "vitest";
import { inlineRunner } from "../../../server/analysis/raster/runner.js";
import { StudyCache } from "../../../server/analysis/scene/study-cache.js";
import { computeZones } from "../../../server/analysis/zones/zones.js";
import { runZones } from "../../../server/index.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { INLAND, TRANSMITTER } from "../../support/studies.js";
import { hillStudy, seaStudy, zonesOf } from "./zone-studies.js";

describe("kept losses", () => {
  const radar = { system: 5, position: INLAND, heightM: 60 };
  const fixed = { ...radar, pointing: { mode: "fixed", azimuthDeg: 40, elevationDeg: 0 } };
  const weak = { ...TRANSMITTER, powerDbm: -12 };
  const changes = {
    power: [{ transmitter: { ...weak, powerDbm: -15 } }, false],
    bandwidth: [{ transmitter: { ...weak, bandwidthMhz: 200 } }, false],
    criterion: [{ criterionDb: -10 }, false],
    pointing: [{ radars: [fixed] }, false],
    dish: [{ transmitter: { ...weak, antenna: { pattern: "f699", gainDbi: 20 }, azimuthDeg: 10 } }, false],
    "transmitter height": [{ transmitter: { ...weak, heightM: 31 } }, true],
    "radar height": [{ radars: [{ ...radar, heightM: 61 }] }, true],
    frequency: [{ transmitter: { ...weak, frequencyGhz: 15.9 } }, true],
    "time percentage": [{ propagation: { timePercent: 1 } }, true],
  };

  test.each(Object.keys(changes))(
    "a change of %s gives the bits of a fresh run, sweeping the whole map only if it must",
    async (name) => {
      const base = hillStudy(INLAND, { radars: [radar], transmitter: weak, area: { radiusKm: 5, cellM: 100 } });
      let swept = false;
      const run = (task, ground, reuse) => (
        (swept ||= typeof reuse !== "object" && task.closerLook === undefined),
        inlineRunner.run(task, ground, reuse)
      );
      const audit = { places: 100 };
      const options = { audit, cache: new StudyCache(1e9), runner: { ...inlineRunner, run } };
      await computeZones(parseStudy(base), options);
      swept = false;
      const changed = parseStudy({ ...base, ...changes[name][0] });
      const again = await computeZones(changed, options);
      expect(swept).toBe(changes[name][1]);
      expect(
        Buffer.from(again.iOverN.values.buffer).equals(
          Buffer.from((await computeZones(changed, { audit })).iOverN.values.buffer),
        ),
      ).toBe(true);
    },
  );
});

test("a cancelled run rejects, and a failed sector fails the study", async () => {
  const controller = new AbortController();
  const study = seaStudy({ area: { radiusKm: 15, cellM: 20 } });
  const onProgress = ({ stage }) => stage === "rays" && controller.abort();
  await expect(runZones(study, { threads: 1, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  const run = (task, ...rest) =>
    task.firstRay > 0 ? Promise.reject(new Error("lost")) : inlineRunner.run(task, ...rest);
  await expect(computeZones(parseStudy(study), { runner: { ...inlineRunner, run } })).rejects.toThrow("lost");
});

test.each([
  [{ area: { radiusKm: 900, cellM: 10 } }, {}, "area.cellM", /million cells/],
  [{ area: { radiusKm: 300 } }, { position: [0, 86.5] }, "area.radiusKm", /88°/],
  [{}, { position: [0, 89] }, "radars[0].position", /88°/],
])("a map that cannot be drawn is refused (%o)", async (changes, radar, field, message) => {
  await expect(zonesOf(seaStudy(changes, radar))).rejects.toMatchObject({
    field,
    message: expect.stringMatching(message),
  });
});
