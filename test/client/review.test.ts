import { expect, test } from "vitest";
import { resolved } from "../../client/state/check.js";
import { radarReview, review } from "../../client/state/review.js";
import { startWith } from "../../client/state/study.js";
import { chosenRadar } from "../../client/state/view.js";
import { runReview } from "../../server/index.js";
import { parseStudy } from "../../server/study/parse-study.js";
import { near, OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../support/studies.js";

test("a radar that the review left out never shows another radar's verdict", async () => {
  const radars = [
    { ...PLAIN_RADAR, heightM: 30, name: "Far", position: [-110, -41] },
    { ...PLAIN_RADAR, heightM: 30, name: "Near", position: OPEN_OCEAN },
  ];
  const study = { radars, transmitter: TRANSMITTER };
  startWith(study);
  resolved.value = parseStudy(study);
  const { json } = await runReview(study, [{ name: "Rig", position: near(OPEN_OCEAN, 5, 0) }]);
  review.value = { id: "", of: study, json };
  const shownFor = (index) => ((chosenRadar.value = index), radarReview.value?.name);
  expect([shownFor(0), shownFor(1)]).toEqual([undefined, "Near"]);
});
