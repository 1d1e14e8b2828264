import type { VNode } from "preact";
import { COMMON_FREQUENCY_GHZ, type Preset, PRESETS } from "../../server/study/presets.js";
import { sameJson } from "../lib/key-path.js";
import { effective, resolved } from "../state/check.js";
import { openExample } from "../state/studies.js";
import { edit, study, written } from "../state/study.js";
import { FieldFrame } from "./field-frame.js";

/** The study's own frequency. One that a preset set is not kept: the next preset starts in the first radar's band. */
function frequencyForPreset(): unknown {
  const { system, frequencyGhz } = study.value.transmitter;
  const isPresets =
    system !== undefined || PRESETS.some(({ transmitter }) => transmitter.frequencyGhz === frequencyGhz);
  const { frequencyGhz: tunedGhz, tuningRangeGhz: [lowGhz, highGhz] = [0, Infinity] } = resolved.value?.radars[0] ?? {};
  const inBandGhz = tunedGhz ?? Math.min(highGhz, Math.max(lowGhz, COMMON_FREQUENCY_GHZ));
  return isPresets ? inBandGhz : effective("transmitter.frequencyGhz");
}

function isInUse({ transmitter }: Preset): boolean {
  if (transmitter.system !== undefined) return transmitter.system === written("transmitter.system");
  return Object.entries(transmitter).every(([key, value]) => sameJson(written(`transmitter.${key}`), value));
}

export function PresetField(): VNode {
  const current = PRESETS.find(isInUse);
  const choose = (id: string): void => {
    const { transmitter } = PRESETS.find((preset) => preset.id === id)!;
    edit({ transmitter: transmitter.system ? transmitter : { frequencyGhz: frequencyForPreset(), ...transmitter } });
  };
  const options = (ofRadars: boolean): VNode[] =>
    PRESETS.filter(({ transmitter }) => (transmitter.system !== undefined) === ofRadars).map(({ id, name }) => (
      <option key={id} value={id}>
        {name}
      </option>
    ));
  const hint = current?.transmitter.system
    ? "The values left empty come from Table 1."
    : "Presets and their masks are illustrative, not ITU values. One replaces all below.";
  return (
    <>
      <FieldFrame path="transmitter.system" label="Start from a preset" hint={hint} wide>
        {(control) => (
          <select {...control} value={current?.id ?? ""} onChange={({ currentTarget }) => choose(currentTarget.value)}>
            <option value="" disabled>
              Your own values
            </option>
            <optgroup label="Illustrative transmitters">{options(false)}</optgroup>
            <optgroup label="Another radar of Table 1">{options(true)}</optgroup>
          </select>
        )}
      </FieldFrame>
      {current && (
        <button type="button" class="link wide" onClick={() => openExample(current.id)}>
          Open an example that suits this preset
        </button>
      )}
    </>
  );
}
