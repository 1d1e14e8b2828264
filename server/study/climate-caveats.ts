import { type Caveat, caveat } from "../../terrain/caveat.js";
import { lowFlierShare } from "../propagation/low-flier.js";
import { altitudeSpanM } from "../radio/stations.js";
import { DEFAULT_REFRACTIVITY, type Study } from "./schema.js";

/** A caveat if P.452 may run with the default refractivity, which was not chosen for the place. */
export function climateCaveats(study: Study): Caveat[] {
  const { deltaN, n0, deltaNMap, n0Map } = study.propagation;
  const defaults = [
    deltaNMap === undefined &&
      deltaN === DEFAULT_REFRACTIVITY.deltaN && { key: "deltaN", text: `lapse rate ΔN (${deltaN})` },
    n0Map === undefined && n0 === DEFAULT_REFRACTIVITY.n0 && { key: "n0", text: `refractivity N₀ (${n0})` },
  ].filter((one) => one !== false);
  if (defaults.length === 0 || !mayUseP452(study)) return [];
  const message = `The atmosphere has the default ${defaults.map(({ text }) => text).join(" and ")}, for a mild climate. Over warm seas, interference from beyond the horizon can be over 10 dB higher. Give local values, or the ITU's maps.`;
  return [caveat("refractivity-default", "may-understate", message, `propagation.${defaults[0].key}`)];
}

function mayUseP452({ radars, terrain, propagation }: Study): boolean {
  return radars.some((radar) => {
    const lowestM = altitudeSpanM(radar)?.[0];
    if (lowestM === undefined) return true;
    // Over terrain, any altitude may be close to the ground.
    return propagation.lowFlierDucting && (lowFlierShare(lowestM) > 0 || terrain.sources.length > 0);
  });
}
