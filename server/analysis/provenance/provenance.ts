import type { Bounds } from "../../../terrain/geodesy.js";
import type { Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { Ground } from "../surroundings.js";
import { rounded } from "../wording.js";
import { editionsUsed } from "./editions.js";
import { PRODUCT, type Product } from "./product.js";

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
