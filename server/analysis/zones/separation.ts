// The exclusion zone for each combination of some of the transmitter's values. Each row is drawn just as the study
// would be alone. The rows share the terrain, and the path losses wherever their maps have the same rays.
import { type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import { flies, type Transmitter } from "../../radio/stations.js";
import { shown } from "../../study/fault.js";
import { counted } from "../../study/figures.js";
import { parseStudy } from "../../study/parse-study.js";
import type { Study } from "../../study/schema.js";
import {
  AXIS_NAMES,
  type AxisName,
  type SeparationAxes,
  type SeparationRow,
  valueText,
} from "../../study/separation-rows.js";
import { studyCaveats } from "../../study/study-caveats.js";
import { placeRadars } from "../motion/platform.js";
import { type Provenance, provenanceOf } from "../scene/provenance.js";
import { within } from "../scene/setting.js";
import { StudyCache } from "../scene/study-cache.js";
import type { Ground } from "../scene/surroundings.js";
import type { ExistingLoad } from "../sites/existing-load.js";
import { clipped } from "./clip.js";
import { drawRadars, existingLoads } from "./draw-radars.js";
import { mapCaveats } from "./edge.js";
import type { MapOptions, Run } from "./plan.js";
import type { RadarZone } from "./radar-zone.js";
import { unionOf } from "./union.js";

/** What `radarzone separation --json` prints. */
export interface Separation extends Provenance {
  /** By frequency, height, angle and power, each in the order given. */
  rows: SeparationRow[];
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
  /** With every default. */
  study: Study;
}

type Values = Pick<SeparationRow, AxisName>;

/** A row's values, and the study that has them. */
interface Case {
  values: Values;
  study: Study;
}

const MOST_ROWS = 1000;
const CACHE_BYTES = 600e6;

/** One for each row. It refuses what a study would refuse. */
export function separationStudies(study: Study, axes: SeparationAxes): Case[] {
  const { transmitter } = study;
  const heightKey = flies(transmitter) ? "altitudeM" : "heightM";
  const own: Values = {
    powerDbm: transmitter.powerDbm,
    heightM: transmitter[heightKey]!,
    frequencyGhz: transmitter.frequencyGhz,
    offAxisDeg: transmitter.azimuthDeg === undefined ? (transmitter.offAxisDeg ?? 0) : null,
  };
  const unknown = Object.keys(axes).find((key) => !(key in own));
  if (unknown !== undefined) throw new InputError(`${shown(unknown)} is not one of ${AXIS_NAMES.join(", ")}`);
  const lists = AXIS_NAMES.map((axis) => {
    const list = axes[axis];
    if (list === undefined) return [own[axis]];
    if (Array.isArray(list) && list.length > 0 && list.every(Number.isFinite)) return [...new Set(list)];
    throw new InputError(`must be a list of one or more numbers, not ${shown(list)}`, axis);
  });
  const count = lists.reduce((product, list) => product * list.length, 1);
  if (count > MOST_ROWS) throw new InputError(`These values make ${count} rows, and the limit is ${MOST_ROWS}`);

  const rows = AXIS_NAMES.reduce(
    (some, axis, index) => some.flatMap((row) => lists[index].map((value): Values => ({ ...row, [axis]: value }))),
    [own],
  );
  return rows.map((values) => {
    const { heightM, offAxisDeg, ...rest } = values;
    const aim = offAxisDeg === null ? {} : { azimuthDeg: undefined, offAxisDeg: offAxisDeg || undefined };
    const given = { ...transmitter, ...rest, ...aim, [heightKey]: heightM };
    const checked = parseStudy({ ...study, sites: undefined, clip: undefined, transmitter: given });
    return { values, study: { ...study, contourLevelsDb: [], transmitter: checked.transmitter } };
  });
}

export async function computeSeparation(
  study: Study,
  axes: SeparationAxes,
  given: MapOptions & { maxCells?: number } = {},
): Promise<Separation> {
  const cases = separationStudies(study, axes);
  const options = { ...given, cache: given.cache ?? new StudyCache(CACHE_BYTES), onProgress: undefined };
  given.onProgress?.({ stage: "terrain", fraction: 0 });
  return within(study, options, async (setting) => {
    const platforms = await placeRadars(study, setting.surroundings);
    // A radius or a cell size that is chosen for the study differs from row to row.
    const isOneGrid = study.area.radiusKm !== undefined && study.area.cellM !== undefined;
    const withSameRays = ({ values: own }: Case): Transmitter[] =>
      cases
        .filter(({ values }) =>
          isOneGrid ? values.frequencyGhz === own.frequencyGhz && values.heightM === own.heightM : values === own,
        )
        .map((one) => one.study.transmitter);
    const rows = new Map<Values, SeparationRow>();
    const caveats = platforms.flatMap((platform) => platform.caveats);
    const grounds = new Map<string, Ground>();
    const loads = new Map<number, ExistingLoad[]>();
    // A zone that is complete stays so at a lower power, so the highest power goes first.
    let stronger: { key: string; radars: RadarZone[] } | undefined;
    const keyOf = ({ values }: Case): string => JSON.stringify({ ...values, powerDbm: 0 });
    const keys = [...new Set(cases.map(keyOf))];
    const inOrder = cases.toSorted(
      (a, b) => keys.indexOf(keyOf(a)) - keys.indexOf(keyOf(b)) || b.values.powerDbm - a.values.powerDbm,
    );
    for (const one of inOrder) {
      const { values } = one;
      const subject = AXIS_NAMES.map((axis) => valueText(values, axis)).join(", ");
      given.onProgress?.({ stage: "rays", fraction: rows.size / cases.length, subject });
      const known = stronger?.key === keyOf(one) ? stronger.radars : [];
      const run: Run = { ...setting, study: one.study, options, draft: false, rows: withSameRays(one) };
      const existing = loads.get(values.frequencyGhz) ?? (await existingLoads(run, platforms));
      loads.set(values.frequencyGhz, existing);
      const { radars, lattice } = await drawRadars(run, platforms, existing, { ...options, stronger: known }).catch(
        (error: unknown) => {
          if (error instanceof InputError) error.message += ` (in the row for ${subject})`;
          throw error;
        },
      );
      const union = await unionOf(run, radars, lattice);
      const { areaKm2, maxRangeKm, complete } = (study.clip ? await clipped(union, study.clip) : union).exclusion;
      rows.set(values, { ...values, areaKm2: rounded(areaKm2, 4), maxRangeKm: rounded(maxRangeKm, 3), complete });
      stronger = { key: keyOf(one), radars };
      // The strongest of each set of rows reads the most terrain.
      if (known.length > 0) continue;
      for (const { ground, plan } of radars) grounds.set(`${plan.platform.field} ${plan.radiusKm}`, ground);
      caveats.push(...existing.flatMap((load) => load.caveats), ...radars.flatMap((zone) => mapCaveats(run, zone)));
    }
    const table = cases.map(({ values }) => rows.get(values)!);
    return {
      rows: table,
      ...stated([...tableCaveats(study, table), ...caveats, ...cases.flatMap((one) => studyCaveats(one.study))]),
      ...(await provenanceOf(
        study,
        cases.map((one) => one.study.transmitter),
        [...grounds.values()],
      )),
      study,
    };
  });
}

function tableCaveats({ clip, area }: Study, rows: SeparationRow[]): Caveat[] {
  const open = rows.filter(({ complete }) => !complete).length;
  const cause = area.radiusKm === undefined ? "the terrain" : "the radius or the terrain";
  const incomplete = `${counted(open, "row is", "rows are")} not complete: the zone may go on beyond ${cause}, so the true distance and area may be greater.`;
  const kept = `The zones are kept to ${clip === "land" ? "land" : "the polygons given"}. Other places may be over the limit too.`;
  const unaudited = "The rows are not audited. To have one checked, draw the study with that row's values.";
  return [
    ...(open > 0 ? [caveat("incomplete", "may-understate", incomplete)] : []),
    ...(clip ? [caveat("zone-clipped", "may-understate", kept, "clip")] : []),
    caveat("rows-not-audited", "note", unaudited),
  ];
}
