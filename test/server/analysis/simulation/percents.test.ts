import { expect, test } from "vitest";
import { groundModel, LOSS, rayModel, SAMPLE_SIZE, SCATTER } from "../../../../server/analysis/raster/ray-model.js";
import { channelOf } from "../../../../server/analysis/scene/channel.js";
import { channelAt } from "../../../../server/analysis/simulation/scatter-task.js";
import { GROUND_PERCENTS } from "../../../../server/analysis/simulation/weather.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { INLAND, SEA } from "../../../../terrain/surface.js";
import { TRANSMITTER } from "../../../support/studies.js";

test.each(["annual", "worst-month"])(
  "one sweep for all percentages gives what a sweep for each gives: %s",
  (timeBasis) => {
    const study = parseStudy({
      radars: [{ system: 5, position: [0, 0] }],
      transmitter: TRANSMITTER,
      propagation: { timeBasis },
    });
    const at = (percent) => channelAt(channelOf(study, study.transmitter, study.propagation), percent, false);
    const spacing = { stepKm: 0.5, capacity: 301 };
    const heightsM = Float64Array.from({ length: 301 }, (_, i) => (i < 200 ? 0 : 150 + 100 * Math.sin(i / 5)));
    const profile = { heightsM, zones: Uint8Array.from(heightsM, (heightM) => (heightM > 0 ? INLAND : SEA)) };
    const indices = Int32Array.from(heightsM.keys());
    function blocksOf(model) {
      const out = new Float32Array(301 * (SAMPLE_SIZE + 2 * GROUND_PERCENTS.length));
      model(profile, new Float64Array(301).fill(30), { flies: false, levelM: 30, levelRangeM: 0 }, indices, out);
      return (block) => [...out.subarray(301 * block, 301 * (block + 1))];
    }
    const together = blocksOf(groundModel(at(50), spacing, GROUND_PERCENTS));
    GROUND_PERCENTS.forEach((percent, k) => {
      const alone = blocksOf(rayModel(at(percent), spacing, false));
      expect([together(SAMPLE_SIZE + 2 * k), together(SAMPLE_SIZE + 2 * k + 1)]).toEqual([alone(LOSS), alone(SCATTER)]);
    });
  },
);
