import type { ZonesSummary } from "../../server/export/summary.js";
import { differences } from "./differences.js";
import type { Field } from "./field.js";
import { sameJson } from "./key-path.js";

/** What decides the cells of a raster, beside the study. */
const layoutOf = ({ raster, terrain, draft, radars }: ZonesSummary): unknown[] => [
  ...[raster, terrain, draft],
  radars.map(({ radiusKm, envelope }) => [radiusKm, envelope]),
];

/** The I/N of `now` from that of `before`, if the two differ only in power; which saves fetching megabytes. */
export function shiftedField(field: Field, before: ZonesSummary, now: ZonesSummary): Field | undefined {
  const onlyPower = differences(before.study, now.study).every(({ path }) => path === "transmitter.powerDbm");
  // Behind a gap, which cells are blank depends on the power.
  if (!onlyPower || now.terrain.missingLand.length > 0 || !sameJson(layoutOf(before), layoutOf(now))) return undefined;
  const changeDb = now.study.transmitter.powerDbm - before.study.transmitter.powerDbm;
  const { grid, values } = field;
  const shifted = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) shifted[i] = values[i] === grid.noData ? grid.noData : values[i] + changeDb;
  return { grid, values: shifted };
}
