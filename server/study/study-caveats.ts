import { about, type Caveat, caveat } from "../../terrain/caveat.js";
import { PROTECTION_CRITERION_DB } from "../radio/receivers/receiver.js";
import { antennaCaveats } from "./antenna-caveats.js";
import { climateCaveats } from "./climate-caveats.js";
import { linkCaveats } from "./link-caveats.js";
import { platformCaveats } from "./platform-caveats.js";
import { pointingCaveats } from "./pointing-caveats.js";
import type { Radar, Study } from "./schema.js";
import { tableCaveats } from "./table-caveats.js";
import { transmitterCaveats } from "./transmitter-caveats.js";

/** The assumptions that this study's result rests on, and what in it looks unintended. */
export function studyCaveats(study: Study): Caveat[] {
  const { transmitter } = study;
  return [
    ...caveatsForAnyTransmitter(study),
    ...ofEachRadar(study, (radar, field) => linkCaveats(radar, transmitter, field)),
    ...transmitterCaveats(transmitter),
    ...(transmitter.clutter !== undefined && study.terrain.landCover !== undefined ? [CLUTTER_TWICE] : []),
  ];
}

/** The caveats that do not depend on the study's transmitter, and so also apply to a review of sites. */
export function caveatsForAnyTransmitter(study: Study): Caveat[] {
  const caveats = ofEachRadar(study, (radar, field) => [
    ...platformCaveats(radar, field),
    ...tableCaveats(radar, field),
    ...antennaCaveats(
      radar.antenna,
      radar.frequencyGhz === undefined ? radar.tuningRangeGhz : [radar.frequencyGhz],
      `${field}.antenna`,
    ),
    ...pointingCaveats(radar, field),
  ]);
  if (study.criterionDb > PROTECTION_CRITERION_DB) {
    const message = `The criterion of ${study.criterionDb} dB protects the radar less than M.1730's ${PROTECTION_CRITERION_DB} dB.`;
    caveats.push(caveat("criterion-relaxed", "may-understate", message, "criterionDb"));
  }
  return [...caveats, ...climateCaveats(study)];
}

export const CLUTTER_TWICE: Readonly<Caveat> = caveat(
  "clutter-twice",
  "may-understate",
  "Land cover and clutter loss (P.2108) both count the clutter around the transmitter, so I/N is understated. Keep one of them.",
  "transmitter.clutter",
);

function ofEachRadar({ radars }: Study, caveatsOf: (radar: Radar, field: string) => Caveat[]): Caveat[] {
  return radars.flatMap((radar, index) => about(radar.name, caveatsOf(radar, `radars[${index}]`)));
}
