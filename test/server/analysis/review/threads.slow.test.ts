import { expect, test, vi } from "vitest";
import { threadRunner } from "../../../../server/jobs/thread-runner.js";
import { destination } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { HOME, reviewOf, studyOf } from "./sea.js";

const corners = [0, 120, 240, 0].map((azimuthDeg) => destination(HOME, azimuthDeg, 8));
const random = seededRandom(16);
const sitesOf = (length: number) =>
  Array.from({ length }, (_, index) => ({
    name: `S${index}`,
    status: index < 2 ? "applied-for" : "existing",
    position: destination(HOME, 360 * random(), 15 + 10 * random()),
    frequencyGhz: 15.8 + 0.05 * (index % 8),
    powerDbm: -60,
  }));

test.each([
  ["a route", { route: { type: "LineString", coordinates: corners } }, 35],
  ["an area", { route: undefined, operatingArea: { type: "Polygon", coordinates: [corners] } }, 45],
  ["a fixed radar", {}, 8000],
])("a review against %s has the same bits on threads as without them", async (_, motion, count) => {
  const [study, sites] = [studyOf({ system: 3, ...motion }), sitesOf(count)];
  const runner = threadRunner(2, { callerHelps: true });
  const runTask = vi.spyOn(runner, "runTask");
  const shared = await reviewOf(study, sites, { openRunner: async () => runner }).finally(() => runner.close());
  expect(runTask.mock.calls.length).toBeGreaterThan(20);
  expect(JSON.stringify(shared) === JSON.stringify(await reviewOf(study, sites))).toBe(true);
});

test("a short list asks for no threads", async () => {
  const openRunner = vi.fn();
  expect((await reviewOf(studyOf(), sitesOf(20), { openRunner })).sites).toHaveLength(20);
  expect(openRunner).not.toHaveBeenCalled();
});
