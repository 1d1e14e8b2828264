import { expect, test } from "vitest";
import { fromLookouts } from "../../../server/analysis/raster/lookout.js";
import { channelOf } from "../../../server/analysis/scene/channel.js";
import { within } from "../../../server/analysis/scene/setting.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { courseBetween } from "../../../terrain/geodesy.js";
import { demAround, INLAND, near } from "../../support/studies.js";
import { hillStudy } from "./zone-studies.js";

test("a ray starts from the place on a road that is in line with a gap and the target", async () => {
  // The road runs north. A wall 3 km to the east has a gap 0.27 km north of the road's middle.
  const wall = (eastKm, northKm) => (Math.abs(eastKm - 3) < 0.1 && Math.abs(northKm - 0.27) > 0.04 ? 300 : 100);
  const study = parseStudy(hillStudy(INLAND, { terrain: { sources: [demAround(INLAND, 7, wall)] } }));
  const road = Array.from({ length: 101 }, (_, step) => near(INLAND, 0, step / 50 - 1));
  const task = {
    radarState: { position: INLAND, flies: false, levelM: 10, levelRangeM: 0 },
    channel: channelOf(study, study.transmitter, study.propagation),
    closerLook: { stepKm: 0.09 },
  };
  const { window } = await within(study, {}, ({ surroundings }) =>
    surroundings.load([{ centre: INLAND, radiusKm: 6.5 }]),
  );
  const [start, azimuthDeg] = fromLookouts(task, road, window, 9)(90);
  // From the target, 9 km due east, the gap is two thirds of the way back: 0.27 / (2/3) = 0.405 km.
  expect(courseBetween(INLAND, start).distanceKm).toBeCloseTo(0.405, 1);
  expect(start[1]).toBeGreaterThan(INLAND[1]);
  expect(azimuthDeg).toBeCloseTo(92.6, 0);
});
