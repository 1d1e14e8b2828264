import { isHighDuty } from "../../../radio/link-budget.js";
import type { Steps } from "../../aggregate/steps.js";
import type { JudgedRadar } from "../review-radar.js";
import type { Application } from "./application.js";
import type { HighestPower } from "./highest-power.js";
import { dutyCycleAt, UNMEASURABLE } from "./radar-limit.js";
import type { Trial } from "./trial.js";

/** For each radar, the share of the time filled by the pulses of the applications that were left to the officer. */
export type PulseShares = Map<JudgedRadar, number>;

/** The radars at which it is over, if at each of them it is only by pulses that the radar may be able to suppress. */
function* pulsedOver({ claims, site }: Trial, shares: PulseShares): Steps<Set<JudgedRadar> | undefined> {
  const radars = new Set<JudgedRadar>();
  if (!claims[0].limit.radar.modes[0].pulsed[site]) return undefined;
  for (const { limit, newcomer } of claims) {
    if (!(yield* limit.overflowOf(newcomer))) continue;
    const { radar } = limit;
    const { scene, paths } = radar.traced;
    const overloadsAlone = paths[site]!.frontEndPowerDbm > (scene.radar.overloadThresholdDbm ?? Infinity);
    const dutyCycle = dutyCycleAt(radar, site) + (shares.get(radar) ?? 0);
    if (limit.standing === "over" || overloadsAlone || isHighDuty(dutyCycle)) return undefined;
    radars.add(radar);
  }
  return radars;
}

export function* decisionOn(
  trial: Trial,
  { passes, allowedPowerDbm, limit, share }: HighestPower,
  shares: PulseShares,
): Steps<Pick<Application, "decision" | "reason">> {
  const name = limit?.radar.review.name;
  const what = limit?.isFrontEnd ? `the power at the front end of ${name}` : `the interference at ${name}`;
  const cut = `At ${allowedPowerDbm?.toFixed(2)} dBm or less it keeps the sum within the limit.`;

  const pulsed = passes ? undefined : yield* pulsedOver(trial, shares);
  if (pulsed !== undefined) {
    for (const radar of pulsed) shares.set(radar, (shares.get(radar) ?? 0) + dutyCycleAt(radar, trial.site));
    const reason = `Its pulses take ${what} over the limit, at a duty cycle under 5 %, which a radar can often suppress. M.1730 judges such pulses case by case.`;
    return { decision: "case-by-case", reason: allowedPowerDbm === null ? reason : `${reason} ${cut}` };
  }
  if (allowedPowerDbm === null) {
    const reason =
      limit!.standing === "over"
        ? `The existing sites already put ${what} over the limit, and this one would add to it.`
        : `It takes ${what} over the limit${share < 0.5 ? ", which the existing sites and earlier applications have all but used up" : " at any useful power"}.`;
    return { decision: "refuse", reason };
  }

  const doubted = trial.claims.find(
    ({ limit: { standing, condition }, newcomer }) =>
      standing === "over-with-pulses" &&
      newcomer.signals.some((signal) => signal && signal.most > UNMEASURABLE * condition.limit),
  );
  if (doubted !== undefined) {
    const reason = `The pulses of existing sites already put ${doubted.limit.radar.review.name} over its limit, which M.1730 judges case by case. Without those pulses, this one keeps the sum within the limit`;
    return {
      decision: "case-by-case",
      reason: `${reason} ${passes ? "as applied for" : `at ${allowedPowerDbm.toFixed(2)} dBm or less`}.`,
    };
  }
  if (!passes) {
    const others = share < 0.98 ? ", with the existing sites and earlier applications," : "";
    return {
      decision: "grant-with-conditions",
      reason: `As applied for${others || ","} it takes ${what} over the limit. ${cut}`,
    };
  }
  const over = trial.claims.find((claim) => claim.limit.standing !== "within")?.limit.radar.review.name;
  return {
    decision: "grant",
    reason:
      over === undefined
        ? "With the existing sites and earlier applications, it keeps every radar within its limit."
        : `It adds nothing measurable at ${over}, which the existing sites already put over its limit, and takes no radar over.`,
  };
}
