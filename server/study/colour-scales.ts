// The colours of the rasters, for the page and for the exports.
import { fixed } from "./figures.js";

/** As few decimals as the value has, up to three. */
export function plain(value: number): string {
  return fixed(value, 3).replace(/\.?0+$/, "");
}

export function levelText(levelDb: number): string {
  return `${levelDb > 0 ? "+" : ""}${plain(levelDb)}`;
}

export type LayerName = "i-over-n" | "max-eirp" | "sight";

/** Classes of colour. A value belongs to the class after the last break that it exceeds. */
export interface Scale {
  title: string;
  breaks: number[];
  /** One more than the breaks, as #rrggbbaa. */
  colours: string[];
  /** One label for each break or, if `named`, for each class. */
  labels: string[];
  named?: boolean;
  /** The index of the break that is the criterion. */
  criterionAt?: number;
}

export function scaleOf(layer: LayerName, criterionDb: number): Scale {
  if (layer === "sight") {
    const labels = ["Hidden", "In sight"];
    return { title: "Line of sight", breaks: [0.5], colours: ["#2a3442a0", "#ffe873d0"], labels, named: true };
  }
  if (layer === "max-eirp") {
    const breaks = [-10, 0, 10, 20, 40, 60];
    const colours = ["#440154ff", "#443983ff", "#31688eff", "#21918cff", "#35b779ff", "#90d743e0", "#fde72590"];
    return { title: "Highest EIRP toward the radar, dBm", breaks, colours, labels: breaks.map(plain) };
  }
  // Blues under the criterion and oranges over it, darker as I/N rises: colour-blind readers can tell them apart.
  const breaks = [-12, -6, 0, 6, 16, 26, 46, 66].map((offsetDb) => criterionDb + offsetDb);
  const under = ["#c9e0f230", "#9cc6e680", "#5b9fd4a0"];
  const over = ["#fed98aff", "#fda848ff", "#ee6a24ff", "#c4251fff", "#7d0b3fff", "#2b0426ff"];
  return {
    title: "I/N at the radar, dB",
    breaks,
    colours: [...under, ...over],
    labels: breaks.map(levelText),
    criterionAt: 2,
  };
}
