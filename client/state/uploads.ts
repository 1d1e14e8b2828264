import { signal } from "@preact/signals";
import type { GeometryKind } from "../../server/study/geometry/geometry.js";
import type { FileKind, FileUses, TerrainEntry } from "../../server/http/api-types.js";
import { call, callJson } from "../api/http.js";
import { boundsOf } from "../lib/geometry.js";
import { notify } from "./notices.js";
import { addSource } from "./terrain.js";
import { framing } from "./view.js";

/** The files in the server's data folder. */
export const serverFiles = signal<TerrainEntry[]>([]);

export async function listServerFiles(): Promise<void> {
  const lists = ["terrain", "land-cover"].map((kind) => callJson<TerrainEntry[]>("terrain", { query: { kind } }));
  serverFiles.value = (await Promise.all(lists)).flat();
}

export function usesOf({ name, kind }: TerrainEntry): Promise<FileUses> {
  return callJson<FileUses>(`terrain/${encodeURIComponent(name)}/uses`, { query: { kind } });
}

export async function deleteServerFile({ name, kind }: TerrainEntry): Promise<void> {
  await call(`terrain/${encodeURIComponent(name)}`, { method: "DELETE", query: { kind } });
  await listServerFiles();
}

async function put(route: string, body: Blob | FormData, kind: FileKind, crs?: string): Promise<TerrainEntry> {
  const query = { kind, crs: crs?.trim() || undefined };
  const entry = await callJson<TerrainEntry>(route, { method: "PUT", query, body });
  serverFiles.value = [...serverFiles.value.filter((other) => other.name !== entry.name || other.kind !== kind), entry];
  return entry;
}

export function upload(file: File, kind: FileKind, crs?: string): Promise<TerrainEntry> {
  return put(`terrain/${encodeURIComponent(file.name)}`, file, kind, crs);
}

/** A set is named for its first file, and for how many other tiles it has. */
function uploadSet(files: File[], crs?: string): Promise<TerrainEntry> {
  const stems = [...new Set(files.map(({ name }) => name.replace(/(\.[a-z]\w*)+$/i, "")))].sort();
  const name = stems.length === 1 ? stems[0] : `${stems[0]} and ${stems.length - 1} more`;
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return put(`terrain/sets/${encodeURIComponent(name)}`, form, "terrain", crs);
}

/** Files that are given together become one source, so that each DEM keeps its side files. */
export async function addDems(given: File[], crs?: string): Promise<void> {
  // Selecting all of a folder can take in hidden files, such as .DS_Store.
  const files = given.length === 1 ? given : given.filter(({ name }) => !name.startsWith("."));
  if (files.length === 0) return;
  const entry = await (files.length === 1 ? upload(files[0], "terrain", crs) : uploadSet(files, crs));
  addSource(entry.source);
  const bounds = entry.description?.bounds;
  if (bounds) framing.value = { bounds: boundsOf([bounds.slice(0, 2), bounds.slice(2)]) };
  notify("info", `Added ${entry.name}${files.length > 1 ? ` (${files.length} files)` : ""} to the terrain.`);
}

/** A route, an area, climatic zones or an antenna pattern, in the form that a study holds it. */
export async function parseFile(kind: GeometryKind | "antenna", file: File): Promise<unknown> {
  return (await call(`parse/${kind}`, { query: { name: file.name }, body: file })).json();
}
