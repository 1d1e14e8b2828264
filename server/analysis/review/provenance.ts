/* eslint-disable @typescript-eslint/no-restricted-imports -- a review's JSON carries these just as summary.json does */
import { editionsUsed } from "../../export/editions.js";
import { PRODUCT } from "../../export/product.js";
import { terrainSummary } from "../../export/summary.js";
import type { Study } from "../../study/schema.js";
import type { Ground } from "../surroundings.js";
import type { Station } from "./gather-sites.js";
import type { ReviewJson } from "./review-types.js";

export async function provenanceOf(
  study: Study,
  stations: Station[],
  grounds: Ground[],
): Promise<Pick<ReviewJson, "product" | "models" | "terrain">> {
  const transmitters = stations.map(({ transmitter }) => transmitter);
  return { product: PRODUCT, models: editionsUsed(study.radars, transmitters), terrain: await terrainSummary(grounds) };
}
