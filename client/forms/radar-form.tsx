import { Copy, Plus, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { Facing } from "../../server/radio/stations.js";
import { fixed } from "../../server/study/figures.js";
import { plain } from "../lib/format.js";
import { check, effective, resolved } from "../state/check.js";
import {
  addRadar,
  chooseSystem,
  duplicateRadar,
  radarName,
  radarPath,
  removeRadar,
  showRadar,
} from "../state/radars.js";
import { systemNumbered, systems } from "../state/server.js";
import { edit, study, written } from "../state/study.js";
import { chosenRadar, radarIndex, tool } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { Section } from "../ui/containers.js";
import { TEXT } from "./codecs.js";
import { faultAt, GroupFault, tableStanding } from "./field-frame.js";
import { Input, Select } from "./fields.js";
import { PlaceFields } from "./place-fields.js";
import { TableFields } from "./table-fields.js";

const POINTINGS: [string, string][] = [
  ["worst", "Worst case"],
  ["fixed", "Fixed beam"],
  ["scan", "Share of scan"],
];

const FACINGS: Record<Facing, string> = {
  any: "Any way",
  ahead: "Ahead, from the first point to the last",
  astern: "Astern",
  "both-ways": "Both ways along the route",
};

function RadarList({ index }: { index: number }): VNode {
  const { radars } = study.value;
  const then = (action: (index: number) => void) => () => {
    tool.value = undefined;
    action(index);
  };
  const choose = (other: number): void => {
    tool.value = undefined;
    chosenRadar.value = other;
    showRadar(other);
  };
  return (
    <div class="radar-list">
      <div class="chips" role="group" aria-label="Radars">
        {radars.map((_, other) => (
          <button
            type="button"
            key={other}
            class={faultAt(radarPath(other)) ? "faulty" : ""}
            aria-pressed={other === index}
            onClick={() => choose(other)}
          >
            {radarName(other)}
          </button>
        ))}
      </div>
      <Button icon={Plus} label="Add a radar" onClick={then(addRadar)} />
      <Button icon={Copy} label="Duplicate this radar" onClick={then(duplicateRadar)} />
      <Button icon={Trash2} label="Remove this radar" disabled={radars.length === 1} onClick={then(removeRadar)} />
    </div>
  );
}

function Figures({ index }: { index: number }): VNode {
  const [radar, levels] = [resolved.value?.radars[index], check.value?.radars?.[index]];
  const rows: [string, string | undefined, string[]][] = [
    radar?.frequencyGhz === undefined
      ? ["Tuning, GHz", radar?.tuningRangeGhz.map(plain).join("–"), ["tuningRangeGhz"]]
      : ["Tuned only to, GHz", plain(radar.frequencyGhz), ["frequencyGhz"]],
    ["Gain, dBi", radar && plain(radar.antenna.gainDbi), ["antenna.gainDbi"]],
    ["Noise, dBm", levels && fixed(levels.noiseDbm, 1), ["ifBandwidthMhz", "noiseFigureDb"]],
    ["Threshold, dBm", levels && fixed(levels.thresholdDbm, 1), ["ifBandwidthMhz", "noiseFigureDb"]],
  ];
  return (
    <dl class="figures wide">
      {rows.map(([term, value, keys]) => {
        const standings = keys.map((key) => tableStanding(`${radarPath(index)}.${key}`));
        const changed = keys.includes("frequencyGhz") || standings.some(({ overridden }) => overridden);
        const assumptions = standings.flatMap(({ assumption }) => assumption ?? []).join(" ");
        return (
          <div key={term}>
            <dt>{term}</dt>
            <dd>
              {value ?? "–"}
              {changed && <span class="tag changed">changed</span>}
              {!changed && assumptions && (
                <span class="tag assumed" title={assumptions}>
                  assumed
                </span>
              )}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

function FacingField({ parent }: { parent: string }): VNode {
  const headed = written(`${parent}.headingDeg`) !== undefined;
  // A heading overrides the facing, so choosing a facing removes the heading.
  const choose = (facing: unknown): void => edit({ facing, headingDeg: undefined }, parent);
  return (
    <Select
      path={`${parent}.facing`}
      label="Facing"
      options={headed ? [["heading", "The heading above"], ...Object.entries(FACINGS)] : Object.entries(FACINGS)}
      value={headed ? "heading" : (written(`${parent}.facing`) ?? "ahead")}
      onChoose={choose}
      hint={effective(`${parent}.scan.sectorDeg`) === 360 ? "It scans all round, so this changes nothing." : undefined}
      wide
    />
  );
}

function PointingFields({ parent }: { parent: string }): VNode {
  const mode = written(`${parent}.pointing.mode`) ?? "worst";
  const routed = written(`${parent}.route`) !== undefined;
  // A heading or a fixed beam replaces a route's facing. When both are removed, the facing becomes "any".
  const aim = (changes: object, isAimed: boolean): void => {
    const wasAimed = mode === "fixed" || written(`${parent}.headingDeg`) !== undefined;
    edit({ ...changes, ...(routed && isAimed !== wasAimed && { facing: isAimed ? undefined : "any" }) }, parent);
  };
  const choose = (next: unknown): void => {
    const azimuthDeg = written(`${parent}.headingDeg`) ?? 0;
    const pointing = { mode: next, ...(next === "fixed" && { azimuthDeg }), ...(next === "scan" && { percent: 1 }) };
    aim({ pointing }, next === "fixed" || written(`${parent}.headingDeg`) !== undefined);
  };
  const allRound = effective(`${parent}.scan.sectorDeg`) === 360;
  return (
    <Section title="Where it looks">
      <Select path={`${parent}.pointing.mode`} label="Pointing" options={POINTINGS} value={mode} onChoose={choose} />
      <Input
        path={`${parent}.headingDeg`}
        label="Heading"
        unit="°"
        step={5}
        empty={allRound ? "all round" : routed ? "as it faces" : "any"}
        onTake={(headingDeg) => aim({ headingDeg }, mode === "fixed" || headingDeg !== undefined)}
      />
      {((routed && mode !== "fixed") || faultAt(`${parent}.facing`)) && <FacingField parent={parent} />}
      {mode === "fixed" && <Input path={`${parent}.pointing.azimuthDeg`} label="Beam azimuth" unit="°" />}
      {mode === "fixed" && <Input path={`${parent}.pointing.elevationDeg`} label="Beam elevation" unit="°" />}
      {mode === "scan" && (
        <Input path={`${parent}.pointing.percent`} label="Gain exceeded for" unit="% of the scan" wide />
      )}
      {mode === "worst" && <p class="hint wide">The beam turns to the transmitter, within its limits.</p>}
      <GroupFault path={`${parent}.pointing`} />
    </Section>
  );
}

export function RadarForm(): VNode {
  const index = radarIndex.value;
  const parent = radarPath(index);
  const system = systemNumbered(written(`${parent}.system`));
  const options = systems.value.map(({ system, values }): [number, string] => [
    system,
    `System ${system}: ${values.platform}`,
  ]);
  return (
    <div key={index} class="form">
      <RadarList index={index} />
      <div class="section fields">
        <Input path={`${parent}.name`} label="Name" codec={TEXT} wide />
        <Select
          path={`${parent}.system`}
          label="System of ITU-R M.1730-2"
          options={[...options, [0, "Custom radar"]]}
          value={system?.system ?? 0}
          onChoose={(number) => chooseSystem(index, number)}
          wide
        />
        <Figures index={index} />
      </div>
      <PlaceFields index={index} />
      <PointingFields parent={parent} />
      <TableFields parent={parent} />
    </div>
  );
}
