import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { fixed } from "../../server/study/figures.js";
import { hasIllustrativeMask, illustrativeMask, tableBandwidthMhz } from "../../server/study/presets.js";
import { powerText } from "../lib/format.js";
import { boundsOf } from "../lib/geometry.js";
import { parsePlace } from "../lib/parse.js";
import { check, effective } from "../state/check.js";
import { probe } from "../state/path.js";
import { systemNumbered } from "../state/server.js";
import { edit, study, written } from "../state/study.js";
import { framing } from "../state/view.js";
import { Fold, Section } from "../ui/containers.js";
import { AntennaFields, patternOf } from "./antenna-fields.js";
import { MASK } from "./codecs.js";
import { FieldFrame, GroupFault } from "./field-frame.js";
import { Input, Select } from "./fields.js";
import { HeightFields } from "./height-fields.js";
import { PresetField } from "./preset-field.js";

const at = (key: string): string => `transmitter.${key}`;

const isIllustrative = (): boolean => hasIllustrativeMask(study.value.transmitter);

/** A preset's mask is made for its bandwidth, so it follows a new one. */
function takeBandwidth(bandwidthMhz: unknown): void {
  const { system } = study.value.transmitter;
  const newMhz = bandwidthMhz ?? tableBandwidthMhz(system);
  const follows = isIllustrative() && typeof newMhz === "number" && newMhz > 0;
  edit({ bandwidthMhz, ...(follows && { emissionMask: illustrativeMask(newMhz, system) }) }, "transmitter");
}

/** A beam has one azimuth or is kept off the radar, so typing either clears the other. */
function AimFields({ steers }: { steers: boolean }): VNode {
  const take = (key: string, other: string) => (value: unknown) =>
    edit({ [key]: value, ...(value !== undefined && { [other]: undefined }) }, "transmitter");
  return (
    <>
      <Input
        path={at("azimuthDeg")}
        label="Azimuth"
        unit="°"
        empty={written(at("offAxisDeg")) ? "any other" : "at the radar"}
        step={5}
        onTake={take("azimuthDeg", "offAxisDeg")}
      />
      {(!steers || written(at("offAxisDeg")) !== undefined) && (
        <Input
          path={at("offAxisDeg")}
          label="Kept off the radar by"
          unit="°"
          empty="no limit"
          step={5}
          onTake={take("offAxisDeg", "azimuthDeg")}
        />
      )}
    </>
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
        <Input path={at("bandwidthMhz")} label="Bandwidth" unit="MHz" onTake={takeBandwidth} />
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
        {((pattern !== "isotropic" && pattern !== "f1336-omni") || written(at("offAxisDeg")) !== undefined) && (
          <AimFields steers={pattern === "m2101"} />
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
      <Fold
        title="Emission mask"
        note={isIllustrative() ? "illustrative" : effective(at("emissionMask")) ? "given" : "none"}
      >
        <Input
          path={at("emissionMask")}
          label="Offset in MHz, level in dB"
          codec={MASK}
          hint={`One point on each line, from the carrier outward.${isIllustrative() ? " This mask is illustrative: give the equipment's own." : ""}`}
        />
      </Fold>
    </div>
  );
}
