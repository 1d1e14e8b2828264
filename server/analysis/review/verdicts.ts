import type { Radar } from "../../radio/stations.js";
import type { Station } from "./gather-sites.js";
import type { Overload, RadarReview, SiteResult, Verdict } from "./review-types.js";
import type { SitePath } from "./trace-sites.js";

/** M.1730: a radar can often suppress pulses of a lower duty cycle than this. */
const LOW_DUTY_CYCLE = 0.05;

const dB = (value: number): string => `${value.toFixed(2)} dB`;

export function gravest(verdicts: Verdict[]): Verdict {
  return verdicts.includes("fail") ? "fail" : verdicts.includes("case-by-case") ? "case-by-case" : "pass";
}

export function overloadOf(
  { overloadThresholdDbm: thresholdDbm }: Radar,
  frontEndPowerDbm: number,
): Overload | undefined {
  if (thresholdDbm === undefined) return undefined;
  return { frontEndPowerDbm, thresholdDbm, overloaded: frontEndPowerDbm > thresholdDbm };
}

function overloadText({ frontEndPowerDbm, thresholdDbm }: Overload): string {
  return `${frontEndPowerDbm.toFixed(2)} dBm, over its overload threshold of ${thresholdDbm} dBm`;
}

export function siteResult(station: Station, path: SitePath, radar: Radar, sharePercent: number): SiteResult {
  const { site, transmitter } = station;
  const { budget } = path;
  const { iOverNDb, pulsed, peakUncertaintyDb, powerDbm } = budget;
  const overload = overloadOf(radar, path.frontEndPowerDbm);
  const marginDb = budget.marginDb - peakUncertaintyDb;
  const roomDb = Math.min(marginDb, (radar.overloadThresholdDbm ?? Infinity) - path.frontEndPowerDbm);
  // Rounded down, so that the figure as printed passes.
  const maxPowerDbm = Math.floor(100 * (powerDbm + roomDb)) / 100;
  const reasons: string[] = [];
  if (marginDb < 0)
    reasons.push(pulsed ? pulseReason(path) : `Its I/N of ${dB(iOverNDb)} is ${dB(-marginDb)} over the limit.`);
  if (overload?.overloaded) reasons.push(`It drives the radar's front end to ${overloadText(overload)}.`);
  let verdict: Verdict = marginDb >= 0 ? "pass" : pulsed ? "case-by-case" : "fail";
  if (overload?.overloaded) verdict = "fail";
  budget.maxEirpDbm += maxPowerDbm - budget.maxPowerDbm;
  return {
    name: site.name,
    status: site.status,
    position: site.position,
    frequencyGhz: transmitter.frequencyGhz,
    bandwidthMhz: transmitter.bandwidthMhz,
    iOverNDb,
    verdict,
    ...(reasons.length > 0 && { reason: reasons.join(" ") }),
    marginDb,
    maxPowerDbm,
    sharePercent,
    ...(overload && { overload }),
    budget: Object.assign(budget, { marginDb, maxPowerDbm }),
  };
}

function pulseReason({ budget }: SitePath): string {
  const { iOverNDb, meanIOverNDb, marginDb, peakUncertaintyDb, dutyCycle } = budget;
  const peak =
    marginDb < 0
      ? `Its peak I/N of ${dB(iOverNDb)} is over the limit`
      : `Its peak I/N of ${dB(iOverNDb)} is under the limit by less than the ${dB(peakUncertaintyDb)} that the pulse formulas may be out`;
  const mean = meanIOverNDb > iOverNDb + marginDb ? "also over the limit" : "under the limit";
  const duty = `${Number((100 * dutyCycle).toPrecision(3))} %`;
  const suppression =
    dutyCycle < LOW_DUTY_CYCLE ? "which a radar can often suppress" : "too high to count on suppression";
  return `${peak}. The mean is ${dB(meanIOverNDb)}, ${mean}, and the duty cycle ${duty}, ${suppression}.`;
}

export type Findings = Omit<RadarReview, "verdict" | "reason"> & {
  /** Whether the continuous sites alone overload the front end. */
  steadyOverload: boolean;
};

export function radarVerdict(
  radar: Radar,
  findings: Findings,
  criterionDb: number,
): Pick<RadarReview, "verdict" | "reason"> {
  const { aggregateIOverNDb, marginDb, pulsed, overload, sites, scanOverLimitPercent } = findings;
  const continuousDb = pulsed === undefined ? aggregateIOverNDb : (pulsed.continuousIOverNDb ?? -Infinity);
  const pulsesCount = dB(continuousDb) !== dB(aggregateIOverNDb);
  const sum = pulsesCount ? "With every pulse at its peak, the sum" : "The sum";
  const side = aggregateIOverNDb > criterionDb ? "over" : "under";
  const reasons = [
    `${sum} reaches an I/N of ${dB(aggregateIOverNDb)}, ${dB(Math.abs(criterionDb - aggregateIOverNDb))} ${side} the limit of ${criterionDb} dB.`,
  ];
  const verdicts = sites.map(({ verdict }) => verdict);
  if (continuousDb > criterionDb) {
    const tolerated = radar.pointing.mode === "scan" && scanOverLimitPercent <= radar.pointing.percent;
    verdicts.push(tolerated ? "case-by-case" : "fail");
    if (pulsesCount) reasons.push(`The continuous sites alone reach ${dB(continuousDb)}.`);
    if (tolerated)
      reasons.push(
        `It is over for ${scanOverLimitPercent.toFixed(2)} % of the scan, within the share that the study allows.`,
      );
  } else if (marginDb < 0) {
    verdicts.push("case-by-case");
    if (side === "under") reasons.push("That is less than the pulse formulas may be out.");
    if (pulsed)
      reasons.push(
        `With the pulses at their mean it is ${dB(pulsed.meanIOverNDb)}; M.1730 judges pulses case by case.`,
      );
  }
  if (overload?.overloaded) {
    verdicts.push(findings.steadyOverload ? "fail" : "case-by-case");
    reasons.push(`The front end receives ${overloadText(overload)}.`);
  }
  return { verdict: gravest(verdicts), reason: reasons.join(" ") };
}
