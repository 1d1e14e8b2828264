import type { VNode } from "preact";
import { effective } from "../state/check.js";
import { FIRST_ALTITUDE_M } from "../state/radars.js";
import { edit, written } from "../state/study.js";
import { RANGE } from "./codecs.js";
import { Input, Select } from "./fields.js";

type HeightKey = "heightM" | "altitudeM" | "altitudeRangeM" | "route";

const CHOICES: [HeightKey, string][] = [
  ["heightM", "The surface"],
  ["altitudeM", "An aircraft"],
  ["altitudeRangeM", "An aircraft, in a band"],
  ["route", "An aircraft, as routed"],
];

/** Chooses which key gives a radar or a transmitter its height, and edits that key. */
export function HeightFields({ parent, airborne }: { parent: string; airborne: boolean }): VNode {
  const has = (key: string): boolean => written(`${parent}.${key}`) !== undefined;
  const routed = has("route.coordinates[0][2]");
  const key =
    (["altitudeRangeM", "altitudeM", "heightM"] as const).find(has) ??
    (!airborne ? "heightM" : routed ? "route" : "altitudeM");
  const offered = CHOICES.filter(
    ([choice]) =>
      choice === key ||
      (choice === "altitudeRangeM" ? has("operatingArea") : choice !== "route" || (routed && airborne)),
  );
  const choose = (next: HeightKey): void => {
    const altitudeM = written(`${parent}.altitudeM`) ?? written(`${parent}.altitudeRangeM[1]`) ?? FIRST_ALTITUDE_M;
    const values = { heightM: effective(`${parent}.heightM`) ?? 10, altitudeM, altitudeRangeM: [altitudeM, altitudeM] };
    edit(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, name === next ? value : undefined])),
      parent,
    );
  };
  return (
    <>
      <Select
        path={`${parent}.carrier`}
        label="Antenna on"
        options={offered}
        value={key}
        onChoose={choose}
        wide={key === "route"}
      />
      {key === "heightM" && <Input path={`${parent}.heightM`} label="Height" unit="m AGL" />}
      {key === "altitudeM" && <Input path={`${parent}.altitudeM`} label="Altitude" unit="m AMSL" step={100} />}
      {key === "altitudeRangeM" && <Input path={`${parent}.altitudeRangeM`} label="Altitudes" unit="m" codec={RANGE} />}
    </>
  );
}
