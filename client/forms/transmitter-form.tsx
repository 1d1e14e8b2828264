import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { fixed } from "../../server/study/figures.js";
import { powerText } from "../lib/format.js";
import { boundsOf } from "../lib/geometry.js";
import { sameJson } from "../lib/key-path.js";
import { parsePlace } from "../lib/parse.js";
import { check, effective, resolved } from "../state/check.js";
import { probe } from "../state/path.js";
import { FIRST_ALTITUDE_M } from "../state/radars.js";
import { systemNumbered, systems } from "../state/server.js";
import { edit, study, written } from "../state/study.js";
import { framing } from "../state/view.js";
import { Fold, Section } from "../ui/containers.js";
import { AntennaFields, patternOf } from "./antenna-fields.js";
import { MASK } from "./codecs.js";
import { FieldFrame, GroupFault } from "./field-frame.js";
import { Input, Select } from "./fields.js";
import { HeightFields } from "./height-fields.js";
import { PRESETS } from "./presets.js";

const at = (key: string): string => `transmitter.${key}`;

function PresetField(): VNode {
  const { transmitter } = study.value;
  // A frequency that a preset set is not kept for the next preset, which starts in the first radar's band.
  const isPresets =
    transmitter.system !== undefined ||
    PRESETS.some(([, values]) => values.frequencyGhz !== undefined && values.frequencyGhz === transmitter.frequencyGhz);
  const { frequencyGhz: tunedGhz, tuningRangeGhz: [lowGhz, highGhz] = [16, 16] } = resolved.value?.radars[0] ?? {};
  const inBandGhz = tunedGhz ?? Math.min(highGhz, Math.max(lowGhz, 16));
  const frequencyGhz = (isPresets ? undefined : effective(at("frequencyGhz"))) ?? inBandGhz;
  const presets = PRESETS.map(([name, values]): [string, object] => [name, { frequencyGhz, ...values }]);
  const radars = systems.value.map(({ system, carrier, values }): [string, object] => [
    `System ${system}: ${values.platform}`,
    { system, ...(carrier === "air" && { altitudeM: FIRST_ALTITUDE_M }) },
  ]);
  const current = radars[(transmitter.system ?? 0) - 1] ?? presets.find(([, values]) => sameJson(values, transmitter));
  const choose = (name: string): void => edit({ transmitter: new Map([...presets, ...radars]).get(name) });
  const options = (group: [string, object][]): VNode[] => group.map(([name]) => <option key={name}>{name}</option>);
  const hint = transmitter.system
    ? "The values left empty come from Table 1."
    : "Presets are illustrative, not ITU values. One replaces all below.";
  return (
    <FieldFrame path={at("system")} label="Start from a preset" hint={hint} wide>
      {(control) => (
        <select {...control} value={current?.[0] ?? ""} onChange={({ currentTarget }) => choose(currentTarget.value)}>
          <option value="" disabled>
            Your own values
          </option>
          <optgroup label="Illustrative transmitters">{options(presets)}</optgroup>
          <optgroup label="Another radar of Table 1">{options(radars)}</optgroup>
        </select>
      )}
    </FieldFrame>
  );
}

function PlaceToCheck(): VNode {
  const fault = useSignal<string | undefined>(undefined);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const place = parsePlace((event.target as HTMLFormElement).querySelector("input")!.value);
    fault.value = place ? undefined : "Type a latitude, then a longitude, such as 37.6, -104.9.";
    if (place === undefined) return;
    probe.value = { at: place };
    framing.value = { bounds: boundsOf([place]), ifHidden: true };
  };
  return (
    <form class="section fields" onSubmit={submit}>
      <FieldFrame path="(place)" label="Check one place" fault={fault.value} hint="Or click anywhere on the map." wide>
        {(control) => (
          <div class="row tight">
            <div class="input">
              <input {...control} type="text" placeholder="Latitude, longitude" autocomplete="off" />
            </div>
            <button class="button">Show path</button>
          </div>
        )}
      </FieldFrame>
    </form>
  );
}

function eirpText(): string | undefined {
  const sound = check.value?.study?.transmitter;
  if (sound === undefined) return undefined;
  const eirpDbm = sound.powerDbm - sound.feederLossDb + sound.antenna.gainDbi;
  return `${powerText(sound.powerDbm)}; peak EIRP ${fixed(eirpDbm, 1)} dBm (${fixed(eirpDbm - 30, 1)} dBW).`;
}

export function TransmitterForm(): VNode {
  const pattern = patternOf("transmitter");
  const takeClutter = (locationPercent: unknown): void =>
    edit({ [at("clutter")]: locationPercent === undefined ? undefined : { model: "p2108", locationPercent } });
  const extras = ["feederLossDb", "polarisationLossDb", "clutter"].some((key) => effective(at(key)));
  return (
    <div class="form">
      <div class="section fields">
        <PresetField />
        <GroupFault path="transmitter" />
      </div>
      <Section title="Emission">
        <Input path={at("powerDbm")} label="Power" unit="dBm" />
        <Input path={at("frequencyGhz")} label="Frequency" unit="GHz" step={0.01} />
        <Input path={at("bandwidthMhz")} label="Bandwidth" unit="MHz" />
        <Select
          path={at("polarisation")}
          label="Polarisation"
          options={[
            ["vertical", "Vertical"],
            ["horizontal", "Horizontal"],
          ]}
        />
        <p class="hint wide">{eirpText() ?? "\u00a0"}</p>
      </Section>
      <Section title="Antenna">
        <HeightFields parent="transmitter" airborne={systemNumbered(written(at("system")))?.carrier === "air"} />
        <AntennaFields parent="transmitter" />
        {pattern !== "isotropic" && pattern !== "f1336-omni" && (
          <Input path={at("azimuthDeg")} label="Azimuth" unit="°" empty="at the radar" step={5} />
        )}
        {pattern !== "isotropic" && <Input path={at("elevationDeg")} label="Elevation" unit="°" empty="at the radar" />}
      </Section>
      <PlaceToCheck />
      <Fold title="Losses" note={extras ? "in use" : "none"}>
        <Input path={at("feederLossDb")} label="Feeder loss" unit="dB" />
        <Input path={at("polarisationLossDb")} label="Polarisation loss" unit="dB" />
        <Input
          path={at("clutter.locationPercent")}
          label="Clutter (P.2108), not exceeded at"
          unit="% of places"
          empty="no clutter loss"
          onTake={takeClutter}
          wide
        />
        <GroupFault path={at("clutter")} />
      </Fold>
      <Fold title="Pulses" note={effective(at("pulseWidthUs")) ? "pulsed" : "continuous"}>
        <Input path={at("pulseWidthUs")} label="Pulse width" unit="µs" />
        <Input path={at("pulseRatePps")} label="Pulse rate" unit="pps" step={100} />
        <Input path={at("chirpBandwidthMhz")} label="Chirp" unit="MHz" empty="none" />
      </Fold>
      <Fold title="Emission mask" note={effective(at("emissionMask")) ? "given" : "default"}>
        <Input
          path={at("emissionMask")}
          label="Offset in MHz, level in dB"
          codec={MASK}
          hint="One point on each line, from the carrier outward."
        />
      </Fold>
    </div>
  );
}
