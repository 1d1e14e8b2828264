import { caveat } from "../../../terrain/caveat.js";
import type { Study } from "../../study/schema.js";
import { CLUTTER_TWICE } from "../../study/study-caveats.js";
import type { Station } from "./gather-sites.js";
import type { Notes } from "./notes.js";
import type { Traced } from "./trace-sites.js";

export function assumptionsOf({ propagation, radars }: Study, stations: Station[]): string[] {
  const period = propagation.timeBasis === "annual" ? "an average year" : "the worst month";
  const pulsed = stations.some(({ transmitter }) => transmitter.pulseWidthUs !== undefined);
  return [
    "Every site transmits at once, at its full power, and the powers add.",
    "The sum is taken for one pointing and one tuning of the radar at a time, through its main beam and side lobes; the highest that the radar can meet is judged.",
    `The paths are taken to fade together: each has the loss not exceeded for ${propagation.timePercent} % of ${period}, all at the same moment. That is cautious for a few strong sites, but the sum of many whose paths fade apart is not bounded by it.`,
    "What a site does not state is taken from the study's transmitter. Where neither gives an azimuth or a tilt, the site is aimed at the radar in that plane.",
    "A site's own verdict and highest power are for that site alone; the radar's verdict is for them all.",
    pulsed &&
      "Pulses enter the sum at their peaks, all at once. A pass needs the peaks to stay under the limit even if the rejection formulas are out by their known error; the mean never earns a pass.",
    pulsed &&
      "Pulses of 5 % duty cycle or more are held to the limit as continuous signals are. Rarer ones over it are judged case by case.",
    radars.some(({ wideIfMode }) => wideIfMode) &&
      "A radar with two IF modes is judged in each, and the worse counts. A site's own figures are for the mode that is worse for it.",
    radars.some(({ position }) => position === undefined) &&
      "A moving radar's worst position is searched for each site. The sum is taken at evenly spaced positions, with each site at its strongest around there, so it errs high.",
    radars.some(({ pointing }) => pointing.mode === "scan") &&
      "A radar's share of the scan applies to each site's own I/N. The sum is still the highest; over the limit for no more than that share, it is judged case by case.",
    radars.some(({ overloadThresholdDbm }) => overloadThresholdDbm !== undefined) &&
      "The overload check credits no filter, whatever a site's frequency.",
  ].filter((text) => typeof text === "string");
}

/** Notes what makes each site's figures against one radar less sure. */
export function noteDoubts(study: Study, { scene, paths }: Traced, stations: Station[], notes: Notes): void {
  paths.forEach((path, index) => {
    const { site, transmitter } = stations[index];
    const doubt = (code: string, text: string): void =>
      notes.add(caveat(code, "may-understate", `${scene.radar.name}: ${text}`), site.name);
    if (path === undefined) return doubt("site-too-far", "Beyond the longest path, and left out of its sum");
    const { offsetMhz, ofrDb } = path.budget;
    if (ofrDb >= 0.5)
      doubt(
        "selectivity-assumed",
        "Off its tuning, so the rejection rests on its selectivity, which M.1730 does not give",
      );
    if (offsetMhz > (transmitter.emissionMask?.at(-1)?.offsetMhz ?? transmitter.bandwidthMhz / 2))
      doubt(
        transmitter.emissionMask === undefined ? "no-emission-mask" : "emission-mask-short",
        "No emission mask reaches its tuning, so out-of-band power is left out and I/N may be understated by tens of dB",
      );
    if (transmitter.clutter !== undefined && study.terrain.landCover !== undefined) notes.add(CLUTTER_TWICE, site.name);
  });
}
