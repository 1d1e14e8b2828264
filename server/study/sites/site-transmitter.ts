import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { courseBetween } from "../../../terrain/geodesy.js";
import { usualDishGainDbi } from "../../radio/antennas/dishes.js";
import type { Transmitter } from "../../radio/stations.js";
import type { AntennaInput } from "../antenna-schema.js";
import type { Report } from "../fault.js";
import { checkModelLimits } from "../model-limits.js";
import { LEAST_DISH_GAIN_DBI } from "../resolve-antenna.js";
import { resolveTransmitter } from "../resolve-transmitter.js";
import type { Study } from "../schema.js";
import { type TransmitterInput, transmitterSchema } from "../transmitter-schema.js";
import { EIRP_TOLERANCE_DB } from "./row-sites.js";
import type { Site } from "./site.js";

/** Records something that was assumed for a site, as a sentence that can be followed by a list of names. */
export type Note = (assumed: Caveat) => void;

const TRANSMITTER_KEYS = transmitterSchema.keyof().options;

/** A site's own values over those of the study's transmitter, or of Table 1 if it names a `system`. */
export function siteTransmitter(site: Site, study: Study, report: Report, note: Note): Transmitter {
  const given: TransmitterInput = inherited(site, study.transmitter, note);
  for (const key of TRANSMITTER_KEYS) if (site[key] !== undefined) Object.assign(given, { [key]: site[key] });
  if (site.system === undefined)
    given.antenna = mergedAntenna(ownAntenna(site, given.frequencyGhz!, note), study.transmitter.antenna, note);
  const { eirpDbm, powerDbm } = site;
  if (eirpDbm !== undefined && powerDbm !== undefined && site.antenna?.gainDbi === undefined) {
    given.antenna = { ...given.antenna, gainDbi: eirpDbm - powerDbm + given.feederLossDb };
    delete given.antenna.diameterM;
  }
  const { farEnd } = site;
  if (farEnd !== undefined)
    given.azimuthDeg = site.azimuthDeg ?? courseBetween(site.position, farEnd.position).azimuthDeg;
  // A link's tilt is its own, and is found later from the ground at both ends.
  if (farEnd !== undefined && site.elevationDeg === undefined) delete given.elevationDeg;
  // The tilt of an array's panel says nothing of another antenna's.
  if (
    study.transmitter.antenna.pattern === "m2101" &&
    given.antenna?.pattern !== "m2101" &&
    site.elevationDeg === undefined
  )
    delete given.elevationDeg;
  dropIdlePointing(given, site, note);
  if ((site.azimuthDeg ?? farEnd) === undefined && given.azimuthDeg !== undefined)
    note(
      caveat(
        "site-azimuth-assumed",
        "may-understate",
        `With no azimuth, taken to point at the study's ${given.azimuthDeg}°, and not at the radar`,
      ),
    );
  if (site.offAxisDeg === undefined && given.offAxisDeg)
    note(
      caveat(
        "site-azimuth-assumed",
        "may-understate",
        `With no azimuth, taken to point at least ${given.offAxisDeg}° from the radar, as the study's transmitter does`,
      ),
    );
  if (site.elevationDeg === undefined && given.elevationDeg)
    note(
      caveat("site-tilt-assumed", "may-understate", `With no tilt, taken to have the study's ${given.elevationDeg}°`),
    );

  let sound = true;
  const refuse: Report = (key, message) => {
    sound = false;
    report(key, message);
  };
  const transmitter = resolveTransmitter(given, refuse, study.radars);
  if (sound && eirpDbm !== undefined) applyEirp(transmitter, eirpDbm, powerDbm, refuse);
  if (sound) checkModelLimits({ ...study, transmitter }, (key, text) => report(key.replace("transmitter.", ""), text));
  return transmitter;
}

