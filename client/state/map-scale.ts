import { signal } from "@preact/signals";

/** How many degrees of longitude one of the screen's own pixels spans on the map. */
export const pixelDeg = signal(Infinity);
