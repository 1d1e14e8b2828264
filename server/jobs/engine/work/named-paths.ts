import path from "node:path";
import { jsonIn } from "./input.js";

interface NamingFiles {
  terrain?: { sources?: unknown; landCover?: { sources?: unknown } };
  propagation?: { deltaNMap?: unknown; n0Map?: unknown };
}

/** The paths of a study's terrain, land cover and refractivity maps. The study may have any fault. */
export function pathsNamedBy({ terrain, propagation }: NamingFiles): string[] {
  return [terrain?.sources, terrain?.landCover?.sources, propagation?.deltaNMap, propagation?.n0Map]
    .flat()
    .map((source) => (source as { path?: unknown } | undefined)?.path ?? source)
    .filter((name) => typeof name === "string")
    .map((name) => path.posix.normalize(`${name.replaceAll("\\", "/")}/`).slice(0, -1));
}

export function studyPaths({ body }: { body: Uint8Array }): string[] {
  return pathsNamedBy(jsonIn(body) ?? {});
}
