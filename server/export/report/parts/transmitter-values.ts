import type { Transmitter } from "../../../radio/stations.js";
import { exact } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import { facts, section } from "../page.js";
import * as words from "./station-text.js";

export function transmitterValues(transmitter: Transmitter, heading: string): Markup {
  const { antenna, clutter, emissionMask, system } = transmitter;
  const beam = words.beamText(antenna);
  const pulses = words.pulseText(transmitter);
  const rows = facts(
    ["Parameter", system === undefined ? heading : `${heading}: System ${system}`],
    [
      ["Frequency, bandwidth", `${exact(transmitter.frequencyGhz)} GHz, ${exact(transmitter.bandwidthMhz)} MHz`],
      [pulses === undefined ? "Power" : "Peak power", words.powerText(transmitter.powerDbm)],
      ["Pulses", pulses],
      ["Antenna", `${exact(antenna.gainDbi, 2)} dBi, ${words.patternText(antenna)}${beam ? `, ${beam}` : ""}`],
      ["Pointing", words.aimText(transmitter)],
      ["Height, polarisation", `${words.transmitterHeightText(transmitter)}, ${transmitter.polarisation}`],
      [
        "Feeder loss, polarisation loss",
        `${exact(transmitter.feederLossDb)} dB, ${exact(transmitter.polarisationLossDb)} dB`,
      ],
      [
        "Loss in clutter around it",
        clutter ? `P.2108, not exceeded at ${exact(clutter.locationPercent)} % of places` : "none",
      ],
      [
        "Emission outside its bandwidth",
        emissionMask?.map(({ offsetMhz, levelDb }) => `${exact(levelDb)} dB at ±${exact(offsetMhz)} MHz`).join(", ") ??
          "left out",
      ],
    ],
  );
  return markup`<div class="whole">${section("The transmitter", rows)}</div>`;
}
