import type { Antenna, DishAntenna, FileAntenna, M1851Antenna, PatternName } from "../radio/antennas/antenna.js";
import { diameterInWavelengths, firstSideLobeDbi, usualDishGainDbi } from "../radio/antennas/dishes.js";
import { defaultFloorDb } from "../radio/antennas/m1851.js";
import type { AntennaInput } from "./antenna-schema.js";
import { NOT_LOADED, type Report } from "./fault.js";
import { importCaveatsKey } from "./import-caveats.js";
import { ILLUSTRATIVE_ARRAY, resolveArray } from "./resolve-array.js";

const BEAMWIDTHS = ["azimuthBeamwidthDeg", "elevationBeamwidthDeg"];

/** The keys that each pattern takes, besides `pattern` and `gainDbi`. */
const KEYS: Record<PatternName, string[]> = {
  isotropic: [],
  m1851: [...BEAMWIDTHS, "n", "mask", "floorDb", "cosecantSquaredEndDeg"],
  f699: ["diameterM"],
  f1245: ["diameterM"],
  s465: ["diameterM"],
  "f1336-omni": ["mask"],
  "f1336-sector": [...BEAMWIDTHS, "mask"],
  m2101: Object.keys(ILLUSTRATIVE_ARRAY),
  file: ["file", "name", "horizontal", "vertical", "bandGhz", "importCaveats"],
};

/** Under this gain, the dish formulas end the main lobe beyond the end of the side lobes. */
export const LEAST_DISH_GAIN_DBI = 15;
/** Over this beamwidth, M.1851's main lobe never falls to its mask. */
const WIDEST_APERTURE_BEAM_DEG = 35;

/** An antenna with its defaults filled in; `inherited` has the values that Table 1 offers. */
export function resolveAntenna(
  given: AntennaInput,
  inherited: Partial<M1851Antenna>,
  frequencyGhz: number,
  report: Report,
): Antenna {
  const sampled = (given.file ?? given.horizontal ?? given.vertical) !== undefined;
  const pattern = given.pattern ?? (sampled ? "file" : (inherited.pattern ?? "isotropic"));
  for (const key of Object.keys(given)) {
    if (key === "pattern" || key === "gainDbi" || KEYS[pattern].includes(key)) continue;
    const users = Object.entries(KEYS).flatMap(([name, keys]) => (keys.includes(key) ? [`"${name}"`] : []));
    report(key, `does not apply to the pattern "${pattern}"; remove it, or set pattern to ${users.join(" or ")}`);
  }
  if (pattern === "file") return resolveSamples(given, report);
  if (pattern === "m2101") return resolveArray(given, report);
  const needed = (key: "gainDbi" | "azimuthBeamwidthDeg" | "elevationBeamwidthDeg"): number => {
    const value = given[key] ?? inherited[key];
    if (value === undefined) report(key, `is missing; the pattern "${pattern}" needs it`);
    return value ?? NaN;
  };
  const gainDbi = needed("gainDbi");

  if (pattern === "isotropic") return { pattern, gainDbi };
  if (pattern === "f699" || pattern === "f1245" || pattern === "s465") {
    const dish = { pattern, gainDbi, ...(given.diameterM !== undefined && { diameterM: given.diameterM }) };
    checkDish(dish, frequencyGhz, report);
    return dish;
  }
  if (given.mask === "theoretical" && pattern !== "m1851")
    report("mask", `must be "peak" or "average" for the pattern "${pattern}"`);
  const envelope = given.mask === "average" ? "average" : "peak";
  if (pattern === "f1336-omni") return { pattern, gainDbi, mask: envelope };

  const beamwidths = {
    azimuthBeamwidthDeg: needed("azimuthBeamwidthDeg"),
    elevationBeamwidthDeg: needed("elevationBeamwidthDeg"),
  };
  if (pattern === "f1336-sector") return { pattern, gainDbi, ...beamwidths, mask: envelope };

  for (const [key, widthDeg] of Object.entries(beamwidths)) {
    if (widthDeg > WIDEST_APERTURE_BEAM_DEG) {
      report(
        key,
        `must be at most ${WIDEST_APERTURE_BEAM_DEG} degrees for "m1851", not ${widthDeg}; for a wider beam use the pattern "f1336-sector"`,
      );
    }
  }
  // The default taper, 0, has the highest side lobes.
  const n = given.n ?? inherited.n ?? 0;
  const { mask = "peak", floorDb = defaultFloorDb(n), cosecantSquaredEndDeg } = given;
  return {
    pattern,
    gainDbi,
    ...beamwidths,
    n,
    mask,
    floorDb,
    ...(cosecantSquaredEndDeg !== undefined && { cosecantSquaredEndDeg }),
  };
}

