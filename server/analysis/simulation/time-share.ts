// For one transmitter at one place: the share of the time for which it is over the limit.
import { about, stated } from "../../../terrain/caveat.js";
import { linkTerms } from "../../radio/link-budget.js";
import type { Study } from "../../study/schema.js";
import { simulationSchema } from "../../study/simulation-schema.js";
import { placeRadars } from "../motion/platform.js";
import type { PathReport } from "../path/paths.js";
import type { EngineOptions } from "../scene/run-options.js";
import { within } from "../scene/setting.js";
import { simulateRadar } from "./simulate-radar.js";
import { radarCaveats } from "./simulation-caveats.js";

const SNAPSHOTS = 200_000;

/** The caveats of a simulation that hold for one path too. */
const CAVEAT_CODES = ["positions-sampled", "mask-short-of-tunings", "sector-faces-worst"];

/** Adds each path's `timeShare`, with the weather, the scan, the hops, an array's beams and the radar's position drawn together. */
export async function withTimeShares(
  study: Study,
  report: PathReport,
  options: EngineOptions = {},
): Promise<PathReport> {
  const settings = simulationSchema.parse({ snapshots: SNAPSHOTS, seed: study.simulation?.seed });
  const { transmitter } = study;
  const listed = [{ name: "Transmitter", position: report.at, transmitter, keepsClutter: true }];
  // A radar that does not hop stays on its worst channel, as in the budget.
  const radars = study.radars.map((radar) =>
    radar.hopping ? radar : { ...radar, frequencyGhz: linkTerms(radar, transmitter).radarFrequencyGhz },
  );
  const alone = { ...study, radars, deployment: undefined };
  return within(alone, options, async (setting) => {
    const paths: PathReport["paths"] = [];
    const caveats = [...report.caveats];
    for (const [index, platform] of (await placeRadars(alone, setting.surroundings)).entries()) {
      const outcome = await simulateRadar({ ...setting, seed: settings.seed, effort: 1 }, settings, platform, listed);
      const { overLimitPercent, overLimitIntervalPercent } = outcome.json;
      paths.push({ ...report.paths[index], timeShare: { overLimitPercent, overLimitIntervalPercent } });
      const all = radarCaveats(alone, settings, platform, outcome, [transmitter]);
      caveats.push(
        ...about(
          platform.radar.name,
          all.filter(({ code }) => CAVEAT_CODES.includes(code)),
        ),
      );
    }
    return { ...report, paths, ...stated(caveats) };
  });
}
