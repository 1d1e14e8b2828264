import type { Site, SiteList } from "./site.js";

// A study is plain JSON, so what was noted in reading its sites from a file is kept beside it.
const sources = new WeakMap<object, Omit<SiteList, "sites">>();

export function noteSource(sites: Site[], { warnings, origin }: Omit<SiteList, "sites">): void {
  sources.set(sites, { warnings, origin });
}

/** A study's `sites`, with the warnings and rows of the file that they came from, if any. */
export function sourceOf(sites: unknown): Omit<SiteList, "sites"> {
  return sources.get(sites as object) ?? { warnings: [] };
}
