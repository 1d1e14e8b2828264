import type { Bounds } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";
import { lowFlierShare } from "../../propagation/low-flier.js";
import type { Antenna } from "../../radio/antennas/antenna.js";
import { altitudeSpanM, flies, type Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import { PRODUCT, type Product } from "./product.js";
import type { Ground } from "./surroundings.js";

export interface TerrainSummary {
  files: { path: string; bytes: number; sha256: string }[];
  filledVoids: number;
  /** For each radar within whose reach land has no heights. */
  missingLand: { areaKm2: number; bounds: Bounds }[];
  attributions: string[];
}

/** What a result was computed with, so that it can be computed again. */
export interface Provenance {
  product: Product;
  models: string[];
  terrain: TerrainSummary;
}

export async function provenanceOf(study: Study, transmitters: Transmitter[], grounds: Ground[]): Promise<Provenance> {
  const highestM = Math.max(...grounds.map(({ window }) => window.highestM));
  return {
    product: PRODUCT,
    models: editionsUsed(study, transmitters, highestM),
    terrain: await terrainSummary(grounds),
  };
}

async function terrainSummary(grounds: Ground[]): Promise<TerrainSummary> {
  const files = (await Promise.all(grounds.map((ground) => ground.files()))).flat();
  return {
    files: [...new Map(files.map((file) => [file.path, file])).values()],
    filledVoids: grounds.reduce((sum, { filledVoids }) => sum + filledVoids, 0),
    missingLand: grounds.flatMap(({ missingLand: land }) =>
      land ? [{ areaKm2: rounded(land.areaKm2, 2), bounds: land.bounds }] : [],
    ),
    attributions: [...new Set(grounds.flatMap(({ attributions }) => attributions))],
  };
}

const PATTERN_EDITIONS: Record<Antenna["pattern"], string | undefined> = {
  isotropic: undefined,
  file: undefined,
  m1851: "ITU-R M.1851-2",
  f699: "ITU-R F.699-8",
  f1245: "ITU-R F.1245-3",
  s465: "ITU-R S.465-6",
  m2101: "ITU-R M.2101-0",
  "f1336-omni": "ITU-R F.1336-5",
  "f1336-sector": "ITU-R F.1336-5",
};

/** The Recommendations that a result for these stations rests on. */
function editionsUsed(
  { radars, propagation }: Study,
  transmitters: readonly Transmitter[],
  highestGroundM: number,
): string[] {
  const isLow = (altitudeM: number | undefined): boolean =>
    altitudeM === undefined || (propagation.lowFlierDucting && lowFlierShare(altitudeM - highestGroundM) > 0);
  const editions = [
    "ITU-R M.1730-2",
    radars.some((radar) => isLow(altitudeSpanM(radar)?.[0])) &&
      transmitters.some(({ altitudeM }) => isLow(altitudeM)) &&
      "ITU-R P.452-18",
    (radars.some(flies) || transmitters.some(flies)) && "ITU-R P.528-5",
    "ITU-R P.676",
    transmitters.some(({ clutter }) => clutter !== undefined) && "ITU-R P.2108-1",
    ...[...radars, ...transmitters].map(({ antenna }) => PATTERN_EDITIONS[antenna.pattern]),
  ];
  return [...new Set(editions.filter((edition) => typeof edition === "string"))];
}
