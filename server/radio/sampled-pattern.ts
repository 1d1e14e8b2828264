import type { FileAntenna } from "./antenna.js";
import type { TwoPlanePattern } from "./pattern.js";

export function sampledPattern(antenna: FileAntenna): TwoPlanePattern {
  throw new Error(`The pattern "${antenna.pattern}" cannot be evaluated yet`);
}
