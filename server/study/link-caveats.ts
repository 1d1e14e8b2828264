import { type Caveat, caveat } from "../../terrain/caveat.js";
import { dutyCycleInIf, isHighDuty, linkTerms, type LinkTerms } from "../radio/link-budget.js";
import { leakageShare } from "../radio/receivers/leakage.js";
import { widestIfMhz } from "../radio/receivers/receiver.js";
import { DEFAULT_SELECTIVITY } from "../radio/receivers/rejection.js";
import type { Radar, Transmitter } from "../radio/stations.js";
import { hasIllustrativeMask } from "./presets.js";

/** Caveats about how this radar's receiver rejects this transmitter. `field` is the radar's key in the study. */
export function linkCaveats(radar: Radar, transmitter: Transmitter, field: string): Caveat[] {
  const terms = linkTerms(radar, transmitter);
  return [
    ...modeCaveats(radar, terms, field),
    ...selectivityCaveats(radar, terms, field),
    ...maskCaveats(radar, transmitter, terms),
    ...illustrativeMaskCaveats(transmitter, terms),
    ...arrayCaveats(radar, transmitter, field),
    ...pulseCaveats(transmitter, terms),
  ];
}

function modeCaveats({ wideIfMode }: Radar, { ifBandwidthMhz }: LinkTerms, field: string): Caveat[] {
  const message = `Of its two IF modes, that of ${ifBandwidthMhz} MHz has the higher or equal I/N, so it is used.`;
  return wideIfMode ? [caveat("worse-if-mode", "note", message, `${field}.ifBandwidthMhz`)] : [];
}

function selectivityCaveats({ selectivity }: Radar, terms: LinkTerms, field: string): Caveat[] {
  const { offsetMhz, ofrDb, radarFrequencyGhz } = terms;
  const assumed =
    selectivity.slopeDbPerDecade === DEFAULT_SELECTIVITY.slopeDbPerDecade &&
    selectivity.maxRejectionDb === DEFAULT_SELECTIVITY.maxRejectionDb;
  if (!assumed || ofrDb < 0.5) return [];
  const message = `The transmitter is ${offsetMhz} MHz from the radar's ${radarFrequencyGhz} GHz. Its ${ofrDb.toFixed(1)} dB of off-tune rejection rests on an assumed selectivity, since M.1730 gives none.`;
  return [caveat("selectivity-assumed", "may-understate", message, `${field}.selectivity`)];
}

/** How an array's leakage is modelled, and whether its own channel gets in only through the filter's assumed floor. */
function arrayCaveats(radar: Radar, transmitter: Transmitter, field: string): Caveat[] {
  const { antenna } = transmitter;
  if (antenna.pattern !== "m2101") return [];
  const { offsetMhz, ifBandwidthMhz } = linkTerms(radar, transmitter);
  const caveats: Caveat[] = [];
  const { leakagePattern, leakageCorrelation } = antenna;
  if (leakageCorrelation < 1 && leakageShare(transmitter, { ...radar, ifBandwidthMhz }, offsetMhz) > 0.01) {
    const beam = leakageCorrelation === 0 ? "no beam" : `a correlation of ${leakageCorrelation}`;
    const message = `The array's leakage outside its channel is sent with the pattern of one ${leakagePattern}, and ${beam}. If the beam lasts outside the channel, the leakage in it is up to ${(10 * Math.log10(antenna.rows * antenna.columns * (leakagePattern === "element" ? antenna.subArrayRows : 1))).toFixed(0)} dB stronger.`;
    caveats.push(caveat("leakage-unsteered", "may-understate", message, "transmitter.antenna.leakageCorrelation"));
  }
  if (restsOnAssumedFloor(radar, transmitter)) {
    const message = `The array's own channel gets in through the floor of the radar's filter, which is assumed to be ${DEFAULT_SELECTIVITY.maxRejectionDb} dB down. M.1730 gives no floor, and a deeper one would lower this part of the interference by as much.`;
    caveats.push(caveat("filter-floor-assumed", "may-overstate", message, `${field}.selectivity.maxRejectionDb`));
  }
  return caveats;
}

/** Whether most of what the filter passes of the transmitter's own channel comes through the default floor. */
export function restsOnAssumedFloor(radar: Radar, transmitter: Transmitter): boolean {
  const { selectivity } = radar;
  if (selectivity.maxRejectionDb !== DEFAULT_SELECTIVITY.maxRejectionDb) return false;
  const ownChannel = { ...transmitter, emissionMask: undefined };
  const deeper = { ...radar, selectivity: { ...selectivity, maxRejectionDb: 150 } };
  return linkTerms(deeper, ownChannel).fdrDb > linkTerms(radar, ownChannel).fdrDb + 3;
}

function illustrativeMaskCaveats(transmitter: Transmitter, { offsetMhz }: LinkTerms): Caveat[] {
  if (offsetMhz <= transmitter.bandwidthMhz / 2 || !hasIllustrativeMask(transmitter)) return [];
  const message =
    "The transmitter is off the radar's channel, and its emission mask is a preset's illustrative one. Give the equipment's own mask.";
  return [caveat("emission-mask-illustrative", "may-understate", message, "transmitter.emissionMask")];
}

function maskCaveats(radar: Radar, { emissionMask, bandwidthMhz }: Transmitter, { offsetMhz }: LinkTerms): Caveat[] {
  const maskEndMhz = emissionMask?.at(-1)?.offsetMhz;
  // With half the passband or more on the emission, what lies beyond the emission's end adds little.
  if (offsetMhz <= (maskEndMhz ?? bandwidthMhz / 2)) return [];
  const [code, message] =
    maskEndMhz === undefined
      ? [
          "no-emission-mask",
          "The transmitter has no emission mask, so its out-of-band power is left out and I/N may be understated by tens of dB.",
        ]
      : [
          "emission-mask-short",
          `The emission mask ends at ${maskEndMhz} MHz, short of the radar's channel, so I/N may be understated. Extend it to ${Math.ceil(offsetMhz + widestIfMhz(radar))} MHz.`,
        ];
  return [caveat(code, "may-understate", message, "transmitter.emissionMask")];
}

function pulseCaveats(transmitter: Transmitter, terms: LinkTerms): Caveat[] {
  const { pulsed, dutyCycle, meanOverPeakDb, peakUncertaintyDb } = terms;
  if (!pulsed) return [];
  const field = "transmitter.pulseWidthUs";
  const peak = `I/N is that at the pulse's peak. The mean is ${(-meanOverPeakDb).toFixed(1)} dB lower, at a duty cycle of ${Number((100 * dutyCycle).toPrecision(3))} %.`;
  const caveats = [
    isHighDuty(dutyCycleInIf(transmitter, terms.ifBandwidthMhz))
      ? caveat(
          "pulse-high-duty",
          "note",
          `${peak} The pulses fill the receiver too often to be suppressed, so the limit holds in full.`,
          field,
        )
      : caveat("pulse-peak", "may-overstate", `${peak} M.1730 judges such pulses over the limit case by case.`, field),
  ];
  if (peakUncertaintyDb >= 0.05) {
    const message = `The rejection of pulses is approximate, and the true peak I/N may be up to ${peakUncertaintyDb.toFixed(1)} dB higher.`;
    caveats.push(caveat("pulse-rejection-approximate", "may-understate", message, field));
  }
  return caveats;
}
