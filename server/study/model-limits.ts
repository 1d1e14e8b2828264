import { flies } from "../radio/stations.js";
import { type Report, shown } from "./fault.js";
import type { Study } from "./schema.js";

/** Reports values that are outside the valid ranges of P.528 or P.2108. */
export function checkModelLimits(study: Study, report: Report): void {
  checkAirPaths(study, report);
  const { clutter, frequencyGhz } = study.transmitter;
  const [lowestGhz, path] = study.radars.some(flies) ? [10, "toward an aircraft"] : [0.5, "on the ground"];
  if (clutter !== undefined && frequencyGhz < lowestGhz) {
    report(
      "transmitter.clutter",
      `P.2108 starts at ${lowestGhz} GHz for a path ${path}, and the transmitter is at ${frequencyGhz} GHz; remove it`,
    );
  }
}

/** A deployment's clutter has P.2108's limits too. */
export function checkDeploymentLimits(study: Study, report: Report): void {
  const { deployment, transmitter } = study;
  if (!deployment?.belowRoofsPercent || transmitter.clutter !== undefined) return;
  const inClutter = { ...transmitter, clutter: { model: "p2108" as const, locationPercent: 50 } };
  checkModelLimits({ ...study, transmitter: inClutter }, (_, message) =>
    report("deployment.belowRoofsPercent", message),
  );
}

/** P.528's limits. */
function checkAirPaths({ radars, transmitter, propagation }: Study, report: Report): void {
  const flier = radars.find(flies);
  if (flier === undefined && !flies(transmitter)) return;
  const reason = `${flier === undefined ? "the transmitter" : shown(flier.name)} flies, and P.528, the model for air paths,`;
  if (propagation.timePercent < 1) {
    report("propagation.timePercent", `must be 1 % or more, not ${propagation.timePercent}: ${reason} goes no lower`);
  }
  if (propagation.timeBasis !== "annual")
    report("propagation.timeBasis", `must be "annual": ${reason} has no worst month`);
  if (transmitter.frequencyGhz > 30) {
    report(
      "transmitter.frequencyGhz",
      `must be at most 30 GHz, not ${transmitter.frequencyGhz}: ${reason} goes no higher`,
    );
  }
}
