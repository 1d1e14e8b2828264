import type { VNode } from "preact";
import { Fold } from "../ui/containers.js";
import { Input, Select } from "./fields.js";

const CELLS: [string, string][] = [
  ["macro", "Macro"],
  ["micro", "Micro"],
];

const LEAKAGE_PATTERNS: [string, string][] = [
  ["sub-array", "One sub-array's"],
  ["element", "One element's"],
];

/** The M.2101 array at `path`. */
export function ArrayFields({ path }: { path: string }): VNode {
  const number = (key: string, label: string, unit?: string, step?: number): VNode => (
    <Input path={`${path}.${key}`} label={label} unit={unit} step={step} />
  );
  return (
    <>
      {number("rows", "Rows")}
      {number("columns", "Columns")}
      <Select path={`${path}.leakagePattern`} label="Pattern of the leakage" options={LEAKAGE_PATTERNS} />
      {number("leakageCorrelation", "Beam left in the leakage", undefined, 0.1)}
      <Fold title="Elements and sub-arrays">
        {number("elementGainDbi", "Element gain", "dBi", 0.1)}
        {number("frontToBackDb", "Front to back", "dB")}
        {number("azimuthBeamwidthDeg", "Azimuth beamwidth", "°")}
        {number("elevationBeamwidthDeg", "Elevation beamwidth", "°")}
        {number("rowSpacingWavelengths", "Row spacing", "λ", 0.1)}
        {number("columnSpacingWavelengths", "Column spacing", "λ", 0.1)}
        {number("subArrayRows", "Sub-array rows")}
        {number("subArraySpacingWavelengths", "Sub-array spacing", "λ", 0.1)}
        {number("subArrayDowntiltDeg", "Sub-array downtilt", "°")}
      </Fold>
      <Fold title="Steering and users">
        {number("minBeamElevationDeg", "Lowest beam", "°")}
        {number("maxBeamElevationDeg", "Highest beam", "°")}
        {number("maxSteerDeg", "Steers each way", "°", 5)}
        <Select path={`${path}.cell`} label="Cell" options={CELLS} />
        {number("cellRadiusM", "Cell radius", "m", 10)}
        {number("nearestUserM", "Nearest user", "m", 5)}
        <p class="hint wide">A network's beams follow their users. A zone, a path or a review takes the worst beam.</p>
      </Fold>
      <p class="hint wide">
        The values left empty are illustrative, not ITU values. The azimuth and elevation below are the panel's.
      </p>
    </>
  );
}
