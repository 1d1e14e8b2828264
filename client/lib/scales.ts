export { type LayerName, type Scale, scaleOf } from "../../server/study/colour-scales.js";

export const INK: string = "#17324d";
export const ZONE_COLOUR: string = "#8c1515";
/** The edge of a map that is not complete. */
export const OPEN_COLOUR: string = "#b36b00";
export const STALE_COLOUR: string = "#7b8694";
export const PIN_COLOUR: string = "#6a2fb5";
export const VERDICT_COLOURS = { pass: "#1769aa", "case-by-case": "#f2b01e", fail: "#b3261e" } as const;
export const FONT: string = '"Inter Variable", system-ui, sans-serif';
export const VERDICT_WORDS = { pass: "Pass", "case-by-case": "Case by case", fail: "Fail" } as const;
