import { expect, onTestFinished, test, vi } from "vitest";
import { destination } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { HOME, reviewOf, studyOf } from "./sea.js";

const STAGES = ["sites", "rays", "sum", "remedies", "applications"];

const study = studyOf({ system: 3, headingDeg: 0 });
const random = seededRandom(1);
const sites = Array.from({ length: 150 }, (_, index) => ({
  name: `S${index}`,
  position: destination(HOME, 20 * random(), 5 + 25 * random()),
  frequencyGhz: 15.7 + 1.6 * random(),
  powerDbm: -5,
}));

test.each(STAGES)(
  "a crowded review tells its progress in the stage %s, and stops in the midst of it",
  async (stage) => {
    const stop = new AbortController();
    const told = [];
    const onProgress = (progress) => {
      told.push(progress);
      if (progress.stage === stage && progress.fraction > 0) stop.abort(new Error("Stopped"));
    };
    // Progress is told by the clock, so the clock is made to run fast.
    let elapsedMs = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (elapsedMs += 30));
    onTestFinished(() => clock.mockRestore());
    await expect(reviewOf(study, sites, { signal: stop.signal, onProgress })).rejects.toThrow("Stopped");
    expect(told.at(-1)).toMatchObject({ stage, fraction: expect.toSatisfy((done) => done > 0 && done < 0.5) });
    const goesBack = told.filter(
      (now, index) => now.stage === told[index - 1]?.stage && now.fraction < told[index - 1].fraction,
    );
    expect(goesBack).toEqual([]);
  },
);
