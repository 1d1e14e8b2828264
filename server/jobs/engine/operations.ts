import type { Context } from "./thread-state.js";

/** Picks a function from a module that is loaded at its first use, so that each thread loads only its own work. */
function from<Module, Name extends keyof Module>(load: () => Promise<Module>, name: Name): () => Promise<Module[Name]> {
  return async () => (await load())[name];
}

/** All that the main thread can ask of the engine's threads. Each operation takes its input and a `Context`. */
export const OPERATIONS = {
  check: from(() => import("./work/input.js"), "check"),
  nameOf: from(() => import("./work/input.js"), "nameOf"),
  studyPaths: from(() => import("./work/named-paths.js"), "studyPaths"),
  parseFile: from(() => import("./work/input.js"), "parseFile"),
  parseSites: from(() => import("./work/review.js"), "parseSites"),
  admit: from(() => import("./work/compute.js"), "admit"),
  compute: from(() => import("./work/compute.js"), "compute"),
  keep: from(() => import("./work/compute.js"), "keep"),
  keepBoundary: from(() => import("./work/compute.js"), "keepBoundary"),
  resultFile: from(() => import("./work/compute.js"), "resultFile"),
  resultLayer: from(() => import("./work/compute.js"), "resultLayer"),
  resultPicture: from(() => import("./work/compute.js"), "resultPicture"),
  warmStudy: from(() => import("./work/zones.js"), "warmStudy"),
  path: from(() => import("./work/path.js"), "path"),
  relief: from(() => import("./work/map.js"), "relief"),
  height: from(() => import("./work/map.js"), "height"),
  coasts: from(() => import("./work/map.js"), "coasts"),
  warmMap: from(() => import("./work/map.js"), "warmMap"),
  terrainInfo: from(() => import("./work/terrain-files.js"), "terrainInfo"),
  listFiles: from(() => import("./work/terrain-files.js"), "listFiles"),
  checkFileName: from(() => import("./work/terrain-files.js"), "checkFileName"),
  checkUpload: from(() => import("./work/terrain-files.js"), "checkUpload"),
  close: () => Promise.resolve((_: undefined, { threadState }: Context) => threadState.close()),
};

export type Operations = typeof OPERATIONS;
