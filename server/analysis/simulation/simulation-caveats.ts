import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { PROTECTION_CRITERION_DB } from "../../radio/receivers/receiver.js";
import { flies, type Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { SimulationSettings } from "../../study/simulation-schema.js";
import type { Platform } from "../motion/platform.js";
import { areaText } from "../scene/wording.js";
import { MOVING_POSITIONS } from "./positions.js";
import type { RadarOutcome } from "./simulate-radar.js";
import type { RadarSimulation, TerrainZone } from "./simulation-types.js";

/** In free space the sum grows without end, and the outer tenth of the radius then holds a few per cent of it. */
const NOTABLE_OUTER_PERCENT = 2;

const figure = (value: number): number => Number(value.toPrecision(2));

/** What every percentage of the result is a share of. */
export function shareOfText(
  { deployment, propagation }: Study,
  { weather }: SimulationSettings,
  transmitters: Transmitter[],
): string {
  const period = propagation.timeBasis === "annual" ? "an average year" : "the worst month";
  const moments =
    weather === "fixed"
      ? `moments in the weather that is exceeded for ${propagation.timePercent} % of ${period}`
      : `moments of ${period}`;
  if (deployment !== undefined)
    return `Each percentage is a share of ${moments} and of possible deployments together. One real deployment may be over the limit for more of the time.`;
  return transmitters.some(({ clutter }) => clutter !== undefined)
    ? `Each percentage is a share of ${moments} and of the sites' possible clutter losses together.`
    : `Each percentage is a share of ${moments}.`;
}

export function settingsCaveats(study: Study, settings: SimulationSettings, transmitters: Transmitter[]): Caveat[] {
  const { snapshots, exceedPercent, weather } = settings;
  const { deployment, terrain, transmitter, criterionDb } = study;
  const enough = Math.ceil(10_000 / exceedPercent);
  const isAir = [...study.radars, ...transmitters].some(flies);
  return [
    caveat(
      "percentage-is-a-choice",
      "note",
      `M.1730 gives no percentage with its ${PROTECTION_CRITERION_DB} dB. That I/N may be over ${criterionDb} dB for ${exceedPercent} % is this study's choice.`,
      "simulation.exceedPercent",
    ),
    snapshots < enough &&
      caveat(
        "few-snapshots",
        "may-understate",
        `${snapshots} snapshots are few for a share of ${exceedPercent} %. ${enough} would fix it within about a fifth.`,
        "simulation.snapshots",
      ),
    weather === "independent" &&
      caveat(
        "weather-independent",
        "may-understate",
        "Each path has its own weather. A real duct covers many paths at once, so rare levels can be over 10 dB higher, and the median much lower.",
        "simulation.weather",
      ),
    weather !== "fixed" &&
      isAir &&
      exceedPercent < 1 &&
      caveat(
        "air-weather-ends",
        "may-understate",
        "P.528 ends at 1 % of the time, so an air path's rarer weather is taken as that of 1 %.",
        "simulation.exceedPercent",
      ),
    transmitters.some(({ clutter }) => clutter !== undefined) &&
      caveat(
        "clutter-drawn",
        "note",
        "Each site's clutter loss (P.2108) is drawn at random, so its percentage of places is not used.",
        "transmitter.clutter",
      ),
    deployment !== undefined &&
      deployment.belowRoofsPercent > 0 &&
      transmitter.clutter === undefined &&
      terrain.landCover !== undefined &&
      caveat(
        "clutter-twice",
        "may-understate",
        "Land cover and the share of sites below the roofs both count the clutter, so I/N is understated. Keep one of them.",
        "deployment.belowRoofsPercent",
      ),
    deployment?.radiusKm !== undefined &&
      caveat(
        "deployment-even",
        "may-understate",
        "The sites are spread evenly. A town in the radar's beam can give much more; to see that, give the towns as the area.",
        "deployment.sitesPerKm2",
      ),
  ].filter((one) => one !== false);
}

export function radarCaveats(
  { deployment, clip }: Study,
  { exceedPercent }: SimulationSettings,
  { radar, field, moving }: Platform,
  { json, metGap }: RadarOutcome,
  transmitters: Transmitter[],
): Caveat[] {
  const { worstAzimuth: held, zone } = json;
  const leftOutKm2 = zone ? clippedOffKm2(zone) : 0;
  const [lowGhz, highGhz] = radar.tuningRangeGhz;
  const tunes = radar.frequencyGhz === undefined && lowGhz < highGhz;
  const scansSector = radar.pointing.mode !== "fixed" && radar.scan.sectorDeg < 360 && radar.headingDeg === undefined;
  const maskEndsShort = ({ frequencyGhz, bandwidthMhz, emissionMask }: Transmitter): boolean =>
    (emissionMask?.at(-1)?.offsetMhz ?? bandwidthMhz / 2) <
    1000 * Math.max(highGhz - frequencyGhz, frequencyGhz - lowGhz);
  return [
    metGap &&
      caveat(
        "terrain-gap",
        "may-understate",
        "Some paths meet land without heights, which is taken as flat at sea level.",
        "terrain.gaps",
      ),
    held.overLimitIntervalPercent[0] > Math.max(exceedPercent, json.overLimitIntervalPercent[1]) &&
      caveat(
        "worst-azimuth-fails",
        "may-understate",
        `Toward ${held.azimuthDeg.toFixed(1)}° the limit is broken for ${figure(held.overLimitPercent)} %, and the beam passes there on every scan. The verdict, the protection distance and the zone are for the scan as a whole.`,
      ),
    tunes &&
      !radar.hopping &&
      caveat(
        "tuning-drawn",
        "may-understate",
        `Its frequency is drawn from ${lowGhz} to ${highGhz} GHz, though it does not hop. A radar that stays on its worst channel suffers more; to see that, give the frequency that it is tuned to.`,
        `${field}.frequencyGhz`,
      ),
    tunes &&
      transmitters.some(maskEndsShort) &&
      caveat(
        "mask-short-of-tunings",
        "may-understate",
        "On some of its frequencies no emission mask reaches it, so the power that is sent there is left out.",
        "transmitter.emissionMask",
      ),
    scansSector &&
      !moving &&
      caveat(
        "sector-faces-worst",
        "may-overstate",
        `With no heading, its sector is centred on the worst azimuth, ${held.azimuthDeg.toFixed(1)}°.`,
        `${field}.headingDeg`,
      ),
    radar.pointing.mode === "scan" &&
      caveat(
        "scan-percent-unused",
        "note",
        "The beam is drawn from the whole scan, so its share of the scan is not used.",
        `${field}.pointing.percent`,
      ),
    radar.overloadThresholdDbm !== undefined &&
      caveat(
        "overload-not-simulated",
        "may-understate",
        "A simulation does not check the front end for overload. A review of sites does.",
        `${field}.overloadThresholdDbm`,
      ),
    moving &&
      caveat(
        "positions-sampled",
        "may-understate",
        `Its time is shared evenly among ${MOVING_POSITIONS} positions. A short stretch that suffers much more may be missed, and the intervals do not cover that; try another seed.`,
        "simulation.seed",
      ),
    deployment?.radiusKm !== undefined && edgeCaveat(deployment.radiusKm, exceedPercent, json),
    zone === null &&
      caveat(
        "no-zone",
        "note",
        "No zone is given: sites outside the map of sources break the limit by themselves.",
        "sites",
      ),
    leftOutKm2 > 0 &&
      caveat(
        "zone-clipped",
        "may-understate",
        `The zone is kept to ${clip === "land" ? "land" : "the polygons given"}. Another ${areaText(leftOutKm2)} must be cleared too, and is left out of the zone and its boundary. The check on fresh draws is for the whole zone.`,
        "clip",
      ),
    zone?.check.verdict === "fail" &&
      caveat(
        "zone-fails-check",
        "may-understate",
        `On fresh draws the zone leaves ${figure(zone.check.overLimitPercent)} % over the limit, which is more than ${exceedPercent} %. Do not rely on it.`,
        "simulation.snapshots",
      ),
  ].filter((one) => one !== false);
}

/** The two areas are summed in different ways, and agree to about a part in 100 000. */
export function clippedOffKm2({ areaKm2, wholeAreaKm2 = areaKm2 }: TerrainZone): number {
  return wholeAreaKm2 - areaKm2 > 1e-4 * areaKm2 ? wholeAreaKm2 - areaKm2 : 0;
}

/** Whether sites beyond the ring would matter. The mean alone cannot tell, since a few near sites may decide it. */
function edgeCaveat(radiusKm: number, exceedPercent: number, json: RadarSimulation): Caveat | false {
  const widen = (code: string, text: string): Caveat =>
    caveat(code, "may-understate", `${text} Widen the deployment.`, "deployment.radiusKm");
  if (json.protectionDistanceKm > 0.9 * radiusKm)
    return widen(
      "distance-at-edge",
      `The protection distance reaches the deployment's edge at ${radiusKm} km, so the true one may be much longer.`,
    );
  const alonePercent = json.byDistance.find(({ distanceKm }) => distanceKm >= 0.9 * radiusKm)?.overLimitPercent ?? 0;
  const powerPercent = json.deployment!.outerTenthPercent!;
  const finding =
    100 * alonePercent > NOTABLE_OUTER_PERCENT * exceedPercent
      ? `breaks the limit by itself for ${figure(alonePercent)} %`
      : powerPercent > NOTABLE_OUTER_PERCENT && `gives ${figure(powerPercent)} % of the mean power`;
  return (
    finding !== false &&
    widen(
      "outer-sites-matter",
      `The outer tenth of the radius ${finding}, so sites beyond ${radiusKm} km would add to the result, and may lengthen the protection distance.`,
    )
  );
}
