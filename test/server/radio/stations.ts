import { parseStudy } from "../../../server/study/parse-study.js";

const LINK = { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, heightM: 30 };

export function radarOf(given) {
  return parseStudy({ radars: [{ position: [0, 0], heightM: 10, ...given }], transmitter: LINK }).radars[0];
}

export function transmitterOf(given = {}) {
  return parseStudy({ radars: [{ system: 5, position: [0, 0] }], transmitter: { ...LINK, ...given } }).transmitter;
}

/** An antenna's inline samples, from a loss in dB for each angle of each cut. */
export function sampledAntenna(gainDbi, horizontalLossDb, verticalLossDb, stepDeg = 1) {
  const cut = (lossDb) =>
    Array.from({ length: 360 / stepDeg }, (_, i) => [i * stepDeg - 180, 0 - lossDb(i * stepDeg - 180)]);
  return { pattern: "file", gainDbi, horizontal: cut(horizontalLossDb), vertical: cut(verticalLossDb) };
}

/** 65° by 8°, tilted 6° down, with a side lobe above the horizon. */
export const PANEL = sampledAntenna(
  17,
  (angleDeg) => Math.min(30, 12 * (angleDeg / 65) ** 2),
  (angleDeg) => Math.min(35, 12 * ((angleDeg + 6) / 8) ** 2, 16 + (angleDeg - 12) ** 2),
);
