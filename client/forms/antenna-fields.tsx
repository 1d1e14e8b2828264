import type { VNode } from "preact";
import type { PatternName } from "../../server/radio/antennas/antenna.js";
import { fixed } from "../../server/study/figures.js";
import { isObject } from "../lib/key-path.js";
import { effective } from "../state/check.js";
import { attempt } from "../state/notices.js";
import { edit, written } from "../state/study.js";
import { parseFile } from "../state/uploads.js";
import { FileButton } from "../ui/buttons.js";
import { ArrayFields } from "./array-fields.js";
import { faultAt, GroupFault } from "./field-frame.js";
import { Input, Select } from "./fields.js";

const BEAMWIDTHS = ["azimuthBeamwidthDeg", "elevationBeamwidthDeg"];

/** Each pattern's name, and its keys besides `pattern` and `gainDbi`. */
const PATTERNS: Record<PatternName, [string, string[]]> = {
  isotropic: ["Isotropic", []],
  m1851: ["Radar, M.1851", [...BEAMWIDTHS, "n", "mask", "floorDb", "cosecantSquaredEndDeg"]],
  f699: ["Dish, F.699", ["diameterM"]],
  f1245: ["Dish, F.1245", ["diameterM"]],
  s465: ["Dish, S.465", ["diameterM"]],
  "f1336-omni": ["Omni, F.1336", ["mask"]],
  "f1336-sector": ["Sector, F.1336", [...BEAMWIDTHS, "mask"]],
  m2101: ["IMT array, M.2101", []],
  file: ["From a file", ["file", "name", "horizontal", "vertical", "bandGhz", "importCaveats"]],
};

const TAPERS: [number, string][] = [
  [0, "Uniform"],
  [1, "cos"],
  [2, "cos²"],
  [3, "cos³"],
  [4, "cos⁴"],
];
const MASKS: [string, string][] = [
  ["peak", "Peak"],
  ["average", "Average"],
  ["theoretical", "Theoretical"],
];

export function patternOf(parent: string): PatternName {
  const pattern = effective(`${parent}.antenna.pattern`);
  return typeof pattern === "string" && Object.hasOwn(PATTERNS, pattern) ? (pattern as PatternName) : "isotropic";
}

/** Drops the keys that the new pattern does not use: they would be faults, with no field to correct them in. */
function choosePattern(parent: string, pattern: PatternName): void {
  const before = written(`${parent}.antenna`);
  // An array's gain follows from its size, so it takes nothing from another pattern.
  const kept = Object.entries(isObject(before) && pattern !== "m2101" ? before : {}).filter(
    ([key, value]) => (key === "gainDbi" || PATTERNS[pattern][1].includes(key)) && value !== "theoretical",
  );
  const aim =
    parent === "transmitter"
      ? {
          ...((pattern === "isotropic" || pattern === "f1336-omni") && { azimuthDeg: undefined }),
          ...((pattern === "isotropic" || pattern === "m2101") && { elevationDeg: undefined }),
          ...(["isotropic", "f1336-omni", "m2101"].includes(pattern) && { offAxisDeg: undefined }),
        }
      : pattern === "isotropic" && written(`${parent}.pointing.mode`) === "fixed" && { pointing: undefined };
  edit({ antenna: { pattern, ...Object.fromEntries(kept) }, ...aim }, parent);
}

export function AntennaFields({ parent }: { parent: string }): VNode {
  const path = `${parent}.antenna`;
  const pattern = patternOf(parent);
  const gainDbi = effective(`${path}.gainDbi`);
  const has = (key: string): boolean => PATTERNS[pattern][1].includes(key);
  const load = ([file]: File[]): void => attempt(async () => edit({ [path]: await parseFile("antenna", file) }));
  const options = Object.entries(PATTERNS)
    .filter(([name]) => name !== "m2101" || parent === "transmitter")
    .map(([name, [text]]): [PatternName, string] => [name as PatternName, text]);
  const name = written(`${path}.name`) ?? (written(`${path}.horizontal`) ? "Two cuts are loaded." : undefined);
  return (
    <>
      <Select
        path={`${path}.pattern`}
        label="Pattern"
        options={options}
        value={pattern}
        onChoose={(next) => choosePattern(parent, next)}
      />
      <Input
        path={`${path}.gainDbi`}
        label="Gain"
        unit="dBi"
        defaultText={pattern === "m2101" && typeof gainDbi === "number" ? fixed(gainDbi, 1) : undefined}
      />
      {pattern === "m2101" && <ArrayFields path={path} />}
      {has("diameterM") && (
        <Input path={`${path}.diameterM`} label="Diameter" unit="m" empty="from the gain" step={0.1} wide />
      )}
      {has(BEAMWIDTHS[0]) && <Input path={`${path}.${BEAMWIDTHS[0]}`} label="Azimuth beamwidth" unit="°" step={0.1} />}
      {has(BEAMWIDTHS[1]) && (
        <Input path={`${path}.${BEAMWIDTHS[1]}`} label="Elevation beamwidth" unit="°" step={0.1} />
      )}
      {has("n") && <Select path={`${path}.n`} label="Taper" options={TAPERS} />}
      {has("mask") && <Select path={`${path}.mask`} label="Side lobes" options={MASKS.slice(0, has("n") ? 3 : 2)} />}
      {has("floorDb") && <Input path={`${path}.floorDb`} label="Floor" unit="dB" />}
      {has("floorDb") && <Input path={`${path}.cosecantSquaredEndDeg`} label="Cosecant² up to" unit="°" empty="none" />}
      {has("file") && (
        <div class="field wide" data-field={`${path}.file`}>
          <FileButton onFiles={load}>Load an MSI or NSMA file</FileButton>
          {typeof name === "string" && <p class="hint">{name}</p>}
          {faultAt(`${path}.file`) && <p class="fault">Load the pattern's file here.</p>}
        </div>
      )}
      <GroupFault path={path} />
    </>
  );
}
