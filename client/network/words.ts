import type { ShareOverLimit, SimulationStep } from "../../server/analysis/simulation/simulation-types.js";

export const STEPS: Record<SimulationStep, string> = {
  paths: "Tracing the paths",
  map: "Mapping the sources",
  search: "Finding the worst azimuth",
  snapshots: "Drawing snapshots",
  "check-paths": "Tracing fresh paths",
  check: "Checking the zone",
};

export const percentFigure = (percent: number): string => String(Number(percent.toPrecision(3)));

export const intervalText = ({ overLimitIntervalPercent }: Omit<ShareOverLimit, "verdict">): string =>
  `${overLimitIntervalPercent.map(percentFigure).join(" to ")}\u00a0%`;
