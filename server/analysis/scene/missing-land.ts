import { type Ground, MissingTerrainError } from "./surroundings.js";
import { areaText, boundsText } from "./wording.js";

export type MissingLand = NonNullable<Ground["missingLand"]>;

export function missingLandText({ areaKm2, bounds }: MissingLand): string {
  return `${areaText(areaKm2)} of land without heights (${boundsText(bounds)})`;
}

/** `finding` says where heights are missing; `remedy` is what the user could do instead of adding terrain. */
export function refusal(finding: string, remedy: string): MissingTerrainError {
  return new MissingTerrainError(
    `${finding}. Add a DEM of it or "copernicus-90", ${remedy}, or accept it with terrain.gaps "sea-level"`,
    "terrain.sources",
  );
}