function inherited(site: Site, base: Transmitter, note: Note): TransmitterInput {
  if (site.system !== undefined) return { feederLossDb: 0, polarisationLossDb: 0 };
  const { heightM, altitudeM, clutter, emissionMask, pulseWidthUs, pulseRatePps, chirpBandwidthMhz, ...rest } = base;
  const values: TransmitterInput = Object.assign(rest, { system: undefined });
  if ((site.azimuthDeg ?? site.farEnd) !== undefined) delete values.offAxisDeg;
  if (site.offAxisDeg !== undefined) delete values.azimuthDeg;
  if (site.altitudeM === undefined) {
    Object.assign(values, site.heightM === undefined ? { heightM, altitudeM } : {}, { clutter });
  }
  if (site.pulseWidthUs === undefined && site.pulseRatePps === undefined && pulseWidthUs !== undefined) {
    Object.assign(values, { pulseWidthUs, pulseRatePps, chirpBandwidthMhz });
    note(
      caveat(
        "site-pulses-assumed",
        "may-understate",
        "Taken as pulsed, like the study's transmitter, because no pulse values are given",
      ),
    );
  } else if (pulseWidthUs !== undefined) Object.assign(values, { pulseWidthUs, pulseRatePps });
  if (emissionMask !== undefined && site.emissionMask === undefined) {
    const scale = (site.bandwidthMhz ?? base.bandwidthMhz) / base.bandwidthMhz;
    values.emissionMask = emissionMask.map(({ offsetMhz, levelDb }) => ({ offsetMhz: offsetMhz * scale, levelDb }));
    if (scale !== 1)
      note(
        caveat("site-mask-stretched", "note", "The study's emission mask is stretched in proportion to the bandwidth"),
      );
  }
  return values;
}

/** A site with a dish diameter but no gain gets the usual gain for that diameter, not the study's gain. */
function ownAntenna({ antenna = {}, eirpDbm, powerDbm }: Site, frequencyGhz: number, note: Note): AntennaInput {
  const hasGain = antenna.gainDbi !== undefined || (eirpDbm !== undefined && powerDbm !== undefined);
  if (antenna.diameterM === undefined || hasGain) return antenna;
  note(
    caveat(
      "site-gain-from-diameter",
      "note",
      "With a diameter and no gain, the gain is the usual one for a dish of that size",
    ),
  );
  return { ...antenna, gainDbi: usualDishGainDbi(antenna.diameterM, frequencyGhz) };
}

function mergedAntenna(own: AntennaInput, base: Transmitter["antenna"], note: Note): AntennaInput {
  if (own.horizontal !== undefined || own.vertical !== undefined) return own;
  // An array's gain follows from its size, so it is never inherited.
  if ((own.pattern ?? base.pattern) === "m2101")
    return base.pattern === "m2101" ? { ...base, gainDbi: undefined, ...own } : own;
  if (own.pattern !== undefined && own.pattern !== base.pattern) return { gainDbi: base.gainDbi, ...own };
  const isTooSmall =
    ["f699", "f1245", "s465"].includes(base.pattern) && (own.gainDbi ?? Infinity) < LEAST_DISH_GAIN_DBI;
  if ((base.pattern === "isotropic" || isTooSmall) && own.pattern === undefined) {
    const { gainDbi = base.gainDbi, ...shape } = own;
    if (Object.keys(shape).length > 0) note(NO_PATTERN);
    return { pattern: "isotropic", gainDbi };
  }
  const merged: AntennaInput = { ...base, ...own };
  // The study's diameter fits only the study's gain.
  if (own.diameterM === undefined && merged.gainDbi !== base.gainDbi) delete merged.diameterM;
  return merged;
}

const NO_PATTERN = caveat(
  "site-no-pattern",
  "may-overstate",
  "With no antenna pattern, the full gain is aimed at the radar, whatever the azimuth, tilt or size. To credit those, give a pattern such as F.699, in a column or in the study's transmitter",
);

/** Drops an azimuth or tilt that the pattern cannot use. Lists give them anyway; dropping can only overstate I/N. */
function dropIdlePointing(given: TransmitterInput, site: Site, note: Note): void {
  const pattern = given.antenna?.pattern;
  if (pattern === "isotropic" && (site.azimuthDeg ?? site.elevationDeg) !== undefined) note(NO_PATTERN);
  if (pattern === "isotropic" || pattern === "f1336-omni") {
    delete given.azimuthDeg;
    delete given.offAxisDeg;
  }
  if (pattern === "isotropic") delete given.elevationDeg;
}

function applyEirp(transmitter: Transmitter, eirpDbm: number, givenDbm: number | undefined, report: Report): void {
  const powerDbm = eirpDbm - transmitter.antenna.gainDbi + transmitter.feederLossDb;
  if (givenDbm !== undefined && Math.abs(powerDbm - givenDbm) > EIRP_TOLERANCE_DB) {
    const impliedDbm = eirpDbm + givenDbm - powerDbm;
    report(
      "eirpDbm",
      `${eirpDbm.toFixed(1)} dBm is not the ${impliedDbm.toFixed(1)} dBm that the power, gain and feeder loss give; correct one of them, or leave out the power or the EIRP`,
    );
  }
  transmitter.powerDbm = Math.max(powerDbm, givenDbm ?? -Infinity);
}
