import { dutyCycleInIf, isHighDuty } from "../../radio/link-budget.js";
import type { Radar } from "../../radio/stations.js";
import type { Station } from "../sites/gather-sites.js";
import type { SitePath } from "../sites/trace-sites.js";
import type { Overload, RadarReview, SiteResult, Verdict } from "./review-types.js";

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;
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
  const dutyInIf = dutyCycleInIf(transmitter, budget.ifBandwidthMhz);
  const reasons: string[] = [];
  if (marginDb < 0)
    reasons.push(
      pulsed ? pulseReason(path, dutyInIf) : `Its I/N of ${dB(iOverNDb)} is ${dB(-marginDb)} over the limit.`,
    );
  if (overload?.overloaded) reasons.push(`It drives the radar's front end to ${overloadText(overload)}.`);
  const fails = (budget.marginDb < 0 && isHighDuty(dutyInIf)) || overload?.overloaded;
  const verdict = fails ? "fail" : marginDb < 0 ? "case-by-case" : "pass";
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

function pulseReason({ budget }: SitePath, dutyInIf: number): string {
  const { iOverNDb, meanIOverNDb, marginDb, peakUncertaintyDb, dutyCycle } = budget;
  const peak =
    marginDb < 0
      ? `Its peak I/N of ${dB(iOverNDb)} is over the limit`
      : `Its peak I/N of ${dB(iOverNDb)} is under the limit by less than the ${dB(peakUncertaintyDb)} that the pulse formulas may be out`;
  const mean = meanIOverNDb > iOverNDb + marginDb ? "also over the limit" : "under the limit";
  const duty = percent(dutyCycle) + (dutyInIf > dutyCycle ? ` (${percent(dutyInIf)} after the IF filter)` : "");
  const suppression = isHighDuty(dutyInIf) ? "too high to count on suppression" : "which a radar can often suppress";
  return `${peak}. The mean is ${dB(meanIOverNDb)}, ${mean}, and the duty cycle ${duty}, ${suppression}.`;
}

export type Findings = Omit<RadarReview, "verdict" | "reason"> & {
  /** Whether the sites of high duty cycle alone overload the front end. */
  steadyOverload: boolean;
  /** At the worst moment, the share of the time filled by the sites that are each over the limit. */
  jointDutyCycle: number;
};

export function radarVerdict(
  radar: Radar,
  findings: Findings,
  criterionDb: number,
): Pick<RadarReview, "verdict" | "reason"> {
  const { aggregateIOverNDb, marginDb, pulsed, overload, sites, scanOverLimitPercent } = findings;
  const highDutyDb = pulsed === undefined ? aggregateIOverNDb : (pulsed.highDutyIOverNDb ?? -Infinity);
  const pulsesCount = pulsed !== undefined && dB(pulsed.continuousIOverNDb ?? -Infinity) !== dB(aggregateIOverNDb);
  const sum = pulsesCount ? "With every pulse at its peak, the sum" : "The sum";
  const side = aggregateIOverNDb > criterionDb ? "over" : "under";
  const reasons = [
    `${sum} reaches an I/N of ${dB(aggregateIOverNDb)}, ${dB(Math.abs(criterionDb - aggregateIOverNDb))} ${side} the limit of ${criterionDb} dB.`,
  ];
  const verdicts = sites.map(({ verdict }) => verdict);
  if (highDutyDb > criterionDb || isHighDuty(findings.jointDutyCycle)) {
    const tolerated = radar.pointing.mode === "scan" && scanOverLimitPercent <= radar.pointing.percent;
    verdicts.push(tolerated ? "case-by-case" : "fail");
    if (highDutyDb <= criterionDb)
      reasons.push(
        `Pulses over the limit together fill ${percent(findings.jointDutyCycle)} of the time, too much to count on suppression.`,
      );
    else if (pulsesCount)
      reasons.push(
        `The sites that are continuous, or pulsed too often to count on suppression, alone reach ${dB(highDutyDb)}.`,
      );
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
