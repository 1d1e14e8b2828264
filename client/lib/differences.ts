import { isObject, sameJson } from "./key-path.js";

export interface Difference {
  path: string;
  before: unknown;
  after: unknown;
}

/** The keys in which two studies differ. Lists other than the radars count as single values. */
export function differences(before: unknown, after: unknown, path: string = ""): Difference[] {
  if (sameJson(before, after)) return [];
  if (path === "radars" && Array.isArray(before) && Array.isArray(after) && before.length === after.length) {
    return before.flatMap((radar, index) => differences(radar, after[index], `radars[${index}]`));
  }
  if (!isObject(before ?? {}) || !isObject(after ?? {})) return [{ path, before, after }];
  const [old, now] = [before ?? {}, after ?? {}] as Record<string, unknown>[];
  if ("type" in old || "type" in now) return [{ path, before, after }];
  return Object.keys({ ...old, ...now }).flatMap((key) =>
    differences(old[key], now[key], path === "" ? key : `${path}.${key}`),
  );
}
