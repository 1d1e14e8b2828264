import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { liftGroundRuns } from "../../../server/analysis/motion/ground-runs.js";
import { routeMotion } from "../../../server/analysis/motion/route-motion.js";
import type { RouteCheckpoint } from "../../../server/analysis/motion/route-checkpoint.js";
import { runPath } from "../../../server/index.js";
import { parseGeometryFile } from "../../../server/study/load-study.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { INLAND, line, near, TRANSMITTER } from "../../support/studies.js";

test("a flight that starts on the ground is flown, and the result says that it was raised", async () => {
  const file = readFileSync(new URL("../study/cases/flight-from-the-ground.kml", import.meta.url));
  const route = await parseGeometryFile(file, "given", "route");
  const { caveats } = await runPath({ radars: [{ system: 6, route }], transmitter: TRANSMITTER }, [-29.8, 40]);
  expect(caveats).toContainEqual(
    expect.objectContaining({ code: "route-lifted", effect: "note", field: "radars[0].route" }),
  );
});

const hill = (km) => (Math.abs(km - 15) < 1 ? 900 : 0);

// The altitudes are 10 km apart. The least height above the ground is negative if the flight is left to be refused.
test.each([
  ["takes off and lands", [480, 2000, 495], () => 500, 10, "may-understate"],
  ["stays low", [0, 60, 0], () => 0, 10, "note"],
  ["stops on the way", [2000, 500, 500, 2000], () => 503, 10, "note"],
  ["logs 0 on a high airfield", [0, 0, 4000], () => 1600, 10, "may-understate"],
  ["starts far under the ground", [1000, 4000], () => 1600, -600, undefined],
  ["clips a hill", [850, 850, 850, 3000], hill, -50, undefined],
  ["is clear of the ground", [503, 2000], () => 500, 3, undefined],
])("a flight that %s", (_, altitudesM, groundM, leastM, effect) => {
  const route = line(altitudesM.map((altitudeM, at) => [...near(INLAND, 10 * at, 0), altitudeM]));
  const [radar] = parseStudy({ radars: [{ system: 6, route }], transmitter: TRANSMITTER }).radars;
  const motion = routeMotion(radar, radar.route!, INLAND[0]);
  for (const one of motion.checkpoints as RouteCheckpoint[]) one.groundM = groundM(one.alongKm);
  expect(liftGroundRuns(radar, motion, "radars[0]").at(0)?.effect).toBe(effect);
  const lowestM = Math.min(...motion.checkpoints.map((one) => one.altitudesM![0] - one.groundM));
  expect(lowestM).toBeCloseTo(leastM, 6);
});
