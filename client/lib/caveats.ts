import type { Caveat, Effect } from "../../terrain/caveat.js";

/** In the order in which they are shown. */
export const EFFECT_WORDS: Record<Effect, string> = {
  "may-understate": "May understate",
  "may-overstate": "May overstate",
  note: "Note",
};

/** Those of `caveats` that are not among `shown`. */
export function besides(caveats: readonly Caveat[], shown: readonly Caveat[]): Caveat[] {
  return caveats.filter(({ code, message }) => !shown.some((one) => one.code === code && one.message === message));
}
