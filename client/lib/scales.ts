import { levelText, plain } from "./format.js";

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
  const breaks = [-12, -6, 0, 6, 16, 26].map((offsetDb) => criterionDb + offsetDb);
  const colours = ["#c9e0f230", "#9cc6e680", "#5b9fd4a0", "#fdb45cff", "#f07424ff", "#c62a1cff", "#70082cff"];
  return { title: "I/N at the radar, dB", breaks, colours, labels: breaks.map(levelText), criterionAt: 2 };
}

export const INK: string = "#17324d";
export const ZONE_COLOUR: string = "#8c1515";
/** The edge of a map that is not complete. */
export const OPEN_COLOUR: string = "#b36b00";
export const STALE_COLOUR: string = "#7b8694";
export const PIN_COLOUR: string = "#6a2fb5";
export const VERDICT_COLOURS = { pass: "#1769aa", "case-by-case": "#f2b01e", fail: "#b3261e" } as const;
export const FONT: string = '"Inter Variable", system-ui, sans-serif';
export const VERDICT_WORDS = { pass: "Pass", "case-by-case": "Case by case", fail: "Fail" } as const;
