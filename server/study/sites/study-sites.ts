import type { Site, SiteList } from "./site.js";

type Source = Pick<SiteList, "caveats" | "origin">;

// A study must stay plain JSON, so the caveats and row numbers from its sites' file are kept here, by `sites` array.
const sources = new WeakMap<object, Source>();

export function noteSource(sites: Site[], { caveats, origin }: Source): void {
  sources.set(sites, { caveats, origin });
}

/** A study's `sites`, with the caveats and rows of the file that they came from, if any. */
export function sourceOf(sites: unknown): Source {
  return sources.get(sites as object) ?? { caveats: [] };
}
