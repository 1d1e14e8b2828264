import { existsSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import { parseAntennaFile } from "./antenna-file/antenna-file.js";
import type { AntennaInput } from "./antenna-schema.js";
import { parseGeometryFile } from "./geometry/geometry-file.js";
import type { GeometryKind } from "./geometry/geometry.js";
import { parseStudy } from "./parse-study.js";
import { readSmallFile } from "./read-file.js";
import { type Study, studySchema } from "./schema.js";
import { noteSource, sourceOf } from "./sites/study-sites.js";

export { parseAntennaFile, parseGeometryFile };

export interface LoadOptions {
  /** What the study's paths are relative to; the working folder by default. */
  baseDir?: string;
  /** In place of `baseDir`: turns a path as written into the one to open, or throws an `InputError` to refuse it. */
  resolvePath?: (name: string) => string;
}

const BUILT_IN_TERRAIN = ["sample", "copernicus-90", "copernicus-30"];

/**
 * `parseStudy`, with routes, areas, zones, sites and antenna patterns read from their files into the study. The paths
 * of DEMs, land cover, sites' patterns and the ITU's maps stay, but `resolvePath` sees each, and may refuse it.
 */
export async function loadStudy(input: unknown, options: LoadOptions = {}): Promise<Study> {
  const { baseDir = ".", resolvePath = (name: string): string => path.resolve(baseDir, name) } = options;
  // `draft` is a copy that may be changed. Its shape is checked before any file is opened.
  const { data: draft } = studySchema.safeParse(input);
  if (draft === undefined) return parseStudy(input);

  const read = (name: string): Promise<Uint8Array> =>
    readSmallFile(resolvePath(name), name, "paths are relative to the study's folder");
  const readSideFile = async (name: string): Promise<Uint8Array | undefined> =>
    existsSync(resolvePath(name)) ? read(name) : undefined;
  const loadGeometry = async (
    owner: Partial<Record<GeometryKind, unknown>> & { name?: string },
    parent: string,
    kind: GeometryKind,
  ): Promise<void> => {
    const name = owner[kind];
    if (typeof name !== "string") return;
    owner[kind] = await blaming(parent === "" ? kind : `${parent}.${kind}`, async () =>
      parseGeometryFile(await read(name), name, kind, { readSideFile, radarName: owner.name }),
    );
  };
  const loadAntenna = async (owner: { antenna?: AntennaInput }, parent: string): Promise<void> => {
    const { file, ...beside } = owner.antenna ?? {};
    if (file === undefined || (beside.pattern ?? "file") !== "file") return;
    owner.antenna = await blaming(`${parent}.antenna.file`, async () => {
      if ((beside.horizontal ?? beside.vertical) !== undefined)
        throw new InputError("give a file or its samples (horizontal and vertical), not both");
      const antenna = parseAntennaFile(await read(file), file, beside.gainDbi);
      return { ...beside, ...antenna, name: beside.name ?? antenna.name, bandGhz: beside.bandGhz ?? antenna.bandGhz };
    });
  };

  await loadGeometry(draft.terrain, "terrain", "zones");
  if (draft.clip !== "land") await loadGeometry(draft, "", "clip");
  const { deployment } = draft;
  if (typeof deployment?.area === "string") {
    const name = deployment.area;
    const area = await blaming("deployment.area", async () =>
      parseGeometryFile(await read(name), name, "clip", { readSideFile }),
    );
    deployment.area = { ...area };
  }
  for (const [index, radar] of draft.radars.entries()) {
    await loadGeometry(radar, `radars[${index}]`, "route");
    await loadGeometry(radar, `radars[${index}]`, "operatingArea");
    await loadAntenna(radar, `radars[${index}]`);
  }
  await loadAntenna(draft.transmitter, "transmitter");
  let source = sourceOf((input as { sites?: unknown }).sites);
  if (typeof draft.sites === "string") {
    const { checked, inspectSiteFile } = await import("./sites/site-list.js");
    const { sites: name, sitesLayout: layout, ...rest } = draft;
    const request = { layout, resolvePath, status: "existing" as const, study: parseStudy(rest) };
    const list = checked(await blaming("sites", () => inspectSiteFile(name, request)), true);
    [source, draft.sites, draft.sitesLayout] = [list, list.sites, undefined];
  }
  const study = parseStudy(draft);
  if (study.sites !== undefined) noteSource(study.sites, source);
  for (const [field, name] of remainingPaths(study)) await blaming(field, () => resolvePath(name));
  return study;
}

/** The paths that stay in a loaded study, each as [field, path]. */
function remainingPaths({ terrain, propagation, sites = [] }: Study): [string, string][] {
  const listed = (field: string, sources: Study["terrain"]["sources"]): [string, string][] =>
    sources.map((source, index) => [`${field}[${index}]`, typeof source === "string" ? source : source.path]);
  return [
    ...listed("terrain.sources", terrain.sources).filter(([, name]) => !BUILT_IN_TERRAIN.includes(name)),
    ...listed("terrain.landCover.sources", terrain.landCover?.sources ?? []),
    ...[...new Set(sites.flatMap(({ antenna }) => antenna?.file ?? []))].map((file): [string, string] => [
      "sites",
      file,
    ]),
    ...(["deltaNMap", "n0Map"] as const).flatMap((key): [string, string][] =>
      propagation[key] === undefined ? [] : [[`propagation.${key}`, propagation[key]]],
    ),
  ];
}

/** Runs `work`, and adds `field` to an `InputError` that has none. */
async function blaming<Value>(field: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError && error.field === undefined ? new InputError(error.message, field) : error;
  }
}
