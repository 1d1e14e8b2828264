import { caveat } from "../../../terrain/caveat.js";
import type { Study } from "../../study/schema.js";
import { CLUTTER_TWICE } from "../../study/study-caveats.js";
import type { Station } from "./gather-sites.js";
import type { Notes } from "./notes.js";
import type { Traced } from "./trace-sites.js";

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