function resolveSamples(given: AntennaInput, report: Report): FileAntenna {
  const { file, name, gainDbi = NaN, horizontal = [], vertical = [], bandGhz } = given;
  if (bandGhz !== undefined && bandGhz[0] > bandGhz[1])
    report("bandGhz", `runs backward; write [${bandGhz[1]}, ${bandGhz[0]}]`);
  if (file !== undefined) report("file", NOT_LOADED);
  else if (horizontal.length + vertical.length === 0) report("file", "is missing; name an MSI or NSMA pattern file");
  else {
    if (Number.isNaN(gainDbi)) report("gainDbi", 'is missing; the pattern "file" needs it beside its samples');
    for (const [key, samples] of Object.entries({ horizontal, vertical })) {
      const backward = samples.findIndex(([angleDeg], index) => index > 0 && angleDeg <= samples[index - 1][0]);
      if (samples.length === 0) report(key, "is missing; give both cuts");
      else if (backward > 0) report(`${key}[${backward}]`, "is out of order; list the samples by rising angle");
    }
  }
  return {
    pattern: "file",
    ...(name !== undefined && { name }),
    gainDbi,
    horizontal,
    vertical,
    ...(bandGhz !== undefined && { bandGhz }),
    ...importCaveatsKey(given.importCaveats),
  };
}

function checkDish(dish: DishAntenna, frequencyGhz: number, report: Report): void {
  const { gainDbi, diameterM, pattern } = dish;
  if (gainDbi < LEAST_DISH_GAIN_DBI) {
    report(
      "gainDbi",
      `must be at least ${LEAST_DISH_GAIN_DBI} dBi for the dish pattern "${pattern}", not ${gainDbi}; for less use "isotropic" or "f1336-sector"`,
    );
  } else if (diameterM !== undefined) {
    const size = diameterInWavelengths(dish, frequencyGhz);
    const idealDbi = 20 * Math.log10(Math.PI * size);
    if (gainDbi > idealDbi || gainDbi <= firstSideLobeDbi(size)) {
      report(
        "diameterM",
        `a ${diameterM} m dish has about ${usualDishGainDbi(diameterM, frequencyGhz).toFixed(0)} dBi at ${frequencyGhz} GHz, not ${gainDbi}; correct one of the two, or leave the diameter out`,
      );
    }
  }
}

/** Cosecant-squared coverage starts at the main beam's edge, which must lie between 0° and the coverage's end. */
export function checkCosecantSquared(antenna: Antenna, tiltsDeg: number[], tiltKeys: string, report: Report): void {
  if (antenna.pattern !== "m1851" || antenna.cosecantSquaredEndDeg === undefined) return;
  const endDeg = antenna.cosecantSquaredEndDeg;
  const side = endDeg < 0 ? -1 : 1;
  for (const tiltDeg of tiltsDeg) {
    const startDeg = tiltDeg + (side * antenna.elevationBeamwidthDeg) / 2;
    if (side * startDeg <= 0 || side * startDeg >= side * endDeg) {
      report(
        "cosecantSquaredEndDeg",
        `with the beam at ${tiltDeg}° the cover would start at ${Number(startDeg.toFixed(3))}°, which is not between 0° and its end at ${endDeg}°; correct it or ${tiltKeys}`,
      );
      return;
    }
  }
}
