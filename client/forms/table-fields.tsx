// The folded part of a radar: Table 1's values, each of which can be overridden.
import type { VNode } from "preact";
import type { RadarDescription } from "../../server/radio/stations.js";
import { counted } from "../../server/study/figures.js";
import { isObject } from "../lib/key-path.js";
import { effective } from "../state/check.js";
import { systemNumbered } from "../state/server.js";
import { edit, written } from "../state/study.js";
import { Fold } from "../ui/containers.js";
import { AntennaFields } from "./antenna-fields.js";
import { type Codec, FIGURE, NUMBER, RANGE, TEXT } from "./codecs.js";
import { GroupFault, tableStanding } from "./field-frame.js";
import { Flag, Input } from "./fields.js";

const DESCRIPTION: Record<Exclude<keyof RadarDescription, "firstSideLobe">, [string, Codec, string?]> = {
  function: ["Function", TEXT],
  platform: ["Platform", TEXT],
  modulation: ["Modulation", TEXT],
  outputDevice: ["Output device", TEXT],
  beamShape: ["Beam shape", TEXT],
  antennaType: ["Antenna type", TEXT],
  polarisation: ["Polarisation", TEXT],
  horizontalScanType: ["Horizontal scan", TEXT],
  horizontalScanRate: ["Horizontal scan rate", TEXT],
  verticalScanType: ["Vertical scan", TEXT],
  verticalScanRate: ["Vertical scan rate", TEXT],
  peakPowerW: ["Peak power", NUMBER, "W"],
  maxDutyCycle: ["Duty cycle", NUMBER],
  pulseWidthUs: ["Pulse width", FIGURE, "µs"],
  pulseRatePps: ["Pulse rate", FIGURE, "pps"],
  riseTimeNs: ["Rise time", FIGURE, "ns"],
  fallTimeNs: ["Fall time", FIGURE, "ns"],
  wideIfBandwidthMhz: ["Wider IF", NUMBER, "MHz"],
  minimumSignalDbm: ["Least signal", NUMBER, "dBm"],
  emissionBandwidth3DbMhz: ["Emission, −3 dB", FIGURE, "MHz"],
  emissionBandwidth20DbMhz: ["Emission, −20 dB", FIGURE, "MHz"],
  chirpBandwidthMhz: ["Chirp", FIGURE, "MHz"],
};

/** The number of overridden keys, as text. `additions` are keys that Table 1 lacks; each counts if it is set. */
function changedAmong(parent: string, keys: string[], additions: string[] = []): string | false {
  const paths = keys.flatMap((key) => {
    const value = written(`${parent}.${key}`);
    return isObject(value) && key !== "firstSideLobe"
      ? Object.keys(value).map((inner) => `${parent}.${key}.${inner}`)
      : [`${parent}.${key}`];
  });
  const count =
    paths.filter((path) => tableStanding(path).overridden).length +
    additions.filter((key) => written(`${parent}.${key}`)).length;
  return count > 0 && counted(count, "change");
}

/** If the IF width is left empty, a system with two IF modes is judged in the mode with the higher I/N. */
function IfFields({ parent }: { parent: string }): VNode {
  const table = systemNumbered(written(`${parent}.system`))?.values;
  const ownMode = written(`${parent}.wideIfMode`);
  const both = table?.wideIfMode && ownMode === undefined;
  return (
    <>
      <Input
        path={`${parent}.ifBandwidthMhz`}
        label="IF width"
        unit="MHz"
        defaultText={
          both ? `${table.ifBandwidthMhz} or ${String(effective(`${parent}.wideIfBandwidthMhz`))}` : undefined
        }
        hint={both ? "Left empty, the worse of its two modes counts." : undefined}
      />
      {ownMode !== undefined && <Flag path={`${parent}.wideIfMode`} label="Wider IF is a mode too" />}
    </>
  );
}

export function TableFields({ parent }: { parent: string }): VNode {
  const at = (key: string): string => `${parent}.${key}`;
  const notes = systemNumbered(written(at("system")))?.notes ?? [];
  // The side lobe's angle is not valid without its gain, so the gain is written too.
  const takeLobeAngle = (angleDeg: unknown): void =>
    edit(
      { ...(angleDeg !== undefined && { gainDbi: effective(at("firstSideLobe.gainDbi")) }), angleDeg },
      at("firstSideLobe"),
    );
  return (
    <>
      <Fold
        title="Receiver"
        note={changedAmong(
          parent,
          ["ifBandwidthMhz", "noiseFigureDb", "tuningRangeGhz", "hopping"],
          ["frequencyGhz", "feederLossDb", "selectivity", "overloadThresholdDbm"],
        )}
      >
        <IfFields parent={parent} />
        <Input path={at("noiseFigureDb")} label="Noise figure" unit="dB" step={0.1} />
        <Input path={at("tuningRangeGhz")} label="Tuning" unit="GHz" codec={RANGE} />
        <Input path={at("frequencyGhz")} label="Tuned to" unit="GHz" empty="the worst" step={0.01} />
        <Flag path={at("hopping")} label="Hopping" />
        <Input path={at("feederLossDb")} label="Feeder loss" unit="dB" />
        <Input path={at("selectivity.slopeDbPerDecade")} label="IF skirt" unit="dB/decade" />
        <Input path={at("selectivity.maxRejectionDb")} label="Maximum rejection" unit="dB" />
        <Input path={at("overloadThresholdDbm")} label="Front-end overload" unit="dBm" empty="not checked" wide />
      </Fold>
      <Fold title="Antenna" note={changedAmong(parent, ["antenna"])}>
        <AntennaFields parent={parent} />
      </Fold>
      <Fold title="Scan limits" note={changedAmong(parent, ["scan"])}>
        <Input path={at("scan.sectorDeg")} label="Sector" unit="°" />
        <Flag path={at("scan.electronic")} label="Electronic" />
        <Input path={at("scan.minElevationDeg")} label="Lowest tilt" unit="°" />
        <Input path={at("scan.maxElevationDeg")} label="Highest tilt" unit="°" />
        <GroupFault path={at("scan")} />
      </Fold>
      <Fold title="The rest of Table 1" note={changedAmong(parent, [...Object.keys(DESCRIPTION), "firstSideLobe"])}>
        <Input path={at("firstSideLobe.gainDbi")} label="Side lobe" unit="dBi" />
        <Input path={at("firstSideLobe.angleDeg")} label="Its angle" unit="°" onTake={takeLobeAngle} />
        <p class="hint wide">
          The side lobe's level sets the antenna's taper. The rows below do not enter I/N, but for a wider IF that is a
          mode of its own.
        </p>
        {Object.entries(DESCRIPTION).map(([key, [label, codec, unit]]) => (
          <Input
            key={key}
            path={at(key)}
            label={label}
            codec={codec}
            unit={unit}
            empty="not given"
            wide={codec === TEXT}
          />
        ))}
      </Fold>
      {notes.length > 0 && (
        <Fold title="Where Table 1 is silent or doubtful">
          <ul class="notes wide">
            {notes.map(({ text }) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </Fold>
      )}
    </>
  );
}
